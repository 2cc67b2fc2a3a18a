package dev.dusky.numerics.screen;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.WorkingModel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * One principal axis of a term's covariance, taken as a scalar effect for each level of a working model.
 *
 * @param direction a unit vector over the whitened coefficients
 * @param information each level's z'Bz
 * @param columns the columns of X that are compared within and between the levels
 * @param cross for each of those, each level's z'Bx
 */
record Axis(
        TermBlock term, double[] direction, double variance, double[] information, int[] columns, double[][] cross) {
    /** The work grows with the square of the columns, and those that vary mostly within levels make no conflict. */
    private static final int MOST_COLUMNS = 24;

    static Axis of(WorkingModel model, int t, double[] direction, double variance) {
        TermBlock term = model.workspace.random.terms().get(t);
        double[] information = model.workspace.pattern.levelForms(model.matrix, t, direction);
        IntFunction<double[]> cross = j -> along(term, direction, model.cross[j].view());
        int[] columns = IntStream.range(0, model.cross.length).toArray();
        if (columns.length > MOST_COLUMNS) {
            double[] between = new double[columns.length];
            for (int j = 0; j < columns.length; j++) {
                double[] sums = cross.apply(j);
                double share = Vectors.dot(sums, means(sums, information)) / model.fixedCurvature[j][j];
                between[j] = j == 0 ? 1 : share < 1 - 1e-9 ? share : 0;
            }
            columns = Arrays.stream(columns)
                    .boxed()
                    .sorted(Comparator.comparingDouble(j -> -between[j]))
                    .limit(MOST_COLUMNS)
                    .mapToInt(j -> j)
                    .toArray();
        }
        return new Axis(
                term,
                direction,
                variance,
                information,
                columns,
                Arrays.stream(columns).mapToObj(cross).toArray(double[][]::new));
    }

    /** Each level's part, along this axis, of a vector over all effects. */
    double[] along(double[] effects) {
        return along(term, direction, effects);
    }

    /** The vector over all effects that has these values along this axis. */
    double[] spread(double[] values, int effectCount) {
        double[] effects = new double[effectCount];
        for (int level = 0; level < values.length; level++) {
            for (int c = 0; c < direction.length; c++) {
                effects[term.offset + level * term.width + c] = values[level] * direction[c];
            }
        }
        return effects;
    }

    /** X'BX among the columns. */
    double[][] fixedCurvature(WorkingModel model) {
        return Matrices.select(model.fixedCurvature, columns);
    }

    /** Each level's sum over its weight; zero if it has none. */
    static double[] means(double[] sums, double[] information) {
        double[] means = new double[sums.length];
        for (int level = 0; level < means.length; level++) {
            means[level] = information[level] > 0 ? sums[level] / information[level] : 0;
        }
        return means;
    }

    private static double[] along(TermBlock term, double[] direction, double[] effects) {
        double[] values = new double[term.levelCount];
        for (int c = 0; c < direction.length; c++) {
            for (int level = 0; level < values.length; level++) {
                values[level] += direction[c] * effects[term.offset + level * term.width + c];
            }
        }
        return values;
    }
}
