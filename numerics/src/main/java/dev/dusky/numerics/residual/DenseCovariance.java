package dev.dusky.numerics.residual;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.residual.ResidualShape;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A covariance that links all of a group's rows. It is factored with the rows reversed, so that the pivots, which are
 * taken from the last, follow the order of time.
 */
final class DenseCovariance implements GroupCovariance {
    /** Up to this order a product with the inverse is faster than two triangular solves. */
    private static final int SMALL = 32;

    /** That product loses digits as the innovations shrink, which the solves do not. */
    private static final double WELL_CONDITIONED = 1e-3;

    /** Lower triangles, as are the derivatives. */
    private final double[][] covariance;

    private final double[][][] derivatives;
    private final double[][] reversed;
    private final DenseCholesky cholesky;
    private final Supplier<double[][]> inverse;

    /** The inverse in the order of time, by rows, where solves use it; otherwise empty. */
    private double[] smallInverse = {};

    private DenseCovariance(
            ResidualShape.Covariances shape, int parameters, double[][] places, ResidualModel model, Workers workers) {
        int size = places.length;
        covariance = triangle(size);
        reversed = triangle(size);
        derivatives = new double[parameters][][];
        Arrays.setAll(derivatives, j -> triangle(size));
        workers.forRows(size * size).run(size, i -> {
            double[] gradient = new double[parameters];
            for (int j = 0; j <= i; j++) {
                double multiple = i == j ? 1 + model.nugget() : 1;
                covariance[i][j] =
                        multiple * shape.between(places[i], places[j], gradient) + (i == j ? model.floor() : 0);
                reversed[size - 1 - j][size - 1 - i] = covariance[i][j];
                for (int k = 0; k < parameters; k++) {
                    derivatives[k][i][j] = multiple * gradient[k];
                }
            }
        });
        cholesky = new DenseCholesky(reversed, workers);
        inverse = new Lazy<>(cholesky::inverse);
    }

    /** Null unless it is positive definite. */
    static @Nullable DenseCovariance of(
            ResidualShape.Covariances shape, int parameters, double[][] places, ResidualModel model, Workers workers) {
        DenseCovariance dense = new DenseCovariance(shape, parameters, places, model, workers);
        if (dense.cholesky.factor() >= 0) {
            return null;
        }
        int size = places.length;
        if (size <= SMALL && dense.leastInnovation() > WELL_CONDITIONED) {
            dense.smallInverse = new double[size * size];
            double[][] inverse = dense.inverse.get();
            for (int at = 0; at < size * size; at++) {
                dense.smallInverse[at] = inverse[size - 1 - at / size][size - 1 - at % size];
            }
        }
        return dense;
    }

    @Override
    public double logDeterminant() {
        return cholesky.logDeterminant();
    }

    @Override
    public double variance(int row) {
        return covariance[row][row];
    }

    @Override
    public double[] solve(double[] vector) {
        if (smallInverse.length == 0) {
            return reverse(cholesky.solve(reverse(vector)));
        }
        double[] product = new double[vector.length];
        for (int i = 0, at = 0; i < vector.length; i++) {
            double sum = 0;
            for (double value : vector) {
                sum += smallInverse[at++] * value;
            }
            product[i] = sum;
        }
        return product;
    }

    @Override
    public double[] times(double[] vector) {
        return times(covariance, vector);
    }

    @Override
    public double[] normalise(double[] vector) {
        return reverse(cholesky.standardise(reverse(vector)));
    }

    @Override
    public double[] correlate(double[] vector) {
        double[] product = new double[vector.length];
        for (int i = 0; i < vector.length; i++) {
            Vectors.add(product, vector[vector.length - 1 - i], reversed[i], i + 1);
        }
        return reverse(product);
    }

    @Override
    public double precision(int later, int earlier) {
        return inverse.get()[covariance.length - 1 - earlier][covariance.length - 1 - later];
    }

    @Override
    public UnaryOperator<double[]> derivative(double[] direction) {
        double[][] sum = triangle(covariance.length);
        for (int k = 0; k < direction.length; k++) {
            for (int i = 0; direction[k] != 0 && i < sum.length; i++) {
                Vectors.add(sum[i], direction[k], derivatives[k][i]);
            }
        }
        return vector -> times(sum, vector);
    }

    @Override
    public double leastInnovation() {
        int last = covariance.length - 1;
        return IntStream.rangeClosed(0, last)
                .mapToDouble(i -> Math.pow(reversed[last - i][last - i], 2) / covariance[i][i])
                .min()
                .orElse(1);
    }

    @Override
    public Moments moments() {
        return new Sums();
    }

    /** With B the inverse of C, a derivative is trace(dC (B S B - count B)) / 2. */
    private final class Sums implements Moments {
        private final double[][] ofScores = triangle(covariance.length);
        private double @Nullable [][] entries;

        @Override
        public void add(double[] residuals, double[] scores) {
            for (int i = 0; i < scores.length; i++) {
                Vectors.add(ofScores[i], scores[i], scores);
            }
        }

        @Override
        public void add(int later, int earlier, double moment) {
            entries = entries == null ? new double[covariance.length][covariance.length] : entries;
            entries[later][earlier] += moment;
            entries[earlier][later] = entries[later][earlier];
        }

        @Override
        public double[] gradient(double count) {
            double[][] halfway = entries == null
                    ? null
                    : Matrices.transpose(Arrays.stream(entries)
                            .map(DenseCovariance.this::solve)
                            .toArray(double[][]::new));
            double[][] precision = inverse.get();
            int last = covariance.length - 1;
            double[] gradient = new double[derivatives.length];
            for (int i = 0; i <= last; i++) {
                double[] weights = ofScores[i];
                if (halfway != null) {
                    Vectors.add(weights, 1, solve(halfway[i]));
                }
                for (int j = 0; j <= i; j++) {
                    weights[j] -= count * precision[last - i][last - j];
                }
                weights[i] /= 2;
                for (int k = 0; k < gradient.length; k++) {
                    gradient[k] += Vectors.dot(weights, derivatives[k][i]);
                }
            }
            return gradient;
        }
    }

    private static double[] times(double[][] lower, double[] vector) {
        double[] product = new double[vector.length];
        for (int i = 0; i < vector.length; i++) {
            product[i] = Vectors.dot(lower[i], vector);
            Vectors.add(product, vector[i], lower[i], i);
        }
        return product;
    }

    private static double[][] triangle(int size) {
        double[][] rows = new double[size][];
        for (int i = 0; i < size; i++) {
            rows[i] = new double[i + 1];
        }
        return rows;
    }

    private static double[] reverse(double[] vector) {
        for (int i = 0, j = vector.length - 1; i < j; i++, j--) {
            double kept = vector[i];
            vector[i] = vector[j];
            vector[j] = kept;
        }
        return vector;
    }
}
