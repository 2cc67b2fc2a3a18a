package dev.dusky.spark;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import dev.dusky.internal.text.TextCells;
import dev.dusky.internal.tidy.TidyFits;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Turns some rows of a data set into a table. Each column's type is settled on the whole data set, so that all groups
 * agree.
 */
final class RowTables implements Serializable {
    private static final long serialVersionUID = 1L;
    private final StructType schema;
    private final Set<Integer> withWords;

    RowTables(Dataset<Row> data) {
        schema = data.schema();
        int[] texts = IntStream.range(0, schema.size())
                .filter(j -> !(schema.fields()[j].dataType() instanceof NumericType))
                .toArray();
        MapPartitionsFunction<Row, Integer> findWords = rows -> {
            Set<Integer> found = new HashSet<>();
            while (found.size() < texts.length && rows.hasNext()) {
                Row cells = rows.next().getStruct(0);
                Arrays.stream(texts)
                        .filter(j -> {
                            String cell = text(cells, j);
                            return cell != null && Double.isNaN(Decimals.parse(cell));
                        })
                        .forEach(found::add);
            }
            return found.iterator();
        };
        withWords = texts.length == 0
                ? Set.of()
                : Set.copyOf(data.select(cells())
                        .mapPartitions(findWords, Encoders.INT())
                        .collectAsList());
    }
    /** A column by its exact name, which may hold dots. */
    static org.apache.spark.sql.Column named(String name) {
        return functions.col("`" + name.replace("`", "``") + "`");
    }

    /** The columns that a fit by groups needs, in their order, so that no other can stop it or be shuffled. */
    static List<String> needed(List<String> available, List<String> keys, Analysis analysis) {
        for (String key : keys) {
            if (!available.contains(key)) {
                throw new InputException(Code.SETTING, Names.unknown("column", key, available));
            }
        }
        List<String> used = analysis.columnsAmong(available);
        List<String> needed = available.stream()
                .filter(name -> keys.contains(name) || used.contains(name))
                .toList();
        for (String name : needed) {
            if (Collections.frequency(needed, name) > 1) {
                throw new InputException(Code.DATA, "Two columns are named '" + name + "'. Rename one.");
            }
        }
        return needed;
    }

    static Dataset<Row> only(Dataset<Row> data, List<String> names) {
        return data.select(names.stream().map(RowTables::named).toArray(org.apache.spark.sql.Column[]::new));
    }

    DataType typeOf(String name) {
        return schema.apply(name).dataType();
    }
    /** A column to group by, in which every way of writing a missing value is one. */
    org.apache.spark.sql.Column key(String name) {
        return typeOf(name) instanceof StringType
                ? functions
                        .udf((UDF1<@Nullable String, @Nullable String>) RowTables::cleaned, DataTypes.StringType)
                        .apply(named(name))
                : named(name);
    }
    /** A row's cells. All but floating-point numbers go as text, so that long identifiers keep their digits. */
    org.apache.spark.sql.Column cells() {
        return functions.struct(IntStream.range(0, schema.size())
                .mapToObj(j -> named(schema.fieldNames()[j]).cast(isFloating(j) ? "double" : "string"))
                .toArray(org.apache.spark.sql.Column[]::new));
    }
    /** The table of rows of {@link #cells}, sorted and then numbered. */
    Table table(List<Row> rows) {
        Table sorted = TidyFits.sorted(inOrder(rows), List.of(schema.fieldNames()));
        return Table.of(sorted.columnNames().stream().map(sorted::column).toList());
    }

    Table inOrder(List<Row> given) {
        // Scala's list may be a linked one.
        List<Row> rows = new ArrayList<>(given);
        return Table.of(
                IntStream.range(0, schema.size()).mapToObj(j -> column(rows, j)).toList());
    }

    private Column column(List<Row> rows, int index) {
        String name = schema.fieldNames()[index];
        if (isFloating(index)) {
            return Column.numeric(
                    name,
                    rows.stream()
                            .mapToDouble(row -> row.isNullAt(index) ? Double.NaN : row.getDouble(index))
                            .toArray());
        }
        String[] cells = rows.stream().map(row -> text(row, index)).toArray(String[]::new);
        return withWords.contains(index) ? Column.text(name, cells) : Column.parse(name, cells);
    }

    private boolean isFloating(int index) {
        DataType type = schema.fields()[index].dataType();
        return type instanceof DoubleType || type instanceof FloatType;
    }

    private static @Nullable String text(Row row, int index) {
        return cleaned(row.getString(index));
    }

    private static @Nullable String cleaned(@Nullable String cell) {
        String tidy = cell == null ? "" : TextCells.tidied(cell);
        return TextCells.isMissing(tidy) ? null : tidy;
    }
}
