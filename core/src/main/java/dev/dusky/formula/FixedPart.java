package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.design.FixedTerm;
import dev.dusky.internal.Buckets;
import dev.dusky.internal.Orthogonalisation;
import dev.dusky.internal.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The fixed-effects columns that can be estimated, and how the others depend on them. */
final class FixedPart {
    final List<String> names;
    final List<FixedTerm> terms;
    final double[][] columns;
    /** Each dropped column as a combination of the kept ones and then a constant. */
    final Map<String, double[]> aliases = new LinkedHashMap<>();

    FixedPart(ModelMatrix.Columns all, boolean absorbsIntercept, Optional<Column> strata) {
        double[][] varying = Vectors.copy(all.array());
        if (absorbsIntercept && strata.isPresent()) {
            Buckets rows =
                    Buckets.of(strata.get().codes(), strata.get().levels().size());
            Arrays.stream(varying).skip(1).forEach(column -> removeStrata(column, rows));
        }
        Orthogonalisation basis = Orthogonalisation.of(varying);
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
        for (int j = 0; j < varying.length; j++) {
            if (Arrays.binarySearch(basis.kept(), j) < 0) {
                double[] dropped = all.values().get(j);
                double[] projections = Arrays.stream(basis.columns())
                        .mapToDouble(column -> Vectors.dot(column, dropped) / dropped.length)
                        .toArray();
                double[] coefficients = Arrays.stream(basis.inverseTriangle())
                        .mapToDouble(row -> Vectors.dot(row, projections))
                        .toArray();
                double[] combination = Arrays.copyOfRange(coefficients, absorbed, coefficients.length + 1);
                combination[columns.length] = absorbsIntercept ? coefficients[0] : 0;
                aliases.put(all.names().get(j), combination);
            }
        }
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
