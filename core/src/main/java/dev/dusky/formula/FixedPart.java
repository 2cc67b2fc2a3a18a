package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.design.FixedTerm;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The fixed-effects columns that can be estimated, and how the others depend on them. */
final class FixedPart {
    private static final double ROUNDING = 1e-10;

    final List<String> names;
    final List<FixedTerm> terms;
    final double[][] columns;
    /** Each dropped column as a combination of the kept ones and then a constant. */
    final Map<String, double[]> aliases = new LinkedHashMap<>();

    /** The silent rows say nothing of these effects, as a hurdle's zeros say nothing of the mean's. */
    FixedPart(ModelMatrix.Columns all, boolean absorbsIntercept, Optional<Column> strata, BitSet silentRows) {
        Optional<Buckets> rows = strata.filter(column -> absorbsIntercept)
                .map(column -> Buckets.of(column.codes(), column.levels().size()));
        IntFunction<double[]> varying = j -> {
            double[] column = all.values().get(j).clone();
            silentRows.stream().forEach(row -> column[row] = 0);
            rows.filter(buckets -> j > 0).ifPresent(buckets -> removeStrata(column, buckets));
            return column;
        };
        Orthogonalisation basis = Orthogonalisation.of(
                IntStream.range(0, all.names().size()).mapToObj(varying).toArray(double[][]::new));
        int absorbed = absorbsIntercept ? 1 : 0;
        names = Arrays.stream(basis.kept())
                .skip(absorbed)
                .mapToObj(all.names()::get)
                .toList();
        columns = Arrays.stream(basis.kept())
                .skip(absorbed)
                .mapToObj(all.values()::get)
                .toArray(double[][]::new);
        terms = all.terms().stream()
                .map(term -> new FixedTerm(
                        term.variables(),
                        term.coefficients().stream().filter(names::contains).toList()))
                .toList();
        int[] dropped = IntStream.range(0, all.names().size())
                .filter(j -> Arrays.binarySearch(basis.kept(), j) < 0)
                .toArray();
        double[][] inverse = dropped.length == 0 ? new double[0][] : basis.inverseTriangle();
        for (int j : dropped) {
            double[] coefficients = regress(varying.apply(j), basis, inverse);
            double[] combination = Arrays.copyOfRange(coefficients, absorbed, coefficients.length + 1);
            if (rows.isPresent()) {
                // Each stratum has a constant of its own; the one recorded is the first's.
                int row = rows.get().bucket(0)[0];
                combination[columns.length] = all.values().get(j)[row]
                        - IntStream.range(0, columns.length)
                                .mapToDouble(k -> combination[k] * columns[k][row])
                                .sum();
            } else if (absorbsIntercept) {
                combination[columns.length] = coefficients[0];
            }
            aliases.put(all.names().get(j), combination);
        }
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

    /** Each stratum absorbs a constant, so only differences within strata can be estimated. */
    private static void removeStrata(double[] column, Buckets rows) {
        for (int stratum = 0; stratum < rows.count(); stratum++) {
            int[] members = rows.bucket(stratum);
            double first = column[members[0]];
            for (int row : members) {
                column[row] -= first;
            }
        }
    }
}
