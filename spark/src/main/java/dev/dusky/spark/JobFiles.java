package dev.dusky.spark;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Relationship;
import dev.dusky.internal.text.TextCells;
import dev.dusky.io.ReadOptions;
import dev.dusky.io.Relationships;
import dev.dusky.io.Tables;
import dev.dusky.request.Sources;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A submitted job's input and output. */
final class JobFiles implements Sources {
    private final SparkSession session;
    private final JobFlags flags;
    private final String output;
    private final String format;
    /** Refuses an output that exists, before any work is done. */
    JobFiles(SparkSession session, JobFlags flags) throws IOException {
        this.session = session;
        this.flags = flags;
        output = flags.required("output");
        format = flags.format("format", output);
        Path folder = new Path(output);
        if (folder.getFileSystem(session.sparkContext().hadoopConfiguration()).exists(folder)) {
            throw new InputException(Code.SETTING, output + " exists already. Choose another name.");
        }
    }
    /** The columns that a function picks from those at a location. */
    Dataset<Row> read(String location, UnaryOperator<List<String>> wanted) {
        if (flags.format("input-format", location).equals("parquet")) {
            flags.requireNoReading(location + " is Parquet");
            Dataset<Row> data = session.read().parquet(location);
            return RowTables.only(data, wanted.apply(List.of(data.columns())));
        }
        TextInput input = new TextInput(session, location);
        if (input.fitsDriver(TextInput.DRIVER_BYTES)) {
            return input.onDriver(file -> text(file, flags.reading()), wanted);
        }
        flags.requireNoReading(location + " is too large for the driver, or compressed in a way that only Spark reads");
        return input.onCluster(wanted);
    }

    /** The whole input, on the driver. */
    @Override
    public Table data(String location) {
        return data(location, UnaryOperator.identity());
    }

    /** At least the columns that a function picks, on the driver. */
    Table data(String location, UnaryOperator<List<String>> wanted) {
        Optional<String> file = flags.format("input-format", location).equals("parquet")
                ? Optional.empty()
                : new TextInput(session, location).singleFile();
        return file.map(path -> text(path, flags.reading())).orElseGet(() -> collected(read(location, wanted)));
    }

    /** Parquet, or else a file as the command line reads it. */
    @Override
    public Table table(String location) {
        return isParquet(location)
                ? collected(session.read().parquet(location))
                : text(location, ReadOptions.defaults());
    }

    private Table text(String location, ReadOptions options) {
        return onDriver(location, stream -> {
            try {
                return Tables.read(stream, options);
            } catch (InputException refused) {
                // The reader knows a stream only as "the input", and a job has several.
                throw new InputException(refused.code(), "In " + location + ": " + refused.getMessage(), refused)
                        .withSettings(refused.settings().toArray(String[]::new));
            }
        });
    }

    @Override
    public Relationship matrix(String location) {
        if (isParquet(location)) {
            throw new InputException(
                    Code.SETTING,
                    "A relationship matrix cannot be read from Parquet. Give " + location + " as a CSV file.");
        }
        return onDriver(location, stream -> Relationships.read(stream, location));
    }

    static boolean isParquet(String location) {
        return location.matches(".*\\.parquet/?");
    }

    /** Reads one file from wherever Spark can. */
    private <T> T onDriver(String location, Function<InputStream, T> reader) {
        try {
            Path file = new Path(location);
            FileSystem system = file.getFileSystem(session.sparkContext().hadoopConfiguration());
            if (!system.exists(file)) {
                throw new InputException(Code.FILE, "There is no file '" + location + "'.");
            }
            if (system.getFileStatus(file).isDirectory()) {
                throw new InputException(Code.FILE, "'" + location + "' is a folder, not a file.");
            }
            try (InputStream stream = system.open(file)) {
                return reader.apply(stream);
            }
        } catch (IOException | IllegalArgumentException failure) {
            throw new InputException(
                    Code.FILE, "Cannot read '" + location + "': " + failure.getMessage() + ".", failure);
        }
    }

    private static Table collected(Dataset<Row> data) {
        RowTables tables = new RowTables(data);
        return tables.inOrder(data.select(tables.cells()).collectAsList().stream()
                .map(row -> row.getStruct(0))
                .toList());
    }

    void write(Table table) {
        List<Column> columns = table.columnNames().stream().map(table::column).toList();
        StructType schema = DataTypes.createStructType(columns.stream()
                .map(column -> DataTypes.createStructField(
                        column.name(), column.isNumeric() ? DataTypes.DoubleType : DataTypes.StringType, true))
                .toList());
        List<Row> rows = IntStream.range(0, table.rowCount())
                .mapToObj(row -> RowFactory.create(columns.stream()
                        .map(column -> column.isNumeric() && !column.isMissing(row)
                                ? (Object) column.select(row).numbers()[0]
                                : column.cell(row))
                        .toArray()))
                .toList();
        write(session.createDataFrame(rows, schema).coalesce(1));
    }

    void write(Dataset<Row> result) {
        if (format.equals("parquet")) {
            result.write().parquet(output);
            return;
        }
        UserDefinedFunction safe = functions.udf(
                (UDF1<@Nullable String, @Nullable String>) cell -> cell == null ? null : TextCells.neutralised(cell),
                DataTypes.StringType);
        result.select(Stream.of(result.schema().fields())
                        .map(field -> (field.dataType() instanceof StringType
                                        ? safe.apply(RowTables.named(field.name()))
                                        : RowTables.named(field.name()))
                                .as(TextCells.neutralised(field.name())))
                        .toArray(org.apache.spark.sql.Column[]::new))
                .write()
                .option("header", true)
                .option("escape", "\"")
                .csv(output);
    }
}
