package dev.dusky.hierarchical;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.LinearPrediction;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Equations 4.3 to 4.8. A target is m + t'v, a marginal mean plus a combination of effects. With ridge g, its
 * prediction error for known fixed effects has variance Q - g dQ/dg, where Q = t' inverse(H) t with g added to D.
 */
final class BestLinearPredictor implements LinearPrediction {
    private static final double RELATIVE_STEP = 1e-4;

    final MarginalProblem.Moments moments;
    final double[] effects;
    private final MarginalFit.Estimates estimates;
    private final double[][] meanDerivatives;
    /** The effects predicted from each column of G, without the ridge and with it. */
    private final double[][] plainSlopes;

    private final double[][] ridgeSlopes;
    /** Covariances whose forms, with these weights, give the error variance. */
    private final List<LowRankCovariance> covariances = new ArrayList<>();

    private final double[] formWeights;

    BestLinearPredictor(MarginalFit.Estimates estimates, double ridge) {
        this.estimates = estimates;
        MarginalProblem problem = estimates.problem();
        moments = moments(estimates);
        meanDerivatives = problem.meanDerivatives(estimates.model(), estimates.coefficients(), estimates.parameters());
        LowRankCovariance covariance = new LowRankCovariance(estimates.index(), estimates.workers());
        covariance.factor(moments, 0);
        plainSlopes = Arrays.stream(meanDerivatives)
                .map(column -> covariance.solve(column).effects())
                .toArray(double[][]::new);
        covariance.factor(moments, ridge);
        ridgeSlopes = Arrays.stream(meanDerivatives)
                .map(column -> covariance.solve(column).effects())
                .toArray(double[][]::new);
        effects = covariance
                .solve(Vectors.sum(problem.responses, -1, moments.means()))
                .effects();
        covariances.add(covariance);
        formWeights =
                ridge == 0 ? new double[] {1} : new double[] {0.5 + 0.5 / RELATIVE_STEP, 0.5 - 0.5 / RELATIVE_STEP};
        if (ridge > 0) {
            covariances.add(new LowRankCovariance(estimates.index(), estimates.workers()));
            covariances.get(0).factor(moments, ridge * (1 - RELATIVE_STEP));
            covariances.get(1).factor(moments, ridge * (1 + RELATIVE_STEP));
        }
    }

    /** The least ridge, to four digits, that keeps the predictions for the fitted rows in range. */
    static double leastRidge(MarginalFit.Estimates estimates) {
        MarginalProblem.Moments moments = moments(estimates);
        LowRankCovariance covariance = new LowRankCovariance(estimates.index(), estimates.workers());
        DoublePredicate suffices = ridge -> {
            covariance.factor(moments, ridge);
            double[] effects = covariance
                    .solve(Vectors.sum(estimates.problem().responses, -1, moments.means()))
                    .effects();
            return Arrays.stream(Vectors.sum(moments.means(), 1, covariance.times(moments.loadings(), effects)))
                    .allMatch(estimates.problem()::isInRange);
        };
        if (suffices.test(0)) {
            return 0;
        }
        double low = 0;
        double high = 1e-3 * Vectors.mean(moments.errors());
        for (int doubling = 0; doubling < 80 && !suffices.test(high); doubling++) {
            low = high;
            high *= 2;
        }
        while (high - low > 1e-4 * high) {
            if (suffices.test((low + high) / 2)) {
                high = (low + high) / 2;
            } else {
                low = (low + high) / 2;
            }
        }
        return high;
    }

    /** The mean squared error of each standardised effect, for known fixed effects. */
    synchronized double[] effectErrors() {
        double[] errors = new double[effects.length];
        IntStream.range(0, formWeights.length)
                .forEach(k ->
                        Vectors.add(errors, formWeights[k], covariances.get(k).inverse(), errors.length));
        return errors;
    }

