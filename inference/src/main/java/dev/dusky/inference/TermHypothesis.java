package dev.dusky.inference;

import dev.dusky.formula.TermSpans;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The type II hypothesis of a term, defined by column spaces so that it depends on no coding. S0 spans the terms that
 * do not contain it and S1 adds the term. It has dim S1 - dim S0 degrees of freedom, and its Wald statistic is the
 * squared length of the estimate's projection on S1 less S0, in the metric of the inverse covariance.
 */
final class TermHypothesis implements Hypothesis {
    /** A difference this small beside its parts is rounding error. */
    private static final double CANCELLED = 1e-7;

    /**
     * The fixed effects that are not themselves in S0, as thresholds are. Projecting away a whole coefficient is the
     * same as ignoring it, which leaves few to work with.
     */
    private final int[] tested;

    /** In those coordinates, a basis of S0 and then the rest of one of S1, in echelon form. */
    private final List<double[]> basis = new ArrayList<>();

    private final List<Integer> pivots = new ArrayList<>();
    private final int nullRank;

    TermHypothesis(TermSpans spans, int term, int thresholdCount, int coefficientCount) {
        Set<double[]> others = new LinkedHashSet<>(spans.intercept());
        IntStream.range(0, spans.termCount())
                .filter(other -> !spans.contains(other, term))
                .forEach(other -> others.addAll(spans.of(other)));
        BitSet spanned = new BitSet();
        for (double[] vector : others) {
            int[] support = IntStream.range(0, vector.length)
                    .filter(j -> vector[j] != 0)
                    .toArray();
            if (support.length == 1) {
                spanned.set(support[0]);
            }
        }
        int[] open = IntStream.range(0, coefficientCount)
                .filter(j -> !spanned.get(j))
                .toArray();
        tested = Arrays.stream(open).map(j -> thresholdCount + j).toArray();
        others.forEach(vector -> extend(Matrices.select(vector, open)));
        nullRank = basis.size();
        spans.of(term).forEach(vector -> extend(Matrices.select(vector, open)));
    }

    @Override
    public int freedom() {
        return basis.size() - nullRank;
    }

    @Override
    public Optional<double[][]> contrasts(double[][] root) {
        // If F' = Q R, the covariance is R'R times the number of Q's rows.
        double[][] inverse = Orthogonalisation.of(
                        Arrays.stream(tested).mapToObj(j -> root[j].clone()).toArray(double[][]::new))
                .inverseTriangle();
        if (inverse.length < tested.length) {
            return Optional.empty();
        }
        double[][] orthogonal = Orthogonalisation.of(Matrices.multiply(basis.toArray(double[][]::new), inverse))
                .columns();
        if (orthogonal.length < basis.size()) {
            return Optional.empty();
        }
        return Optional.of(Stream.of(orthogonal)
                .skip(nullRank)
                .map(direction -> {
                    double[] weights = Matrices.multiply(inverse, direction);
                    double[] contrast = new double[root.length];
                    // The directions have mean square one.
                    Vectors.scale(weights, 1 / Math.sqrt((double) tested.length * root.length));
                    IntStream.range(0, tested.length).forEach(i -> contrast[tested[i]] = weights[i]);
                    return contrast;
                })
                .toArray(double[][]::new));
    }

    /** Gaussian elimination. It judges each entry against its own parts, so no predictor's units decide a rank. */
    private void extend(double[] vector) {
        double[] sizes = Arrays.stream(vector).map(Math::abs).toArray();
        for (int i = 0; i < basis.size(); i++) {
            double[] row = basis.get(i);
            double multiple = vector[pivots.get(i)] / row[pivots.get(i)];
            for (int j = 0; multiple != 0 && j < vector.length; j++) {
                vector[j] -= multiple * row[j];
                sizes[j] += Math.abs(multiple * row[j]);
                vector[j] = Math.abs(vector[j]) > CANCELLED * sizes[j] ? vector[j] : 0;
            }
        }
        IntStream.range(0, vector.length)
                .filter(j -> vector[j] != 0)
                .reduce((best, j) -> Math.abs(vector[j]) > Math.abs(vector[best]) ? j : best)
                .ifPresent(pivot -> {
                    basis.add(vector);
                    pivots.add(pivot);
                });
    }
}
