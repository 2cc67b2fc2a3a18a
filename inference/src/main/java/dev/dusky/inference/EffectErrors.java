package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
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
final class EffectErrors {
    private final EffectsUncertainty uncertainty;
    /** Each row's spherical effects and their loadings. */
    private final int[][] effects;

    private final double[][] loadings;
    private final double[] variances;

    EffectErrors(EffectsUncertainty uncertainty, List<RowPredictor.Term> terms, int rowCount) {
        this.uncertainty = uncertainty;
        effects = new int[rowCount][0];
        loadings = new double[rowCount][0];
        int size = 0;
        for (int t = 0; t < terms.size(); t++) {
            RowPredictor.Term term = terms.get(t);
            double[][] transposed = Matrices.transpose(uncertainty.factors().get(t));
            for (int row = 0; row < rowCount; row++) {
                if (term.isKnown(row)) {
                    int first = size + term.levels()[row] * transposed.length;
                    effects[row] = IntStream.concat(
                                    Arrays.stream(effects[row]), IntStream.range(first, first + transposed.length))
                            .toArray();
                    loadings[row] = DoubleStream.concat(
                                    Arrays.stream(loadings[row]),
                                    Arrays.stream(Matrices.multiply(transposed, term.values()[row])))
                            .toArray();
                }
            }
            size += term.predictions().length * transposed.length;
        }
        variances = variances(size);
    }

    double variance(int row) {
        return variances[row];
    }

    /** How fast a row's predicted random part falls as each fixed effect rises. */
    double[] slopes(int row) {
        return Arrays.stream(uncertainty.slopes())
                .mapToDouble(slope -> Vectors.dot(loadings[row], Matrices.select(slope, effects[row])))
                .toArray();
    }

    /** Pairs of effects that only the new rows join are added to H as zeros, so that its sparse inverse holds them. */
    private double[] variances(long size) {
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
        return IntStream.range(0, effects.length)
                .mapToDouble(row -> IntStream.range(0, ofRows[row].length)
                        .mapToDouble(pair -> inverse[ofRows[row][pair]]
                                * loadings[row][pair / effects[row].length]
                                * loadings[row][pair % effects[row].length])
                        .sum())
                .toArray();
    }
}
