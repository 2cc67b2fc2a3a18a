package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.Buckets;
import dev.dusky.internal.Orthogonalisation;
import dev.dusky.internal.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The fixed-effects columns that can be estimated, and the recipe that makes them from other data. */
public final class FixedPart {
    private final Source source;
    private final Map<String, double[]> learned;
    private final ModelMatrix matrix;
    private final int[] kept;
    final List<String> names;
    final List<String> dropped;
    final double[][] columns;

    FixedPart(
            Formula formula,
            Frame frame,
            Map<String, double[]> learned,
            boolean absorbsIntercept,
            Optional<Column> strata) {
        this.source = formula.source;
        this.learned = learned;
        // A model that absorbs the intercept is coded as if it had one.
        matrix = frame.matrix(new Terms(formula.fixed.intercept() || absorbsIntercept, formula.fixed.terms()));
        ModelMatrix.Columns all = matrix.encode(frame.rowCount(), frame::variable);
        double[][] varying = Vectors.copy(all.array());
        if (absorbsIntercept && strata.isPresent()) {
            Buckets rows =
                    Buckets.of(strata.get().codes(), strata.get().levels().size());
            Arrays.stream(varying).skip(1).forEach(column -> removeStrata(column, rows));
        }
        int[] independent = Orthogonalisation.of(varying).kept();
        dropped = IntStream.range(0, all.names().size())
                .filter(j -> Arrays.binarySearch(independent, j) < 0)
                .mapToObj(all.names()::get)
                .toList();
        kept = Arrays.copyOfRange(independent, absorbsIntercept ? 1 : 0, independent.length);
        names = Arrays.stream(kept).mapToObj(all.names()::get).toList();
        columns = keep(all);
    }

    double[][] encode(Table data) {
        return keep(matrix.encode(data.rowCount(), new Evaluator(source, data, new HashMap<>(learned))::variable));
    }

    private double[][] keep(ModelMatrix.Columns all) {
        return Arrays.stream(kept).mapToObj(all.values()::get).toArray(double[][]::new);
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
