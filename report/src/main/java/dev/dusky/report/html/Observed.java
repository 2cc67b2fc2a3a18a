package dev.dusky.report.html;

import dev.dusky.data.Column;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.IndependentLikelihood;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * The responses on the scale of the model's mean: a proportion where there are trials, and a position among ordered
 * categories. There are none for survival times, or for a fit without its data.
 *
 * @param weights what each counts for in an average
 */
record Observed(double[] values, double[] weights) {
    static final Observed NONE = new Observed(new double[0], new double[0]);
    private static final int FEW = 7;

    static Observed of(Fit fit) {
        Design design = fit.design().orElse(null);
        if (design == null || !(design.likelihood() instanceof IndependentLikelihood likelihood)) {
            return NONE;
        }
        List<Column> columns = design.response().columns();
        double[] weights = design.response().weights();
        if (design.response().wrapper().equals(Optional.of("cbind")) && columns.size() == 2) {
            double[] trials =
                    Vectors.sum(columns.get(0).numbers(), 1, columns.get(1).numbers());
            return new Observed(
                    MathArrays.ebeDivide(columns.get(0).numbers(), trials), MathArrays.ebeMultiply(weights, trials));
        }
        return new Observed(
                columns.size() == 1
                                && columns.get(0).isNumeric()
                                && fit.categories().isEmpty()
                        ? columns.get(0).numbers()
                        : IntStream.range(0, weights.length)
                                .mapToDouble(likelihood::observed)
                                .toArray(),
                weights);
    }

    /** 1 if the responses are a few whole numbers, whose dots would hide each other; otherwise 0. */
    int step() {
        double[] distinct = Arrays.stream(values).distinct().limit(FEW + 1).toArray();
        return distinct.length <= FEW && Arrays.stream(distinct).allMatch(value -> value == Math.rint(value)) ? 1 : 0;
    }

    /** The least and the greatest that a figure should hold. A few far values would flatten everything else. */
    double[] range() {
        double[] finite = Arrays.stream(values).filter(Double::isFinite).toArray();
        if (finite.length == 0) {
            return finite;
        }
        double[] at = Quantiles.of(finite, 1e-12, 0.02, 0.98, 1);
        double slack = at[2] > at[1] ? 0.3 * (at[2] - at[1]) : Double.POSITIVE_INFINITY;
        return new double[] {Math.max(at[0], at[1] - slack), Math.min(at[3], at[2] + slack)};
    }
}
