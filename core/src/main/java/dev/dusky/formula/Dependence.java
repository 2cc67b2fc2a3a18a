package dev.dusky.formula;

import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.SparseBasis;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Which columns are combinations of earlier ones.
 *
 * @param combinations by the position of each such column, its coefficients on the kept ones
 */
record Dependence(int[] kept, SortedMap<Integer, double[]> combinations) {
    private static final double ROUNDING = 1e-10;

    static Dependence of(List<MatrixColumn> columns) {
        Optional<SparseBasis> sparse = SparseBasis.of(columns);
        if (sparse.isEmpty()) {
            return inOrder(columns);
        }
        if (sparse.get().hasFullRank()) {
            return new Dependence(IntStream.range(0, columns.size()).toArray(), new TreeMap<>());
        }
        // Coordinates in an orthogonal basis have the columns' own lengths and angles, in far fewer rows.
        return inOrder(columns.stream()
                .map(column -> MatrixColumn.whole(sparse.get().columns().transposeTimes(column)))
                .toList());
    }

    private static Dependence inOrder(List<MatrixColumn> columns) {
        Orthogonalisation basis = Orthogonalisation.of(MatrixColumn.toArrays(columns));
        SortedMap<Integer, double[]> combinations = new TreeMap<>();
        double[][] inverse = basis.kept().length == columns.size() ? new double[0][] : basis.inverseTriangle();
        for (int j = 0; j < columns.size(); j++) {
            if (Arrays.binarySearch(basis.kept(), j) < 0) {
                combinations.put(j, regress(columns.get(j).view(), basis, inverse));
            }
        }
        return new Dependence(basis.kept(), combinations);
    }

    /** A column's coefficients on the kept ones, with exact zeros where there is only rounding error. */
    private static double[] regress(double[] column, Orthogonalisation basis, double[][] inverseTriangle) {
        double[] projections = Arrays.stream(basis.columns())
                .mapToDouble(unit -> Vectors.dot(unit, column) / column.length)
                .toArray();
        double size = Math.sqrt(Vectors.dot(projections, projections));
        // A row of the inverse triangle bounds how far an error in the projections moves its coefficient.
        return Arrays.stream(inverseTriangle)
                .mapToDouble(row -> {
                    double coefficient = Vectors.dot(row, projections);
                    return Math.abs(coefficient) > ROUNDING * size * Math.sqrt(Vectors.dot(row, row)) ? coefficient : 0;
                })
                .toArray();
    }
}
