package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.EffectsUncertainty;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.SparseCholesky;
import dev.dusky.numerics.linear.Workers;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The error in each row's predicted random part, allowing for the covariances among the effects of different terms. */
final class EffectErrors implements RowErrors {
    private final EffectsUncertainty uncertainty;
    /** Each row's spherical effects and their loadings. */
    private final int[][] effects;

    private final double[][] loadings;
    /** For each row and effect, the place of its predictor among those in use. */
    private final int[][] owners;
    /** For each row, the covariance of its effects by pairs. */
    private final double[][] covariances;

    EffectErrors(EffectsUncertainty uncertainty, Fit whole, List<PredictorRows> predictors, int rowCount) {
        this.uncertainty = uncertainty;
        effects = new int[rowCount][0];
        owners = new int[rowCount][0];
        loadings = new double[rowCount][0];
        int[] starts = RowErrors.starts(whole);
        for (int k = 0; k < predictors.size(); k++) {
            for (PredictorRows.Term term : predictors.get(k).terms) {
                add(term, starts[term.index()], k);
            }
        }
        covariances = covariances(uncertainty.unknownCount());
    }

    private void add(PredictorRows.Term term, int start, int owner) {
        double[][] transposed = Matrices.transpose(uncertainty.factors().get(term.index()));
        for (int row = 0; row < effects.length; row++) {
            if (term.isKnown(row)) {
                int first = start + term.levels()[row] * transposed.length;
                effects[row] = IntStream.concat(
                                Arrays.stream(effects[row]), IntStream.range(first, first + transposed.length))
                        .toArray();
                owners[row] = Arrays.copyOf(owners[row], effects[row].length);
                Arrays.fill(owners[row], loadings[row].length, owners[row].length, owner);
                loadings[row] = DoubleStream.concat(
                                Arrays.stream(loadings[row]),
                                Arrays.stream(Matrices.multiply(transposed, term.values()[row])))
                        .toArray();
            }
        }
    }

    @Override
    public double variance(int row, double[] weights) {
        double[] own = weighted(row, weights);
        return IntStream.range(0, covariances[row].length)
                .mapToDouble(pair -> covariances[row][pair] * own[pair / own.length] * own[pair % own.length])
                .sum();
    }

    @Override
    public double[] slopes(int row, double[] weights) {
        double[] own = weighted(row, weights);
        return Arrays.stream(uncertainty.slopes())
                .mapToDouble(slope -> Vectors.dot(own, Matrices.select(slope, effects[row])))
                .toArray();
    }

    private double[] weighted(int row, double[] weights) {
        return IntStream.range(0, owners[row].length)
                .mapToDouble(j -> weights[owners[row][j]] * loadings[row][j])
                .toArray();
    }

    private double[][] covariances(long size) {
        Map<Long, Integer> entries = new LinkedHashMap<>();
        IntStream.range(0, uncertainty.values().length)
                .forEach(entry -> entries.put(
                        uncertainty.rows()[entry] * size + uncertainty.columns()[entry], entry));
        int[][] ofRows = Arrays.stream(effects)
                .map(own -> IntStream.range(0, own.length * own.length)
                        .map(pair -> entries.computeIfAbsent(
                                Math.max(own[pair / own.length], own[pair % own.length]) * size
                                        + Math.min(own[pair / own.length], own[pair % own.length]),
                                key -> entries.size()))
                        .toArray())
                .toArray(int[][]::new);
        SparseCholesky cholesky = SparseCholesky.ofKeys(entries.keySet(), (int) size, Workers.SERIAL);
        if (cholesky.factor(Arrays.copyOf(uncertainty.values(), entries.size())) >= 0) {
            throw new InputException(Code.FILE, "The fit's record of its random effects is damaged.");
        }
        double[] inverse = cholesky.inverse();
        return Arrays.stream(ofRows)
                .map(pairs -> Matrices.select(inverse, pairs))
                .toArray(double[][]::new);
    }
}
