package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.design.FixedTerm;
import dev.dusky.fit.DegreesOfFreedom;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.internal.TableBuilder;
import dev.dusky.internal.Vectors;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/** Tests of a fit's fixed effects, and between fits. */
public final class Tests {
    private Tests() {}

    /**
     * The Wald test of each fixed effect, with the columns {@code term}, {@code estimate}, {@code standardError},
     * {@code df}, {@code statistic} and {@code p}. The degrees of freedom are Satterthwaite's, or missing for a normal
     * test.
     */
    public static Table coefficients(Fit fit) {
        TableBuilder table = new TableBuilder(List.of("term"), "estimate", "standardError", "df", "statistic", "p");
        double[][] contrasts = Matrices.identity(fit.fixedEffects().size());
        for (int j = 0; j < contrasts.length; j++) {
            Estimate effect = fit.fixedEffects().get(j);
            double error = effect.standardError().orElse(Double.NaN);
            double freedom = freedom(fit, contrasts[j]);
            table.add(
                    List.of(effect.name()),
                    effect.estimate(),
                    error,
                    finite(freedom),
                    effect.estimate() / error,
                    tail(Math.pow(effect.estimate() / error, 2), 1, freedom));
        }
        return table.build();
    }

    /**
     * The Wald test of each fixed term after all terms that do not contain it (type II), with the columns {@code term},
     * {@code df}, {@code denominatorDf}, {@code statistic} and {@code p}. The statistic is F where there are
     * denominator degrees of freedom, and otherwise chi-squared.
     */
    public static Table terms(Fit fit) {
        double[][] covariance = fit.fixedCovariance()
                .orElseThrow(
                        () -> new InputException("The fit has no standard errors, so its terms cannot be tested."));
        double[] estimates =
                fit.fixedEffects().stream().mapToDouble(Estimate::estimate).toArray();
        List<String> names = fit.fixedEffects().stream().map(Estimate::name).toList();
        TableBuilder table = new TableBuilder(List.of("term"), "df", "denominatorDf", "statistic", "p");
        for (FixedTerm term : fit.recipe().fixedTerms()) {
            if (term.coefficients().isEmpty()) {
                continue;
            }
            int[] relatives = fit.recipe().fixedTerms().stream()
                    .filter(other -> !other.equals(term) && other.variables().containsAll(term.variables()))
                    .flatMap(other -> other.coefficients().stream())
                    .mapToInt(names::indexOf)
                    .toArray();
            double[][] hypothesis = term.coefficients().stream()
                    .map(name -> beyond(names.indexOf(name), relatives, covariance))
                    .toArray(double[][]::new);
            Matrices.Eigen eigen = Matrices.eigen(Matrices.congruence(hypothesis, covariance));
            double[][] independent = Matrices.multiply(eigen.vectors(), hypothesis);
            double statistic = IntStream.range(0, hypothesis.length)
                    .mapToDouble(i -> Math.pow(Vectors.dot(independent[i], estimates), 2) / eigen.values()[i])
                    .sum();
            double freedom = pooled(Arrays.stream(independent)
                    .mapToDouble(contrast -> freedom(fit, contrast))
                    .toArray());
            table.add(
                    List.of(term.label()),
                    hypothesis.length,
                    finite(freedom),
                    Double.isFinite(freedom) ? statistic / hypothesis.length : statistic,
                    tail(statistic, hypothesis.length, freedom));
        }
        return table.build();
    }

    /**
     * The likelihood-ratio test between two nested fits, given in either order.
     *
     * @throws InputException if the comparison is not valid
     */
    public static LikelihoodRatio likelihoodRatio(Fit first, Fit second) {
        return first.parameterCount() <= second.parameterCount()
                ? NestedFits.test(first, second)
                : NestedFits.test(second, first);
    }

    static double freedom(Fit fit, double[] contrast) {
        return fit.capability(DegreesOfFreedom.class)
                .map(method -> method.of(contrast))
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The probability beyond a Wald statistic, as chi-squared or, with finite denominator degrees of freedom, as F. */
    static double tail(double statistic, double freedom, double denominator) {
        if (!Double.isFinite(statistic)) {
            return Double.isNaN(statistic) ? statistic : 0;
        }
        if (freedom == 0) {
            return statistic > 0 ? 0 : 1;
        }
        return denominator > 1e7
                ? Gamma.regularizedGammaQ(freedom / 2, statistic / 2)
                : Beta.regularizedBeta(denominator / (denominator + statistic), denominator / 2, freedom / 2);
    }

    /** A coefficient less its regression on the coefficients of the terms that contain its own. */
    private static double[] beyond(int index, int[] relatives, double[][] covariance) {
        DenseCholesky cholesky = DenseCholesky.of(Matrices.select(covariance, relatives));
        if (cholesky == null) {
            throw new InputException("The fixed effects' covariance is singular, so the terms cannot be tested.");
        }
        double[] regression = cholesky.solve(Matrices.select(covariance[index], relatives));
        double[] contrast = new double[covariance.length];
        contrast[index] = 1;
        IntStream.range(0, relatives.length).forEach(i -> contrast[relatives[i]] = -regression[i]);
        return contrast;
    }

    /** Fai and Cornelius's (1996) degrees of freedom, which match the mean of a sum of squared t statistics. */
    private static double pooled(double[] freedoms) {
        double least = Arrays.stream(freedoms).min().orElseThrow();
        if (freedoms.length == 1 || least <= 2 || Double.isInfinite(least)) {
            return least;
        }
        double mean =
                Arrays.stream(freedoms).map(freedom -> 1 / (1 - 2 / freedom)).sum();
        return 2 * mean / (mean - freedoms.length);
    }

    private static double finite(double value) {
        return Double.isFinite(value) ? value : Double.NaN;
    }
}
