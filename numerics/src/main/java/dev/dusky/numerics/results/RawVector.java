package dev.dusky.numerics.results;

import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.RawParameters;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.FixedBasis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Takes a method's own point, and its covariance, to the scales that {@link RawParameters} documents. */
public final class RawVector {
    private final List<ParameterKey> keys = new ArrayList<>();
    private final List<Double> values = new ArrayList<>();
    private final List<double[]> gradients = new ArrayList<>();
    private final double @Nullable [][] covariance;

    /** A place past the end of the covariance is that of a parameter that was treated as known. */
    public RawVector(double @Nullable [][] covariance) {
        this.covariance = covariance;
    }

    /** Adds the fixed effects, given the derivatives of each in the method's parameters. */
    public RawVector fixedEffects(FixedBasis basis, Effects effects, IntFunction<double[]> gradient) {
        double[] fixed = Matrices.multiply(basis.toUser(), effects.fixed(basis));
        int thresholds = basis.locations().length;
        for (int j = 0; j < fixed.length; j++) {
            add(
                    j < thresholds ? basis.leadingKeys().get(j) : ParameterKey.coefficient(j - thresholds),
                    fixed[j],
                    gradient.apply(j));
        }
        return this;
    }

    /**
     * Adds the structures' parameters.
     *
     * @param first the place of theta among the method's parameters
     * @param scale multiplies the covariances that theta gives; its logarithm follows theta if it is relative
     */
    public RawVector structures(
            CovarianceParameters covariances, double[] theta, int first, double scale, boolean relative) {
        for (int j = 0; j < theta.length; j++) {
            int term = covariances.termOf(j);
            double multiple = covariances.isScale(j) ? covariances.unit(term) * Math.sqrt(scale) : 1;
            double[] gradient = new double[first + theta.length + 1];
            gradient[first + j] = multiple;
            gradient[first + theta.length] = relative && covariances.isScale(j) ? multiple * theta[j] / 2 : 0;
            add(ParameterKey.structure(term, j - covariances.first(term)), multiple * theta[j], gradient);
        }
        return this;
    }

    /** Adds a multiple of the method's parameter at a place. */
    public RawVector add(ParameterKey key, double value, int place, double multiple) {
        double[] gradient = new double[place + 1];
        gradient[place] = multiple;
        add(key, multiple * value, gradient);
        return this;
    }

    /** A fit that has run away has no finite point to keep. */
    public void addTo(FitBuilder fit) {
        double[] point = values.stream().mapToDouble(value -> value).toArray();
        double[][] inner = covariance;
        double[][] raw = inner == null
                ? null
                : Matrices.congruence(
                        gradients.stream()
                                .map(gradient -> Arrays.copyOf(gradient, inner.length))
                                .toArray(double[][]::new),
                        inner);
        if (Arrays.stream(point).allMatch(Double::isFinite)) {
            fit.rawParameters(new RawParameters(
                    keys, point, raw != null && Double.isFinite(Matrices.dot(raw, raw)) ? raw : null));
        }
    }

    private void add(ParameterKey key, double value, double[] gradient) {
        keys.add(key);
        values.add(value);
        gradients.add(gradient);
    }
}
