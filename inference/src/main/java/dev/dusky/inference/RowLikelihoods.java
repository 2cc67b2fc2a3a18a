package dev.dusky.inference;

import dev.dusky.design.Design;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Fit;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.survival.HazardLikelihood;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.results.FamilyParameters;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/**
 * Each row's log-likelihood as a function of its predictors, at a fit's other estimates. Given its baseline hazard, a
 * Cox model's rows are Poisson counts of events.
 */
final class RowLikelihoods {
    /** Of the differences in a further predictor, which is a logit or a logarithm. They only shape proposals. */
    private static final double STEP = 1e-3;

    private final Likelihood likelihood;
    private final double[] parameters;
    private final Workers workers;
    private final double[] events;

    /** The logarithm of each row's cumulative baseline hazard, with its weight. */
    private final double[] baseline;

    /** The log-likelihoods, with their first derivatives in one predictor and minus their second. */
    record Values(double[] values, double[] scores, double[] curvatures) {}

    RowLikelihoods(Fit fit, Design design, Map<Predictor, double[]> predictors) {
        likelihood = design.likelihood();
        parameters = FamilyParameters.of(fit, design);
        workers = new Workers(fit.settings().threads()).forRows(design.rowCount());
        events = likelihood instanceof HazardLikelihood hazards ? hazards.eventWeights() : new double[0];
        baseline = new double[events.length];
        renewBaseline(predictors);
    }

    /** Whether a likelihood can be split into rows. */
    static boolean exist(Likelihood likelihood) {
        return likelihood instanceof IndependentLikelihood || likelihood instanceof HazardLikelihood;
    }

    /** Estimates any baseline hazard again, at these predictors. */
    void renewBaseline(Map<Predictor, double[]> predictors) {
        if (likelihood instanceof HazardLikelihood hazards) {
            double[] predictor = of(predictors, Predictor.MEAN);
            double[] martingale = hazards.expand(predictor).score();
            Arrays.setAll(baseline, row -> Math.log(Math.max(0, events[row] - martingale[row])) - predictor[row]);
        }
    }

    boolean isFinite(Map<Predictor, double[]> predictors) {
        return Arrays.stream(inMean(predictors).values).allMatch(Double::isFinite);
    }

    Values at(Map<Predictor, double[]> predictors, Predictor varied) {
        Values here = inMean(predictors);
        if (varied != Predictor.MEAN) {
            double[] above = inMean(shifted(predictors, varied, STEP)).values;
            double[] below = inMean(shifted(predictors, varied, -STEP)).values;
            Arrays.setAll(here.scores, row -> (above[row] - below[row]) / (2 * STEP));
            Arrays.setAll(here.curvatures, row -> (2 * here.values[row] - above[row] - below[row]) / (STEP * STEP));
        }
        return here;
    }

    /** The density of independent rows, with what the effects add to any further predictors. */
    static Density density(IndependentLikelihood rows, double[] parameters, Map<Predictor, double[]> predictors) {
        Map<Predictor, double[]> further = new EnumMap<>(predictors);
        further.remove(Predictor.MEAN);
        return rows instanceof PredictorsLikelihood several
                ? several.given(parameters, further)
                : rows.given(parameters);
    }

    static double[] of(Map<Predictor, double[]> predictors, Predictor wanted) {
        return Objects.requireNonNull(predictors.get(wanted));
    }

    private Values inMean(Map<Predictor, double[]> predictors) {
        double[] predictor = of(predictors, Predictor.MEAN);
        Values rows =
                new Values(new double[predictor.length], new double[predictor.length], new double[predictor.length]);
        if (likelihood instanceof IndependentLikelihood independent) {
            Density density = density(independent, parameters, predictors);
            workers.split(predictor.length, (from, to) -> {
                Derivatives derivatives = new Derivatives();
                for (int row = from; row < to; row++) {
                    rows.values[row] = density.evaluate(row, predictor[row], derivatives);
                    rows.scores[row] = derivatives.score();
                    rows.curvatures[row] = derivatives.curvature();
                }
            });
        } else {
            Arrays.setAll(rows.curvatures, row -> Math.exp(baseline[row] + predictor[row]));
            Arrays.setAll(rows.scores, row -> events[row] - rows.curvatures[row]);
            Arrays.setAll(rows.values, row -> events[row] * predictor[row] - rows.curvatures[row]);
        }
        return rows;
    }

    private static Map<Predictor, double[]> shifted(
            Map<Predictor, double[]> predictors, Predictor varied, double step) {
        Map<Predictor, double[]> moved = new EnumMap<>(predictors);
        moved.put(
                varied,
                Arrays.stream(of(predictors, varied)).map(value -> value + step).toArray());
        return moved;
    }
}
