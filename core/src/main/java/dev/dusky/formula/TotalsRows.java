package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Warning;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.internal.tables.StoredTables;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds a row that sums up the others, by its label or by its arithmetic. */
final class TotalsRows {
    /** Summaries stand at the foot of a table, with their labels on the left. */
    private static final int FOOT = 6;

    private static final int LABEL_COLUMNS = 2;
    /** One of fewer values is too often the sum of the rest by chance. */
    private static final int FEWEST_TERMS = 8;
    /** Allows for a total that was taken before its terms were rounded. */
    private static final double TOLERANCE = 1e-4;

    private static final Set<String> LABELS = Set.of(
            "total",
            "totals",
            "totale",
            "totaal",
            "totalt",
            "totaux",
            "subtotal",
            "sum",
            "sums",
            "summe",
            "summa",
            "somme",
            "suma",
            "soma",
            "gesamt",
            "insgesamt",
            "overall",
            "mean",
            "average",
            "avg",
            "mittelwert",
            "moyenne",
            "итого",
            "всего",
            "合计",
            "总计",
            "合計");

    private final Table table;
    private final List<Column> used;

    private TotalsRows(Table table, List<Column> used) {
        this.table = table;
        this.used = used;
    }

    /**
     * Warns of the first such row.
     *
     * @param measured the columns used that are not only groups
     * @param isFitted whether a row of the table is in use
     */
    static Optional<Warning> check(Table table, List<Column> used, List<Column> measured, IntPredicate isFitted) {
        TotalsRows search = new TotalsRows(table, used);
        List<Column> numeric = measured.stream().filter(Column::isNumeric).toList();
        return search.labelledAtFoot()
                .or(() -> search.subtotal(numeric))
                .or(() -> numeric.stream()
                        .flatMap(column -> search.sumOfOthers(column).stream())
                        .findFirst())
                .map(found -> new Warning(
                        "totals-row",
                        "Row " + table.rowNumber(found.row) + " looks like a row of totals: " + found.reason
                                + ". "
                                + (isFitted.test(found.row)
                                        ? "It was fitted as an observation. If it is none, remove it"
                                                + " from the file."
                                        : "It is left out of the fit, but functions such as scale() see"
                                                + " it. Remove it from the file.")));
    }

    private record Found(int row, String reason) {}

    private Optional<Found> labelledAtFoot() {
        List<StoredColumn> columns = Stream.concat(
                        StoredTables.columns(table).stream()
                                .limit(LABEL_COLUMNS)
                                .filter(StoredColumn::isFromFile),
                        used.stream().filter(column -> !column.isNumeric()).map(StoredColumn::of))
                .toList();
        for (int row = Math.max(0, table.rowCount() - FOOT); row < table.rowCount(); row++) {
            for (StoredColumn column : columns) {
                String cell = column.written(row);
                // A category of that name, such as a total replacement, has other rows too.
                if (isLabel(cell)
                        && IntStream.range(0, column.size())
                                        .mapToObj(column::written)
                                        .filter(cell::equals)
                                        .count()
                                == 1) {
                    return Optional.of(new Found(row, "it is labelled '" + cell.strip() + "'"));
                }
            }
        }
        return Optional.empty();
    }

    /** The first labelled row, if it is the sum of all above it. */
    private Optional<Found> subtotal(List<Column> numeric) {
        for (Column column : used) {
            if (!column.isNumeric() && column.levels().stream().anyMatch(TotalsRows::isLabel)) {
                int row = IntStream.range(0, column.size())
                        .filter(at -> isLabel(String.valueOf(column.cell(at))))
                        .findFirst()
                        .orElse(0);
                if (row > 1
                        && numeric.stream()
                                .map(Column::numbers)
                                .anyMatch(values -> isSum(values[row], sum(values, row)))) {
                    return Optional.of(
                            new Found(row, "it is labelled '" + column.cell(row) + "' and sums those above it"));
                }
            }
        }
        return Optional.empty();
    }

    private Optional<Found> sumOfOthers(Column column) {
        double[] values = column.numbers();
        double total = sum(values, values.length);
        int last = values.length - 1;
        return IntStream.of(last, 0)
                .filter(row -> isSum(values[row], total - values[row]))
                // Among values of both signs, a sum is of the size of any other value.
                .filter(row -> Arrays.stream(values).noneMatch(value -> value < 0) || lacksLabel(row))
                .filter(row -> Arrays.stream(values)
                                .filter(value -> Math.abs(value) > 0)
                                .count()
                        > FEWEST_TERMS)
                .mapToObj(row -> new Found(row, "its '" + column.name() + "' is the sum of all the others"))
                .findFirst();
    }

    private boolean lacksLabel(int row) {
        return used.stream().anyMatch(column -> column.isMissing(row));
    }

    private static boolean isSum(double value, double sum) {
        return sum != 0 && Math.abs(value - sum) <= TOLERANCE * Math.abs(sum);
    }

    private static double sum(double[] values, int count) {
        double sum = 0;
        for (int row = 0; row < count; row++) {
            sum += Double.isNaN(values[row]) ? 0 : values[row];
        }
        return sum;
    }

    /** Such as "Sum:", "Grand total" or "Total North". */
    private static boolean isLabel(String cell) {
        if (cell.length() < 2 || Character.isDigit(cell.charAt(cell.length() - 1))) {
            return false;
        }
        String label = cell.toLowerCase(Locale.ROOT).replace(':', ' ').strip();
        return LABELS.contains(label)
                || label.startsWith("total ")
                || label.endsWith(" total")
                || label.endsWith(" subtotal");
    }
}
