package dev.dusky.internal.tables;

import dev.dusky.data.Column;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Lets the table reader hand its packed cells to a column, with no public method for it. An array of a million strings
 * would cost the collector as much time as the reading takes.
 */
public final class PackedColumns {
    private static volatile @Nullable Access access;

    /** What {@link Column} grants. */
    public interface Access {
        Column parse(String name, PackedTexts cells);

        Column blanked(Column column, IntPredicate rows);

        boolean isDeclared(Column column);

        Column labelling(Column factor, Map<String, Double> values);

        Map<String, Double> labelledValues(Column column);
    }

    private PackedColumns() {}

    /** For {@link Column} alone to call. */
    public static void register(Access ofColumn) {
        access = ofColumn;
    }

    /** As {@link Column#parse}, with empty cells missing. The column keeps the cells, so none may be added later. */
    public static Column parse(String name, PackedTexts cells) {
        return access().parse(name, cells);
    }

    /** The same column, but missing in the given rows. */
    public static Column blanked(Column column, IntPredicate rows) {
        return access().blanked(column, rows);
    }

    /** Whether a column is known to hold categories, and is not merely text. */
    public static boolean isDeclared(Column column) {
        return access().isDeclared(column);
    }

    /** The same factor, known to hold categories. */
    public static Column declared(Column factor) {
        return labelling(factor, labelledValues(factor));
    }

    /** The same factor, whose levels are the labels of these numbers. */
    public static Column labelling(Column factor, Map<String, Double> values) {
        return access().labelling(factor, values);
    }

    /** The number that each level labels; empty unless a file gave value labels. */
    public static Map<String, Double> labelledValues(Column column) {
        return access().labelledValues(column);
    }

    /** Values that are equal where the cells are. */
    public static double[] numbersOrCodes(Column column) {
        return column.isNumeric()
                ? column.numbers()
                : Arrays.stream(column.codes()).asDoubleStream().toArray();
    }

    private static Access access() {
        if (access == null) {
            // Initialises the class, which registers itself.
            Column.numeric("");
        }
        return Objects.requireNonNull(access);
    }
}
