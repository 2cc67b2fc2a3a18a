package dev.dusky.numerics.propagation;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.mode.RowSurface;
import dev.dusky.numerics.mode.Workspace;
import java.util.Arrays;

/**
 * For each row, the normal curve exp(shift eta - precision eta^2 / 2) that stands for its density. A row whose
 * log-density curves upwards may have a negative precision.
 */
public record Sites(double[] precisions, double[] shifts) {
    /** The quadratic expansions of the rows at the workspace's latest predictor, with no negative precision. */
    static Sites at(Workspace workspace) {
        RowSurface rows = workspace.independentRows();
        double[] precisions =
                Arrays.stream(rows.weights()).map(weight -> Math.max(0, weight)).toArray();
        double[] shifts = new double[precisions.length];
        Arrays.setAll(shifts, row -> rows.score()[row] + precisions[row] * workspace.predictor(row));
        return new Sites(precisions, shifts);
    }

    /** A share of the way to others. */
    Sites towards(Sites others, double share) {
        return share == 1
                ? others
                : new Sites(between(precisions, others.precisions, share), between(shifts, others.shifts, share));
    }

    private static double[] between(double[] from, double[] to, double share) {
        return Vectors.sum(from, share, Vectors.sum(to, -1, from));
    }
}
