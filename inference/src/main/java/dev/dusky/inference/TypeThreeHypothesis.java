package dev.dusky.inference;

import dev.dusky.formula.TermSpans;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The type III hypothesis of a term, by Goodnight's (1980) definition in the model with a parameter for every level:
 * the estimable functions of that term and of those that contain it, at right angles to the functions of the containing
 * ones alone. It depends on no coding. With no empty cell it tests the term's coefficients under sum contrasts.
 */
final class TypeThreeHypothesis implements Hypothesis {
    private final double[][] rows;
    private final int thresholdCount;

    /**
     * A function a'b of the coefficients b gives the parameter whose column is X v the weight a'v.
     *
     * @param cells the v of each term
     */
    TypeThreeHypothesis(
            TermSpans spans, List<List<double[]>> cells, int term, int thresholdCount, int coefficientCount) {
        this.thresholdCount = thresholdCount;
        List<double[]> excluded = new ArrayList<>(spans.intercept());
        List<double[]> containing = new ArrayList<>();
        IntStream.range(0, spans.termCount())
                .filter(other -> other != term)
                .forEach(other -> (spans.refines(other, term) ? containing : excluded).addAll(cells.get(other)));
        double[][] ofContaining = complement(
                Stream.concat(excluded.stream(), cells.get(term).stream()).toList(), coefficientCount);
        for (double[] function : ofContaining) {
            double[] normal = new double[coefficientCount];
            containing.forEach(column -> Vectors.add(normal, Vectors.dot(column, function), column));
            excluded.add(normal);
        }
        rows = complement(excluded, coefficientCount);
    }

    @Override
    public int freedom() {
        return rows.length;
    }

    @Override
    public Optional<double[][]> contrasts(double[][] root) {
        double[][] padded = new double[rows.length][root.length];
        IntStream.range(0, rows.length)
                .forEach(i -> System.arraycopy(rows[i], 0, padded[i], thresholdCount, rows[i].length));
        double[][] inverse =
                Orthogonalisation.of(Matrices.multiply(padded, root)).inverseTriangle();
        if (inverse.length < rows.length) {
            return Optional.empty();
        }
        double[][] contrasts = Matrices.multiply(Matrices.transpose(inverse), padded);
        // Orthogonal columns have mean square one, not length one.
        Stream.of(contrasts).forEach(contrast -> Vectors.scale(contrast, 1 / Math.sqrt(root[0].length)));
        return Optional.of(contrasts);
    }

    /** A basis of all that is at right angles to some vectors. */
    private static double[][] complement(List<double[]> vectors, int size) {
        Orthogonalisation basis = Orthogonalisation.of(
                Stream.concat(vectors.stream().map(double[]::clone), Stream.of(Matrices.identity(size)))
                        .toArray(double[][]::new));
        return IntStream.range(0, basis.kept().length)
                .filter(j -> basis.kept()[j] >= vectors.size())
                .mapToObj(j -> basis.columns()[j])
                .toArray(double[][]::new);
    }
}
