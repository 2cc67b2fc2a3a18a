package dev.dusky.report.html;

import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.NormalScores;
import dev.dusky.inference.Residuals;
import dev.dusky.internal.designs.Frequencies;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The residuals of one kind that a fit is best judged by.
 *
 * @param rows each one's number in the data
 * @param typical false for one that is here only because it is large, and so must not count in a summary
 * @param cutoff beyond which a residual is an outlier
 */
record ResidualCloud(Kind kind, double[] rows, double[] fitted, double[] values, IntPredicate typical, double cutoff) {
    private static final double FALSE_ALARMS = 0.05;

    enum Kind {
        STANDARDISED(
                "standardised residual",
                "Each is the response less its fitted value, in residual standard deviations."),
        NORMALISED(
                "normalised residual",
                "Each is the part of a residual that its group's earlier rows do not predict, in standard deviations."),
        QUANTILE(
                "quantile residual",
                "Each is the normal quantile of the response's randomised place in its fitted distribution."),
        PEARSON(
                "Pearson residual",
                "Each is the response less its fitted mean, over the root of the family's variance function."),
        MARTINGALE(
                "martingale residual", "Each is the observed less the expected number of events, so none exceeds 1.");

        final String label;
        final String meaning;

        Kind(String label, String meaning) {
            this.label = label;
            this.meaning = meaning;
        }

        /** Whether they are about standard normal if the model holds. */
        boolean isNormal() {
            return this != PEARSON && this != MARTINGALE;
        }
    }

    static ResidualCloud of(Fit fit) {
        if (NormalScores.exist(fit)) {
            Table table = NormalScores.of(fit, fit.settings().seed());
            double[] sampled = table.column("sampled").numbers();
            Kind kind = fit.recipe().residual().isPresent()
                    ? Kind.NORMALISED
                    : NormalScores.areExact(fit) ? Kind.STANDARDISED : Kind.QUANTILE;
            // Bonferroni's bound: a true model has some residual beyond it in at most one data set of twenty.
            double cutoff = -QuantilePlot.normal(
                    FALSE_ALARMS / (2 * Frequencies.total(fit.design().orElseThrow())));
            return of(kind, table, "score", i -> sampled[i] == 1, cutoff);
        }
        Table table = Residuals.of(fit);
        return table.columnNames().contains("martingale")
                ? of(Kind.MARTINGALE, table, "martingale", i -> true, Double.POSITIVE_INFINITY)
                : of(Kind.PEARSON, table, "pearson", i -> true, Double.POSITIVE_INFINITY);
    }

    private static ResidualCloud of(Kind kind, Table table, String column, IntPredicate typical, double cutoff) {
        return new ResidualCloud(
                kind,
                table.column("row").numbers(),
                table.column("fitted").numbers(),
                table.column(column).numbers(),
                typical,
                cutoff);
    }

    /** The same without their signs. */
    ResidualCloud sizes() {
        return new ResidualCloud(
                kind, rows, fitted, Arrays.stream(values).map(Math::abs).toArray(), typical, cutoff);
    }

    boolean isOutlier(int index) {
        return Math.abs(values[index]) > cutoff;
    }
}
