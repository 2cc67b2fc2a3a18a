package dev.dusky.numerics.residual;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.residual.ResidualShape;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Differences;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Finds the parameters at which a residual structure gives some wanted numbers, by least squares. */
public record ShapeMatch(double[] parameters, double misfit) {
    /** A misfit below this, beside numbers of order 1, is the search's own error. */
    private static final double MATCHED = 1e-6;

    private static final int STARTS = 6;
    private static final int MOST_STEPS = 100;

    public boolean isExact() {
        return misfit < MATCHED;
    }

    /**
     * The best of some starts around the first.
     *
     * @param misses zero at a match, and of order 1 far from one
     */
    public static ShapeMatch search(ResidualShape shape, double[] first, UnaryOperator<double[]> misses) {
        SplittableRandom random = new SplittableRandom(1);
        ShapeMatch best = from(shape, first, misses, MOST_STEPS);
        for (int attempt = 1; attempt < STARTS && !best.isExact(); attempt++) {
            double reach = 0.2 * attempt;
            ShapeMatch other = from(
                    shape,
                    Arrays.stream(first)
                            .map(value -> value + Math.max(1, Math.abs(value)) * random.nextDouble(-reach, reach))
                            .toArray(),
                    misses,
                    MOST_STEPS);
            best = other.misfit < best.misfit ? other : best;
        }
        return best;
    }

    /**
     * Levenberg's method, which unlike the libraries' takes any number of misses and points where they are undefined.
     */
    public static ShapeMatch from(ResidualShape shape, double[] start, UnaryOperator<double[]> misses, int steps) {
        ShapeMatch best = at(shape, start, misses);
        double damping = 1e-3;
        for (int step = 0; step < steps && best.misfit > 1e-12 && damping < 1e8; step++) {
            double[][] jacobian = Differences.jacobian(misses, best.parameters);
            double[][] normal = Matrices.outer(jacobian, jacobian);
            double[] side = Matrices.multiply(jacobian, misses.apply(best.parameters));
            ShapeMatch before = best;
            while (!(best.misfit < before.misfit) && damping < 1e8) {
                double[][] damped = Vectors.copy(normal);
                for (int j = 0; j < damped.length; j++) {
                    damped[j][j] += damping / Math.max(1, Math.pow(before.parameters[j], 2));
                }
                DenseCholesky cholesky = DenseCholesky.of(damped);
                ShapeMatch next = cholesky == null
                        ? before
                        : at(shape, Vectors.sum(before.parameters, -1, cholesky.solve(side.clone())), misses);
                best = next.misfit < before.misfit ? next : before;
                damping *= next.misfit < before.misfit ? 0.1 : 10;
            }
        }
        return best;
    }

    private static ShapeMatch at(ResidualShape shape, double[] point, UnaryOperator<double[]> misses) {
        double[] bounded = IntStream.range(0, point.length)
                .mapToDouble(j -> Math.max(point[j], shape.parameters().get(j).lowerBound()))
                .toArray();
        double[] values = misses.apply(bounded);
        double misfit = Math.sqrt(Vectors.dot(values, values));
        return new ShapeMatch(bounded, Double.isNaN(misfit) ? Double.POSITIVE_INFINITY : misfit);
    }
}