    /** The fitted rows' predictions and mean squared errors, from the sparse part of the inverse. */
    synchronized double[][] fittedRows() {
        LowRankCovariance first = covariances.get(0);
        double[] errors = new double[moments.means().length];
        for (int k = 0; k < formWeights.length; k++) {
            double[] inverse = covariances.get(k).inverse();
            for (int row = 0; row < errors.length; row++) {
                errors[row] += formWeights[k]
                        * Vectors.dot(covariances.get(k).rowTimesInverse(row, inverse), moments.loadings()[row]);
            }
        }
        double[][] plain = Matrices.transpose(Arrays.stream(plainSlopes)
                .map(slopes -> first.times(moments.loadings(), slopes))
                .toArray(double[][]::new));
        double[][] ridged = Matrices.transpose(Arrays.stream(ridgeSlopes)
                .map(slopes -> first.times(moments.loadings(), slopes))
                .toArray(double[][]::new));
        double[][] direct = Matrices.transpose(meanDerivatives);
        Arrays.setAll(errors, row -> errors[row] + fixedError(direct[row], plain[row], ridged[row]));
        return new double[][] {Vectors.sum(moments.means(), 1, first.times(moments.loadings(), effects)), errors};
    }

    @Override
    public synchronized Table predict(Table units) {
        NewUnits encoded = new NewUnits(estimates, units);
        TableBuilder table = new TableBuilder(List.of(), "prediction", "meanSquaredError");
        for (int row = 0; row < units.rowCount(); row++) {
            table.add(
                    List.of(),
                    encoded.isComplete(row)
                            ? predict(encoded.average(new int[] {row}, new double[] {1}))
                            : new double[] {Double.NaN, Double.NaN});
        }
        return table.build();
    }

    @Override
    public synchronized Table predictDomains(Table units, String domain, @Nullable String weights) {
        NewUnits encoded = new NewUnits(estimates, units);
        Column domains = units.column(domain).asFactor();
        if (weights != null && !units.column(weights).isNumeric()) {
            throw new InputException(Code.DATA, "The weights '" + weights + "' must be numbers.");
        }
        double[] all = weights == null
                ? DoubleStream.generate(() -> 1).limit(units.rowCount()).toArray()
                : units.column(weights).numbers();
        for (int row = 0; row < all.length; row++) {
            if (!encoded.isComplete(row) || domains.isMissing(row) || !(all[row] >= 0) || Double.isInfinite(all[row])) {
                throw new InputException(
                        Code.DATA,
                        "Row " + units.rowNumber(row)
                                + " of the units has a missing value or a weight that is not valid, so "
                                + "its domain has no average.");
            }
        }
        Buckets members = Buckets.of(domains.codes(), domains.levels().size());
        TableBuilder table = new TableBuilder(List.of("domain"), "units", "prediction", "meanSquaredError");
        for (int d = 0; d < members.count(); d++) {
            double[] shares = Matrices.select(all, members.bucket(d));
            if (Vectors.mean(shares) == 0) {
                throw new InputException(
                        Code.DATA,
                        "The weights of the domain '" + domains.levels().get(d) + "' are all zero.");
            }
            Vectors.scale(shares, 1 / Arrays.stream(shares).sum());
            double[] result = predict(encoded.average(members.bucket(d), shares));
            table.add(List.of(domains.levels().get(d)), shares.length, result[0], result[1]);
        }
        return table.build();
    }

    private double[] predict(NewUnits.Target target) {
        double error = target.unseenVariance()
                + fixedError(
                        target.meanDerivatives(),
                        Matrices.multiply(plainSlopes, target.loadings()),
                        Matrices.multiply(ridgeSlopes, target.loadings()));
        for (int k = 0; k < formWeights.length; k++) {
            error += formWeights[k] * covariances.get(k).inverseForm(target.loadings());
        }
        return new double[] {target.mean() + Vectors.dot(target.loadings(), effects), error};
    }

    /** What estimating the fixed effects adds. Only under a ridge is their error correlated with the rest. */
    private double fixedError(double[] direct, double[] plain, double[] ridged) {
        double[] net = Vectors.sum(direct, -1, ridged);
        return Vectors.dot(
                Vectors.sum(net, 2, Vectors.sum(ridged, -1, plain)),
                Matrices.multiply(estimates.coefficientCovariance(), net));
    }

    private static MarginalProblem.Moments moments(MarginalFit.Estimates estimates) {
        return estimates
                .problem()
                .moments(
                        estimates.model(),
                        estimates.problem().units(estimates.coefficients(), 0),
                        estimates.parameters());
    }
}
