package dev.dusky.numerics.residual;

import dev.dusky.internal.residual.ResidualShape;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The covariance of a Markov series, e[t] = phi[t] e[t - 1] + an innovation of variance v[t]. With A the identity less
 * the phis below its diagonal, C = inverse(A) V inverse(A'), and every product takes linear time.
 */
final class ChainCovariance implements GroupCovariance {
    private final double variance;
    private final double[] phi;
    private final double[] innovations;

    /** The derivatives of those two, by parameter and then row. */
    private final double[][] ofPhi;

    private final double[][] ofInnovations;

    private ChainCovariance(ResidualShape.Covariances shape, int parameters, double[][] places, double floor) {
        double[] ofVariance = new double[parameters];
        variance = shape.between(places[0], places[0], ofVariance) + floor;
        phi = new double[places.length];
        innovations = new double[places.length];
        ofPhi = new double[parameters][places.length];
        ofInnovations = new double[parameters][places.length];
        double[] ofCovariance = new double[parameters];
        for (int t = 0; t < places.length; t++) {
            phi[t] = t == 0 ? 0 : shape.between(places[t], places[t - 1], ofCovariance) / variance;
            innovations[t] = variance * (1 - phi[t]) * (1 + phi[t]);
            for (int k = 0; k < parameters; k++) {
                ofPhi[k][t] = (ofCovariance[k] - phi[t] * ofVariance[k]) / variance;
                ofInnovations[k][t] = ofVariance[k] * innovations[t] / variance - 2 * variance * phi[t] * ofPhi[k][t];
            }
        }
    }

    /** Null unless it is positive definite. */
    static @Nullable ChainCovariance of(
            ResidualShape.Covariances shape, int parameters, double[][] places, double floor) {
        ChainCovariance chain = new ChainCovariance(shape, parameters, places, floor);
        return Arrays.stream(chain.innovations).allMatch(innovation -> innovation > 0 && Double.isFinite(innovation))
                ? chain
                : null;
    }

    @Override
    public double logDeterminant() {
        return Arrays.stream(innovations).map(Math::log).sum();
    }

    @Override
    public double variance(int row) {
        return variance;
    }

    @Override
    public double[] solve(double[] vector) {
        for (int t = vector.length - 1; t >= 0; t--) {
            vector[t] = (vector[t] - (t > 0 ? phi[t] * vector[t - 1] : 0)) / innovations[t];
        }
        for (int t = 1; t < vector.length; t++) {
            vector[t - 1] -= phi[t] * vector[t];
        }
        return vector;
    }

    @Override
    public double[] times(double[] vector) {
        return forward(timesInnovations(backward(vector)));
    }

    @Override
    public double[] normalise(double[] vector) {
        for (int t = vector.length - 1; t >= 0; t--) {
            vector[t] = (vector[t] - (t > 0 ? phi[t] * vector[t - 1] : 0)) / Math.sqrt(innovations[t]);
        }
        return vector;
    }

    @Override
    public double[] correlate(double[] vector) {
        Arrays.setAll(vector, t -> vector[t] * Math.sqrt(innovations[t]));
        return forward(vector);
    }

    @Override
    public double precision(int later, int earlier) {
        if (later != earlier) {
            return -phi[later] / innovations[later];
        }
        return 1 / innovations[later]
                + (later + 1 < phi.length ? phi[later + 1] * phi[later + 1] / innovations[later + 1] : 0);
    }

    /** With D = -dA and y = inverse(A') x, dC x = inverse(A) (dV y + D C x + V inverse(A') D' y). */
    @Override
    public UnaryOperator<double[]> derivative(double[] direction) {
        double[] slopes = Matrices.multiply(new double[][] {direction}, ofPhi)[0];
        double[] growths = Matrices.multiply(new double[][] {direction}, ofInnovations)[0];
        return vector -> {
            double[] y = backward(vector);
            double[] product = forward(timesInnovations(y.clone()));
            double[] sum = new double[y.length];
            for (int t = 1; t < y.length; t++) {
                sum[t - 1] = slopes[t] * y[t];
            }
            timesInnovations(backward(sum));
            for (int t = 0; t < y.length; t++) {
                sum[t] += growths[t] * y[t] + (t > 0 ? slopes[t] * product[t - 1] : 0);
            }
            return forward(sum);
        };
    }

    @Override
    public double leastInnovation() {
        return Arrays.stream(innovations).min().orElseThrow() / variance;
    }

    @Override
    public Moments moments() {
        return new Sums();
    }

    /** Each row's sums of its squared innovation and of the innovation times the residual before it. */
    private final class Sums implements Moments {
        private final double[] squares = new double[phi.length];
        private final double[] products = new double[phi.length];

        @Override
        public void add(double[] residuals, double[] scores) {
            for (int t = 0; t < residuals.length; t++) {
                double before = t > 0 ? residuals[t - 1] : 0;
                double innovation = residuals[t] - phi[t] * before;
                squares[t] += innovation * innovation;
                products[t] += innovation * before;
            }
        }

        @Override
        public void add(int later, int earlier, double moment) {
            if (later != earlier) {
                squares[later] -= 2 * phi[later] * moment;
                products[later] += moment;
                return;
            }
            squares[later] += moment;
            if (later + 1 < phi.length) {
                squares[later + 1] += phi[later + 1] * phi[later + 1] * moment;
                products[later + 1] -= phi[later + 1] * moment;
            }
        }

        @Override
        public double[] gradient(double count) {
            double[] gradient = new double[ofPhi.length];
            for (int t = 0; t < phi.length; t++) {
                double inVariance = (squares[t] / innovations[t] - count) / 2;
                for (int k = 0; k < gradient.length; k++) {
                    gradient[k] += (inVariance * ofInnovations[k][t] + products[t] * ofPhi[k][t]) / innovations[t];
                }
            }
            return gradient;
        }
    }

    private double[] forward(double[] vector) {
        for (int t = 1; t < vector.length; t++) {
            vector[t] += phi[t] * vector[t - 1];
        }
        return vector;
    }

    private double[] backward(double[] vector) {
        for (int t = vector.length - 1; t > 0; t--) {
            vector[t - 1] += phi[t] * vector[t];
        }
        return vector;
    }

    private double[] timesInnovations(double[] vector) {
        for (int t = 0; t < vector.length; t++) {
            vector[t] *= innovations[t];
        }
        return vector;
    }
}
