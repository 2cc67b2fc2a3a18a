package dev.dusky.spark;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/**
 * The rows of CSV files. The driver reads small ones with the command line's reader. Large ones need Spark's, which
 * detects nothing, so whatever it would read differently is refused.
 */
final class TextInput {
    /** What a driver with Spark's usual heap of 1 GB can hold as rows. */
    static final long DRIVER_BYTES = 32_000_000;

    private static final int USUAL_GZIP_RATIO = 5;
    private static final Pattern OTHER_COMPRESSION = Pattern.compile(".*\\.(bz2|deflate|lz4|snappy|zst|zstd)");
    /** A number with a decimal comma, thousands or a typographic minus. */
    private static final String STYLED_NUMBER =
            "^\\s*([-+]?[0-9][0-9.]*(,[0-9]|[ '\\u00a0\\u202f][0-9]{3})[0-9.,]*|\\u2212[0-9.,]+)\\s*$";

    private final SparkSession session;
    private final String location;
    private final List<FileStatus> parts;

    TextInput(SparkSession session, String location) {
        this.session = session;
        this.location = location;
        parts = parts();
    }

    /** The one file, if there is one and the command line's reader can unzip it. */
    Optional<String> singleFile() {
        return parts.size() == 1 && isPlain(parts.get(0))
                ? Optional.of(parts.get(0).getPath().toString())
                : Optional.empty();
    }

    boolean fitsDriver(long limit) {
        return parts.stream().allMatch(TextInput::isPlain)
                && parts.stream()
                                .mapToLong(part -> part.getLen()
                                        * (part.getPath().getName().endsWith(".gz") ? USUAL_GZIP_RATIO : 1))
                                .sum()
                        <= limit;
    }

    /** The wanted columns of all the files, as text that is missing where the reader says so. */
    Dataset<Row> onDriver(Function<String, Table> reader, UnaryOperator<List<String>> wanted) {
        List<Table> tables = parts.stream()
                .map(part -> reader.apply(part.getPath().toString()))
                .toList();
        List<String> names = wanted.apply(tables.get(0).columnNames());
        List<Row> rows = new ArrayList<>();
        for (Table table : tables) {
            List<Column> columns = names.stream().map(table::column).toList();
            IntStream.range(0, table.rowCount())
                    .forEach(row -> rows.add(RowFactory.create(
                            columns.stream().map(column -> column.cell(row)).toArray())));
        }
        return session.createDataFrame(
                rows,
                DataTypes.createStructType(names.stream()
                        .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
                        .toList()));
    }

    /** The wanted columns, as text: Spark's guess at the types would make 007 and 7 one group. */
    Dataset<Row> onCluster(UnaryOperator<List<String>> wanted) {
        // Otherwise a row's cells are not counted.
        session.conf().set("spark.sql.csv.parser.columnPruning.enabled", false);
        try {
            Dataset<Row> all = session.read()
                    .option("header", true)
                    .option("escape", "\"")
                    .option("multiLine", true)
                    // Comparing the files' headers fails on a column with no name, and one file has none to compare.
                    .option("enforceSchema", parts.size() == 1 && parts.get(0).isFile())
                    .option("mode", "FAILFAST")
                    .csv(location);
            Dataset<Row> data = RowTables.only(all, wanted.apply(List.of(all.columns())));
            requirePlain(data);
            return data;
        } catch (InputException refused) {
            throw refusal(String.valueOf(refused.getMessage()), refused);
        } catch (Exception failure) {
            // Spark throws its checked exception without declaring it.
            Throwable cause = Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                    .reduce((outer, inner) -> inner)
                    .orElseThrow();
            throw refusal(String.valueOf(cause.getMessage()).lines().findFirst().orElse(""), failure);
        }
    }

    private InputException refusal(String cause, Throwable failure) {
        return new InputException(
                Code.FILE,
                "Spark reads " + location
                        + " itself, and needs UTF-8 with commas, decimal points and a header that names every"
                        + " column. " + cause,
                failure);
    }

    private static void requirePlain(Dataset<Row> data) {
        List<String> texts = Stream.of(data.schema().fields())
                .filter(field -> field.dataType() instanceof StringType)
                .map(StructField::name)
                .toList();
        Row found = data.select(texts.stream()
                        .map(name -> {
                            org.apache.spark.sql.Column cell = RowTables.named(name);
                            return functions.min(functions.when(
                                    cell.contains("\ufffd")
                                            .or(cell.rlike(STYLED_NUMBER))
                                            .or(cell.equalTo(name)),
                                    cell));
                        })
                        .toArray(org.apache.spark.sql.Column[]::new))
                .head();
        for (int place = 0; place < texts.size(); place++) {
            if (!found.isNullAt(place)) {
                throw new InputException(
                        Code.FILE, "The column '" + texts.get(place) + "' holds '" + found.getString(place) + "'.");
            }
        }
    }

    private static boolean isPlain(FileStatus part) {
        return part.isFile()
                && !OTHER_COMPRESSION.matcher(part.getPath().getName()).matches();
    }

    /** What a path or a pattern names, with a folder's contents in its place, as Spark lists them. */
    private List<FileStatus> parts() {
        try {
            Path path = new Path(location);
            FileSystem system = path.getFileSystem(session.sparkContext().hadoopConfiguration());
            List<FileStatus> found = new ArrayList<>();
            for (FileStatus match : Objects.requireNonNullElse(system.globStatus(path), new FileStatus[0])) {
                if (match.isDirectory()) {
                    Stream.of(system.listStatus(match.getPath()))
                            .filter(part -> !part.getPath().getName().matches("[._].*")
                                    && (part.isDirectory() || part.getLen() > 0))
                            .sorted()
                            .forEach(found::add);
                } else {
                    found.add(match);
                }
            }
            if (found.isEmpty()) {
                throw new InputException(Code.FILE, "There is no file '" + location + "'.");
            }
            return found;
        } catch (IOException | IllegalArgumentException failure) {
            throw new InputException(
                    Code.FILE, "Cannot read '" + location + "': " + failure.getMessage() + ".", failure);
        }
    }
}
