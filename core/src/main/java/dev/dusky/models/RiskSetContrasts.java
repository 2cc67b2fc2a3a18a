package dev.dusky.models;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.survival.EventContrasts;
import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;

/** Means and covariances within the risk sets, each by a sweep through time. */
final class RiskSetContrasts implements EventContrasts {
    private final RiskSets sets;
    private final double[] risks;
    private final double[] sums;

    RiskSetContrasts(RiskSets sets, double[] predictor) {
        this.sets = sets;
        risks = new PartialLikelihood(sets, predictor).risks;
        sums = sets.collect(risks);
    }

    @Override
    public double[] residuals(double[] column) {
        double[] values = sets.byPlace(column);
        double[] means = means(values);
        return sets.byRow(place ->
                sets.isEvent(place) ? sets.weights[place] * values[place] - sets.termWeights[place] * means[place] : 0);
    }

    @Override
    public double[][] information(double[][] columns, double[] multiples) {
        double[] ofTerms = MathArrays.ebeMultiply(sets.byPlace(multiples), sets.termWeights);
        double[] ofRows = MathArrays.ebeMultiply(risks, sets.spread(term -> ofTerms[term] / sums[term]));
        double[][] values = Arrays.stream(columns).map(sets::byPlace).toArray(double[][]::new);
        double[][] means = Arrays.stream(values).map(this::means).toArray(double[][]::new);
        double[][] information = new double[columns.length][columns.length];
        for (int j = 0; j < columns.length; j++) {
            double[] weightedValues = MathArrays.ebeMultiply(ofRows, values[j]);
            double[] weightedMeans = MathArrays.ebeMultiply(ofTerms, means[j]);
            for (int k = 0; k <= j; k++) {
                information[j][k] = Vectors.dot(weightedValues, values[k]) - Vectors.dot(weightedMeans, means[k]);
                information[k][j] = information[j][k];
            }
        }
        return information;
    }

    private double[] means(double[] values) {
        double[] totals = sets.collect(MathArrays.ebeMultiply(risks, values));
        Arrays.setAll(totals, term -> sets.isEvent(term) ? totals[term] / sums[term] : 0);
        return totals;
    }
}
