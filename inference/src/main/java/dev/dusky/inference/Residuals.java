package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.numerics.mixed.FittedEffects;
import dev.dusky.numerics.mixed.Reported;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.JointLikelihood;
import dev.dusky.spi.MeanVarianceDensity;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.slf4j.LoggerFactory;

/** Fitted values and residuals on a fit's own rows. */
public final class Residuals {
    private static final int SIMULATIONS = 250;

    private Residuals() {}

    /**
     * For each row used: its number {@code row} in the data, its {@code fitted} mean given the predicted effects, and
     * its {@code pearson}, {@code deviance} and {@code quantile} residuals, missing where the family or method has
     * none. As in R, the first two are not divided by the dispersion. The last is the response's randomised rank among
     * 250 simulated ones, and is uniform under the model. A Cox fit has the relative risk as fitted, and {@code
     * martingale} residuals.
     */
    public static Table of(Fit fit, long seed) {
        Design design = Targets.design(fit, "residuals");
        Table data = design.data();
        Column rows = Column.numeric(
                "row",
                IntStream.range(0, data.rowCount()).mapToDouble(data::rowNumber).toArray());
        if (design.likelihood() instanceof JointLikelihood joint) {
            double[] predictor = FittedEffects.predictor(fit, design);
            return Table.of(
                    rows,
                    Column.numeric(
                            "fitted",
                            Arrays.stream(predictor)
                                    .map(design.model().inverseLink(design.link()))
                                    .toArray()),
                    Column.numeric("martingale", joint.expand(predictor).score()));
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
                                .toArray()),
                Column.numeric("quantile", quantiles(fit, design, seed)));
    }

    /** The density with any dispersion at 1. */
    static Density unscaled(Fit fit, Design design) {
        Map<String, Double> values = Reported.values(fit);
        values.remove("dispersion");
        return ((IndependentLikelihood) design.likelihood()).given(Reported.parameters(design.likelihood(), values));
    }

    static double[] pearson(Density density, double[] fitted) {
        return IntStream.range(0, fitted.length)
                .mapToDouble(row -> density instanceof MeanVarianceDensity moments
                        ? (moments.response(row) - fitted[row]) / Math.sqrt(moments.variance(row, fitted[row]))
                        : Double.NaN)
                .toArray();
    }

    /** The signed root of twice what the row's log-density gains when its predictor is free. */
    private static double deviance(Density density, int row, double start) {
        Derivatives derivatives = new Derivatives();
        double fitted = density.evaluate(row, start, derivatives);
        double sign = density instanceof MeanVarianceDensity moments
                ? Math.signum(derivatives.score() * moments.meanSlope(start))
                : Math.signum(derivatives.score());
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

    private static double[] quantiles(Fit fit, Design design, long seed) {
        IndependentLikelihood likelihood = (IndependentLikelihood) design.likelihood();
        double[] below = new double[design.rowCount()];
        double[] equal = new double[below.length];
        try {
            Simulator simulator = Simulator.from(fit);
            for (int replicate = 0; replicate < SIMULATIONS; replicate++) {
                double[] draws = simulator.draws(seed, replicate);
                for (int row = 0; row < below.length; row++) {
                    below[row] += draws[row] < likelihood.observed(row) ? 1 : 0;
                    equal[row] += draws[row] == likelihood.observed(row) ? 1 : 0;
                }
            }
        } catch (InputException cannotSimulate) {
            LoggerFactory.getLogger(Residuals.class)
                    .warn("There are no quantile residuals. {}", cannotSimulate.getMessage());
            Arrays.fill(below, Double.NaN);
        }
        RandomGenerator random = new SplittableRandom(seed);
        return IntStream.range(0, below.length)
                .mapToDouble(row -> (below[row] + random.nextDouble() * (equal[row] + 1)) / (SIMULATIONS + 1))
                .toArray();
    }
}
