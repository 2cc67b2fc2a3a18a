package dev.dusky.it;

import dev.dusky.data.Table;
import dev.dusky.spi.JointLikelihood;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The partial likelihood of the trial's intervals, weighted by w and stratified by sex, with each event's risk set
 * listed in full. The derivatives are the first three central moments of a draw from it.
 */
final class PlainPartialLikelihood {
    double logLikelihood;
    final double[] score;
    final double[][] projected;
    final double[] traceGradient;

    PlainPartialLikelihood(Table data, boolean efron, double[] predictor, JointLikelihood.SparseRows z, double[][] c) {
        double[] starts = data.column("start").numbers();
        double[] stops = data.column("time").numbers();
        double[] status = data.column("status").numbers();
        double[] weights = data.column("w").numbers();
        int[] strata = data.column("sex").asFactor().codes();
        int count = stops.length;
        score = new double[count];
        traceGradient = new double[count];
        projected = new double[c.length][c.length];
        double[][] rows = new double[count][c.length];
        for (int row = 0; row < count; row++) {
            for (int entry = 0; entry < z.entriesPerRow(); entry++) {
                rows[row][z.column(row, entry)] = z.value(row, entry);
            }
        }
        for (int event :
                IntStream.range(0, count).filter(row -> status[row] == 1).toArray()) {
            IntPredicate atRisk =
                    row -> strata[row] == strata[event] && starts[row] < stops[event] && stops[event] <= stops[row];
            IntPredicate fails = atRisk.and(row -> status[row] == 1 && stops[row] == stops[event]);
            int[] tied = IntStream.range(0, count).filter(fails).toArray();
            double fraction = efron ? (double) Arrays.binarySearch(tied, event) / tied.length : 0;
            double[] risks = new double[count];
            Arrays.setAll(
                    risks,
                    row -> atRisk.test(row)
                            ? weights[row] * Math.exp(predictor[row]) * (fails.test(row) ? 1 - fraction : 1)
                            : 0);
            logLikelihood += weights[event] * predictor[event];
            score[event] += weights[event];
            addTerm(
                    Arrays.stream(tied)
                            .mapToDouble(row -> weights[row])
                            .average()
                            .orElseThrow(),
                    risks,
                    rows,
                    c);
        }
    }

    private void addTerm(double weight, double[] risks, double[][] rows, double[][] c) {
        double total = Arrays.stream(risks).sum();
        logLikelihood -= weight * Math.log(total);
        int[] atRisk =
                IntStream.range(0, risks.length).filter(row -> risks[row] > 0).toArray();
        double[] mean = new double[c.length];
        for (int row : atRisk) {
            for (int j = 0; j < c.length; j++) {
                mean[j] += risks[row] / total * rows[row][j];
            }
        }
        double[] forms = new double[risks.length];
        double meanForm = 0;
        for (int row : atRisk) {
            for (int i = 0; i < c.length; i++) {
                for (int j = 0; j < c.length; j++) {
                    double product = (rows[row][i] - mean[i]) * (rows[row][j] - mean[j]);
                    projected[i][j] += weight * risks[row] / total * product;
                    forms[row] += c[i][j] * product;
                }
            }
            meanForm += risks[row] / total * forms[row];
        }
        for (int row : atRisk) {
            score[row] -= weight * risks[row] / total;
            traceGradient[row] += weight * risks[row] / total * (forms[row] - meanForm);
        }
    }
}
