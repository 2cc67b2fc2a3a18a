package dev.dusky.formula;

import dev.dusky.data.Column;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Truth values: a factor with the levels FALSE and TRUE, which counts as 0 and 1. */
public final class Logicals {
    private static final List<String> LEVELS = List.of("FALSE", "TRUE");

    private Logicals() {}

    /** Whether a column holds only true and false, in any case. */
    public static boolean isLogical(Column column) {
        return !column.isNumeric()
                && column.levels().stream().allMatch(level -> LEVELS.stream().anyMatch(level::equalsIgnoreCase));
    }

    /** The zeros and ones of a column that {@link #isLogical}. */
    public static double[] numbers(Column logical) {
        return Arrays.stream(logical.codes())
                .mapToDouble(code ->
                        code < 0 ? Double.NaN : logical.levels().get(code).equalsIgnoreCase("TRUE") ? 1 : 0)
                .toArray();
    }

    /** True where a value is not zero, and missing where it is NaN. */
    static Column of(String name, int size, IntToDoubleFunction values) {
        @Nullable String[] cells = new String[size];
        Arrays.setAll(cells, row -> {
            double value = values.applyAsDouble(row);
            return Double.isNaN(value) ? null : LEVELS.get(value == 0 ? 0 : 1);
        });
        return Column.factor(name, LEVELS, cells);
    }
}
