package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.predictors.PredictorsDensity;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.residual.ResidualMatrix;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.results.FamilyParameters;
import dev.dusky.numerics.results.FittedEffects;
import dev.dusky.numerics.results.FittedResiduals;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.JointLikelihood;
import dev.dusky.spi.MeanVarianceDensity;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fitted values and residuals on a fit's own rows. */
public final class Residuals {
    private static final Logger LOG = LoggerFactory.getLogger(Residuals.class);

    /** As in DHARMa: the ranks then resolve tail probabilities of 0.004. */
    private static final int SIMULATIONS = 250;

    private Residuals() {}

    /**
     * The columns of {@link #of(Fit)} and, but for a Cox fit, each row's {@code quantile} residual from {@link
     * #quantiles}. That is missing, and the reason is logged, if the fit cannot be simulated or its rows stand for
     * several observations each.
     */
    public static Table of(Fit fit, long seed) {
        Table residuals = of(fit);
        Design design = Targets.design(fit, "residuals");
        if (design.likelihood() instanceof JointLikelihood) {
            return residuals;
        }
        return Table.of(Stream.concat(
                        residuals.columnNames().stream().map(residuals::column),
                        Stream.of(Column.numeric("quantile", quantilesOfRows(fit, design, seed))))
                .toList());
    }

    /**
     * For each row used: its number {@code row} in the data, its {@code fitted} mean given the predicted effects, and
     * its {@code pearson} and {@code deviance} residuals, missing where the family or method has none. As in R, these
     * carry the root of the weight and are not divided by the dispersion. A Cox fit has the relative risk as fitted,
     * and {@code martingale} residuals, which carry no weight. Under a residual structure, {@code pearson} is divided
     * by the
     * row's standard deviation, and {@code normalised} is the standardised part that the group's earlier rows do not
     * predict.
     */
    public static Table of(Fit fit) {
        Design design = Targets.design(fit, "residuals");
        Table data = design.data();
        Column rows = rowNumbers(data);
        if (design.likelihood() instanceof JointLikelihood joint) {
            double[] predictor = FittedEffects.predictor(fit, design);
            double[] scores = joint.expand(predictor).score();
            double[] weights = design.response().weights();
            return Table.of(
                    rows,
                    Column.numeric(
                            "fitted",
                            Arrays.stream(predictor)
                                    .map(design.model().inverseLink(design.link()))
                                    .toArray()),
                    Column.numeric(
                            "martingale",
                            IntStream.range(0, scores.length)
                                    .mapToDouble(row -> scores[row] / weights[row])
                                    .toArray()));
        }
        if (ResidualModel.isNeeded(design)) {
            return ofStructure(fit, design);
        }
        if (design.likelihood() instanceof PredictorsLikelihood several) {
            return ofSeveralPredictors(fit, design, several);
        }
        Density density = unscaled(fit, design);
        boolean conditional = fit.scale() == EffectScale.CONDITIONAL_LINK;
        double[] predictor = conditional ? FittedEffects.predictor(fit, design) : new double[0];
        double[] fitted = conditional
                ? Arrays.stream(predictor).map(density::mean).toArray()
                : Predictions.of(fit, data, Averaging.POPULATION, Scale.RESPONSE)
                        .table()
                        .column("prediction")
                        .numbers();
        return Table.of(
                rows,
                Column.numeric("fitted", fitted),
                Column.numeric("pearson", pearson(density, fitted)),
                Column.numeric(
                        "deviance",
                        IntStream.range(0, fitted.length)
                                .mapToDouble(row -> conditional ? deviance(density, row, predictor[row]) : Double.NaN)
                                .toArray()));
    }

    /**
     * For each observation: the number of its {@code row} in the data, and its {@code quantile} residual. That is the
     * response's randomised rank among 250 simulated ones, and is uniform under the model. A row whose weight is a
     * frequency has that many.
     *
     * @throws InputException if the fit cannot be simulated
     */
    public static Table quantiles(Fit fit, long seed) {
        Simulator simulator = Simulator.from(fit);
        return Table.of(rowNumbers(simulator.design().data()), Column.numeric("quantile", ranks(simulator, seed)));
    }

    private static Table ofStructure(Fit fit, Design design) {
        double[] fitted = FittedEffects.predictor(fit, design);
        double[] residuals = Vectors.sum(design.response().columns().get(0).numbers(), -1, fitted);
        ResidualMatrix covariance = FittedResiduals.of(fit, design);
        double[] none = new double[fitted.length];
        Arrays.fill(none, Double.NaN);
        if (ResidualDesign.of(design).isEmpty()) {
            // With no residual, all that is left of a response is rounding error.
            return Table.of(
                    rowNumbers(design.data()),
                    Column.numeric("fitted", fitted),
                    Column.numeric("pearson", none),
                    Column.numeric("deviance", none));
        }
        return Table.of(
                rowNumbers(design.data()),
                Column.numeric("fitted", fitted),
                Column.numeric("pearson", MathArrays.ebeDivide(residuals, covariance.standardDeviations())),
                Column.numeric("deviance", none),
                Column.numeric("normalised", covariance.normalise(residuals)));
    }

