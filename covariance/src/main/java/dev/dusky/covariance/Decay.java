package dev.dusky.covariance;

import dev.dusky.spi.Kernel;
import dev.dusky.spi.Parameter;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;

/**
 * The correlation exp(-d / range), or exp(-(d / range)^2).
 *
 * @param shown what to report of a range
 */
record Decay(Range range, boolean squared, DoubleFunction<Map<String, Double>> shown) implements Kernel {
    @Override
    public List<Parameter> parameters() {
        return List.of(range.parameter());
    }

    @Override
    public double correlation(double[] parameters, double distance, double[] gradient) {
        double ratio = distance / range.at(parameters[0]);
        double exponent = squared ? ratio * ratio : ratio;
        double correlation = Math.exp(-exponent);
        gradient[0] = (squared ? 2 : 1) * exponent * correlation;
        return correlation;
    }

    @Override
    public boolean isMarkov() {
        return !squared && range.isOnLine();
    }

    @Override
    public List<double[]> otherStarts() {
        return range.starts().mapToObj(start -> new double[] {start}).toList();
    }

    @Override
    public Map<String, Double> report(double[] parameters) {
        return shown.apply(range.at(parameters[0]));
    }
}
