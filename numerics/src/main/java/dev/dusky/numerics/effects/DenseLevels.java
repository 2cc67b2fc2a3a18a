package dev.dusky.numerics.effects;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.designs.Places;
import dev.dusky.numerics.linear.DenseRoot;
import dev.dusky.numerics.linear.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Any kernel, as a dense matrix for each group. Its root is kept, and its inverse is never formed. */
final class DenseLevels implements LevelCorrelation {
    /** Added to the diagonal, so that a smooth kernel keeps a root in spite of rounding. */
    private static final double RIDGE = 1e-10;

    /** Smaller numbers count for nothing, and their products would be subnormal, which is slow. */
    private static final double NEGLIGIBLE = 1e-30;

    /** By group. */
    final List<DenseRoot> roots = new ArrayList<>();

    private final KernelCovariance covariance;
    private final Places places;
    private final double[] shape;

    /** By parameter and level, the derivatives of its correlations with the earlier levels of its group. */
    private final double[][][] slopes;

    private DenseLevels(KernelCovariance covariance, double[] shape) {
        this.covariance = covariance;
        this.shape = shape;
        places = covariance.places();
        slopes = new double[shape.length][places.levelCount()][];
    }

    static @Nullable DenseLevels of(KernelCovariance covariance, double[] shape, Workers workers) {
        DenseLevels levels = new DenseLevels(covariance, shape);
        int[] starts = covariance.places().starts();
        for (int group = 0; group + 1 < starts.length; group++) {
            int first = starts[group];
            double[][] triangle = new double[starts[group + 1] - first][];
            workers.forRows(triangle.length * triangle.length)
                    .run(triangle.length, i -> triangle[i] = levels.fill(first, i, triangle.length));
            DenseRoot root = DenseRoot.of(triangle, workers);
            if (root == null) {
                return null;
            }
            levels.roots.add(root);
        }
        return levels;
    }

    private double[] fill(int first, int i, int size) {
        double[] row = new double[size];
        double[] gradient = new double[shape.length];
        for (double[][] slope : slopes) {
            slope[first + i] = new double[i];
        }
        for (int j = 0; j < i; j++) {
            double distance = places.distance(first + j, places.coordinates()[first + i]);
            double correlation = covariance.kernel().correlation(shape, distance, gradient);
            row[j] = Math.abs(correlation) < NEGLIGIBLE ? 0 : correlation;
            for (int p = 0; p < gradient.length; p++) {
                slopes[p][first + i][j] = Math.abs(gradient[p]) < NEGLIGIBLE ? 0 : gradient[p];
            }
        }
        row[i] = 1 + RIDGE;
        return row;
    }

    /** The derivative in the shape of a function whose derivative in a group's K has this upper triangle. */
    double[] chain(int group, double[][] derivative) {
        double[] gradient = new double[shape.length];
        for (int p = 0; p < gradient.length; p++) {
            for (int i = 0; i < derivative.length; i++) {
                double[] slope = slopes[p][places.starts()[group] + i];
                for (int j = 0; j < i; j++) {
                    gradient[p] += 2 * slope[j] * derivative[j][i];
                }
            }
        }
        return gradient;
    }

    @Override
    public double[] precisionTimes(double[] vector) {
        return inGroups(vector, (group, part) -> roots.get(group).solve(part));
    }

    @Override
    public double[] times(double[] vector) {
        return inGroups(
                vector, (group, part) -> roots.get(group).times(roots.get(group).transposeTimes(part)));
    }

    @Override
    public double[] derivativeTimes(int parameter, double[] vector) {
        return inGroups(vector, (group, part) -> {
            double[] product = new double[part.length];
            for (int i = 0; i < part.length; i++) {
                double[] slope = slopes[parameter][places.starts()[group] + i];
                product[i] = Vectors.dot(slope, part);
                Vectors.add(product, part[i], slope, i);
            }
            return product;
        });
    }

    @Override
    public double[] correlate(double[] standard) {
        return inGroups(standard, (group, part) -> roots.get(group).times(part));
    }

    @Override
    public Regression regress(int group, double[] place) {
        int first = places.starts()[group];
        int found = places.find(group, place);
        if (found >= 0) {
            return new Regression(first, roots.get(group).row(found - first), 0);
        }
        double[] weights = roots.get(group)
                .standardise(IntStream.range(first, places.starts()[group + 1])
                        .mapToDouble(level -> covariance.correlation(shape, places.distance(level, place)))
                        .toArray());
        return new Regression(first, weights, Math.max(0, 1 - Vectors.dot(weights, weights)));
    }

    @Override
    public double[] toBasis(double[] vector) {
        return inGroups(vector, (group, part) -> roots.get(group).standardise(part));
    }

    private double[] inGroups(double[] vector, BiFunction<Integer, double[], double[]> operation) {
        double[] mapped = new double[vector.length];
        for (int group = 0; group < roots.size(); group++) {
            int first = places.starts()[group];
            double[] part = operation.apply(group, Arrays.copyOfRange(vector, first, places.starts()[group + 1]));
            System.arraycopy(part, 0, mapped, first, part.length);
        }
        return mapped;
    }
}
