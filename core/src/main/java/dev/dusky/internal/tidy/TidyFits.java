package dev.dusky.internal.tidy;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.internal.providers.Faults;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.text.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One group's fit as rows of a tidy table, the same on threads and on a cluster. */
public final class TidyFits {
    public static final List<String> COLUMNS =
            List.of("method", "kind", "group", "term", "estimate", "standardError", "message");

    /** The {@code term} of a failure whose cause is a fault in a program, and not in the data. */
    public static final String FAULT = "fault";

    private TidyFits() {}
    /** The keys' names in a result. One that a result's column would hide is kept under a longer name. */
    public static List<String> keyNames(List<String> keys) {
        if (keys.isEmpty() || Set.copyOf(keys).size() < keys.size()) {
            throw new InputException(Code.SETTING, "Give one or more different columns to fit by.");
        }
        return keys.stream().map(key -> Names.besideResults(key, keys, COLUMNS)).toList();
    }
    /**
     * The rows in an order that depends on their contents alone, so that rounding does not depend on how they arrived.
     */
    public static Table sorted(Table rows, List<String> by) {
        List<double[]> columns =
                by.stream().map(rows::column).map(PackedColumns::numbersOrCodes).toList();
        Comparator<Integer> order = (first, second) -> {
            for (double[] values : columns) {
                int sign = Double.compare(values[first], values[second]);
                if (sign != 0) {
                    return sign;
                }
            }
            return 0;
        };
        return rows.select(IntStream.range(0, rows.rowCount())
                .boxed()
                .sorted(order)
                .mapToInt(row -> row)
                .toArray());
    }
    /** The estimates, notes and warnings, or one row with the reason why there are none. */
    public static List<Line> fit(Analysis analysis, Table rows) {
        try {
            Fit fit = analysis.threads(1).fit(rows);
            List<Line> lines = new ArrayList<>();
            Stream.concat(Quantity.of(fit).stream(), Quantity.counts(fit).stream())
                    .forEach(quantity -> lines.add(new Line(
                            fit.method(),
                            quantity.kind().name().toLowerCase(Locale.ROOT),
                            quantity.group(),
                            quantity.term(),
                            quantity.estimate(),
                            quantity.standardError().orElse(Double.NaN),
                            "")));
            fit.notes().forEach(note -> lines.add(message(fit, "note", "", note)));
            fit.warnings().forEach(warning -> lines.add(message(fit, "warning", warning.code(), warning.message())));
            return lines;
        } catch (CancellationException interrupted) {
            throw interrupted;
        } catch (RuntimeException failure) {
            // Even a fault in one group must not cost the others' results.
            return List.of(new Line(
                    "",
                    "failure",
                    "",
                    failure instanceof InputException ? "" : FAULT,
                    Double.NaN,
                    Double.NaN,
                    failure instanceof InputException
                            ? String.valueOf(failure.getMessage())
                            : "The fit stopped because " + Faults.describe(failure)));
        }
    }

    private static Line message(Fit fit, String kind, String term, String message) {
        return new Line(fit.method(), kind, "", term, Double.NaN, Double.NaN, message);
    }

    /** A row of {@link #COLUMNS}. An empty text or a NaN is missing. */
    public record Line(
            String method,
            String kind,
            String group,
            String term,
            double estimate,
            double standardError,
            String message)
            implements Serializable {}
}
