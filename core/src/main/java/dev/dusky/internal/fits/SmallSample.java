package dev.dusky.internal.fits;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.DegreesOfFreedom;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * How much the covariance Phi of the fixed effects would vary with the estimated variances.
 *
 * @param fixed Phi, without any adjustment
 * @param derivatives of Phi, along directions in which the variances' estimates are uncorrelated with variance 1
 * @param kenwardRoger whether the fit's standard errors are the adjusted ones, and its F tests are to be scaled
 */
public record SmallSample(InnerCovariance fixed, List<double[][]> derivatives, boolean kenwardRoger)
        implements DegreesOfFreedom {
    /** No table has so many rows: more than this is rounding error in a derivative that is zero. */
    private static final double MOST_FREEDOM = 1e10;

    /** One that is computed when it is first asked. */
    public record Deferred(Supplier<SmallSample> source) implements DegreesOfFreedom {
        @Override
        public double of(double... contrast) {
            return source.get().of(contrast);
        }
    }

    /** The F distribution that a multiple of a Wald statistic over its degrees of freedom is taken to have. */
    public record ScaledF(double multiple, double denominator) {}

    public static Optional<SmallSample> of(Fit fit) {
        return fit.capability(DegreesOfFreedom.class)
                .map(freedom -> freedom instanceof Deferred deferred ? deferred.source.get() : freedom)
                .filter(SmallSample.class::isInstance)
                .map(SmallSample.class::cast);
    }

    /**
     * Satterthwaite's: twice the squared variance of the contrast over the variance of its estimate. Weights before
     * those of the mean's coefficients are a dispersion formula's, which has no degrees of freedom.
     */
    @Override
    public double of(double... weights) {
        int count = fixed.covariance().length;
        if (weights.length < count || (weights.length > count && weights.length != fixed.toReported().length)) {
            throw new InputException(
                    Code.SETTING,
                    "A contrast needs " + count + " weights, one for each fixed effect, not " + weights.length + ".");
        }
        int further = weights.length - count;
        double[] contrast = inner(Arrays.copyOfRange(weights, further, weights.length));
        double variance = form(contrast, fixed.covariance(), contrast);
        if (!(variance > 0) || Arrays.stream(weights, 0, further).anyMatch(weight -> weight != 0)) {
            return Double.POSITIVE_INFINITY;
        }
        double freedom = 2
                / derivatives.stream()
                        .mapToDouble(derivative -> Math.pow(form(contrast, derivative, contrast) / variance, 2))
                        .sum();
        return freedom > MOST_FREEDOM ? Double.POSITIVE_INFINITY : freedom;
    }

    /** Kenward and Roger (1997), section 4, for some contrasts of the mean's coefficients; NaN if no F matches. */
    public ScaledF test(double[][] weights) {
        int l = weights.length;
        // In a basis of uncorrelated contrasts with variance 1, the matrix Theta is the identity.
        List<double[]> basis = new ArrayList<>();
        for (double[] row : weights) {
            double[] contrast = inner(row);
            basis.forEach(earlier -> Vectors.add(contrast, -form(earlier, fixed.covariance(), contrast), earlier));
            Vectors.scale(contrast, 1 / Math.sqrt(form(contrast, fixed.covariance(), contrast)));
            basis.add(contrast);
        }
        double a1 = 0;
        double a2 = 0;
        for (double[][] derivative : derivatives) {
            double trace = 0;
            for (double[] contrast : basis) {
                double[] image = times(derivative, contrast);
                trace += Vectors.dot(contrast, image);
                a2 += basis.stream()
                        .mapToDouble(other -> Math.pow(Vectors.dot(other, image), 2))
                        .sum();
            }
            a1 += trace * trace;
        }
        if (a2 == 0) {
            return new ScaledF(1, Double.POSITIVE_INFINITY);
        }
        // The method is made to give two exact tests: that of a balanced design, and Hotelling's. Near 2 degrees of
        // freedom its general formula is 0 / 0, and only they are known.
        if (Math.abs(a1 / (l * a2) - 1) < 1e-6) {
            return new ScaledF(1, 2 * l / a2);
        }
        if (Math.abs(a1 * (l + 1) / (2 * a2) - 1) < 1e-4) {
            double freedom = l * (l + 1) / a2;
            return new ScaledF((freedom - l + 1) / freedom, freedom - l + 1);
        }
        if (a2 > 0.9 * l) {
            return new ScaledF(Double.NaN, Double.NaN);
        }
        double b = (a1 + 6 * a2) / (2 * l);
        double g = ((l + 1) * a1 - (l + 4) * a2) / ((l + 2) * a2);
        double shared = 3 * l + 2 * (1 - g);
        double rho = Math.pow((1 - a2 / l) / (1 - (l - g) / shared * b), 2)
                * (1 + g / shared * b)
                / (1 - (l + 2 - g) / shared * b)
                / l;
        double m = 4 + (l + 2) / (l * rho - 1);
        return new ScaledF(m * (1 - a2 / l) / (m - 2), m);
    }

    /** The mean's coefficients come last as reported, and first inside. */
    private double[] inner(double[] weights) {
        double[][] toReported = fixed.toReported();
        double[] contrast = new double[weights.length];
        for (int j = 0; j < weights.length; j++) {
            if (weights[j] != 0) {
                Vectors.add(contrast, weights[j], toReported[toReported.length - weights.length + j]);
            }
        }
        return contrast;
    }

    private static double form(double[] left, double[][] matrix, double[] right) {
        return Vectors.form(left, matrix, right);
    }

    private static double[] times(double[][] matrix, double[] vector) {
        return Arrays.stream(matrix)
                .mapToDouble(row -> Vectors.dot(row, vector))
                .toArray();
    }
}