    /** The fitted mean is the overall one. No saturated model defines a deviance. */
    private static Table ofSeveralPredictors(Fit fit, Design design, PredictorsLikelihood likelihood) {
        PredictorsDensity density =
                likelihood.given(FamilyParameters.of(fit, design), FittedEffects.further(fit, design));
        double[] predictor = FittedEffects.predictor(fit, design);
        Function<IntToDoubleFunction, double[]> byRow =
                value -> IntStream.range(0, predictor.length).mapToDouble(value).toArray();
        return Table.of(
                rowNumbers(design.data()),
                Column.numeric("fitted", byRow.apply(row -> density.overallMean(row, predictor[row]))),
                Column.numeric("pearson", byRow.apply(row -> density.pearson(row, predictor[row]))),
                Column.numeric("deviance", byRow.apply(row -> Double.NaN)));
    }

    /** The density with any dispersion at 1. */
    static Density unscaled(Fit fit, Design design) {
        ParameterValues values = ParameterValues.of(fit).with(Map.of(ParameterKey.dispersion(), 1.0));
        return ((IndependentLikelihood) design.likelihood())
                .given(FamilyParameters.at(design, values, FamilyParameters.known(fit)));
    }

    static double[] pearson(Density density, double[] fitted) {
        return IntStream.range(0, fitted.length)
                .mapToDouble(row -> density instanceof MeanVarianceDensity moments
                        ? (moments.response(row) - fitted[row]) / Math.sqrt(moments.variance(row, fitted[row]))
                        : Double.NaN)
                .toArray();
    }

    /** The signed root of twice what the row's log-density gains when its predictor is free. */
    static double deviance(Density density, int row, double start) {
        Derivatives derivatives = new Derivatives();
        double fitted = density.evaluate(row, start, derivatives);
        double sign = density instanceof MeanVarianceDensity moments
                ? Math.signum(derivatives.score() * moments.meanSlope(start))
                : Math.signum(derivatives.score());
        OptionalDouble saturated =
                density instanceof MeanVarianceDensity moments ? moments.saturated(row) : OptionalDouble.empty();
        if (saturated.isPresent()) {
            return sign * Math.sqrt(2 * (saturated.getAsDouble() - fitted));
        }
        double best = fitted;
        double predictor = start;
        double gain = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < 200 && gain > 1e-12; iteration++) {
            double step = derivatives.score()
                    / Math.max(
                            derivatives.curvature(),
                            Math.abs(derivatives.score()) / (10 + Math.abs(predictor)) * 1e-3 + Double.MIN_NORMAL);
            gain = 0;
            for (int halving = 0; halving < 80 && !(gain > 0); halving++, step /= 2) {
                gain = density.evaluate(row, predictor + step, derivatives) - best;
                predictor += gain > 0 ? step : 0;
            }
            best += gain > 0 ? gain : 0;
        }
        return sign * Math.sqrt(2 * (best - fitted));
    }

    private static Column rowNumbers(Table data) {
        return Column.numeric(
                "row",
                IntStream.range(0, data.rowCount()).mapToDouble(data::rowNumber).toArray());
    }

    private static double[] quantilesOfRows(Fit fit, Design design, long seed) {
        try {
            Simulator simulator = Simulator.from(fit);
            if (!Frequencies.isTabulated(design)) {
                return ranks(simulator, seed);
            }
            LOG.warn("The rows have no quantile residuals, because their weights are frequencies. "
                    + "The table quantile-residuals (Residuals.quantiles in Java) has one for each observation.");
        } catch (InputException cannotSimulate) {
            LOG.warn("There are no quantile residuals. {}", cannotSimulate.getMessage());
        }
        return DoubleStream.generate(() -> Double.NaN).limit(design.rowCount()).toArray();
    }

    private static double[] ranks(Simulator simulator, long seed) {
        IndependentLikelihood likelihood =
                (IndependentLikelihood) simulator.design().likelihood();
        double[] below = new double[simulator.design().rowCount()];
        double[] equal = new double[below.length];
        for (int replicate = 0; replicate < SIMULATIONS; replicate++) {
            double[] draws = simulator.draws(seed, replicate);
            for (int row = 0; row < below.length; row++) {
                below[row] += draws[row] < likelihood.observed(row) ? 1 : 0;
                equal[row] += draws[row] == likelihood.observed(row) ? 1 : 0;
            }
        }
        RandomGenerator random = new SplittableRandom(seed);
        return IntStream.range(0, below.length)
                .mapToDouble(row -> (below[row] + random.nextDouble() * (equal[row] + 1)) / (SIMULATIONS + 1))
                .toArray();
    }
}
