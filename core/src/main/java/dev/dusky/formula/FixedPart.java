package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.design.FixedTerm;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.MatrixColumn;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The fixed-effects columns that can be estimated, and how the others depend on them. */
final class FixedPart {

    final List<String> names;
    final List<FixedTerm> terms;
    final List<MatrixColumn> columns;
    /** Each dropped column as a combination of the kept ones and then a constant. */
    final Map<String, double[]> aliases = new LinkedHashMap<>();

    /** The silent rows say nothing of these effects, as a hurdle's zeros say nothing of the mean's. */
    FixedPart(ModelMatrix.Columns all, boolean absorbsIntercept, Optional<Column> strata, BitSet silentRows) {
        Optional<Buckets> rows = strata.filter(column -> absorbsIntercept)
                .map(column -> Buckets.of(column.codes(), column.levels().size()));
        List<MatrixColumn> varying = rows.isEmpty() && silentRows.isEmpty()
                ? all.values()
                : IntStream.range(0, all.names().size())
                        .mapToObj(j -> {
                            double[] column = all.values().get(j).toArray();
                            silentRows.stream().forEach(row -> column[row] = 0);
                            rows.filter(buckets -> j > 0).ifPresent(buckets -> removeStrata(column, buckets));
                            return MatrixColumn.packed(column);
                        })
                        .toList();
        Dependence dependence = Dependence.of(varying);
        int absorbed = absorbsIntercept ? 1 : 0;
        names = Arrays.stream(dependence.kept())
                .skip(absorbed)
                .mapToObj(all.names()::get)
                .toList();
        columns = Arrays.stream(dependence.kept())
                .skip(absorbed)
                .mapToObj(all.values()::get)
                .toList();
        Set<String> kept = new HashSet<>(names);
        terms = all.terms().stream()
                .map(term -> new FixedTerm(
                        term.variables(),
                        term.coefficients().stream().filter(kept::contains).toList()))
                .toList();
        dependence.combinations().forEach((j, coefficients) -> {
            double[] combination = Arrays.copyOfRange(coefficients, absorbed, coefficients.length + 1);
            if (rows.isPresent()) {
                // Each stratum has a constant of its own; the one recorded is the first's.
                int row = rows.get().bucket(0)[0];
                combination[columns.size()] = all.values().get(j).at(row)
                        - IntStream.range(0, columns.size())
                                .mapToDouble(
                                        k -> combination[k] * columns.get(k).at(row))
                                .sum();
            } else if (absorbsIntercept) {
                combination[columns.size()] = coefficients[0];
            }
            aliases.put(all.names().get(j), combination);
        });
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
