package dev.dusky.covariance;

import dev.dusky.spi.Kernel;
import dev.dusky.spi.Parameter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Matern's covariance s^2 x^v K_v(x) / (2^(v - 1) Gamma(v)), with x = distance / range and the smoothness v. What is
 * estimated is 2 sqrt(v) range, which hardly moves with v and becomes the range of {@link SquaredExponential} as v
 * grows
 * (Handcock and Wallis 1994, JASA 89, 368-378).
 */
public final class Matern extends CoordinateStructure {
    /** Here the correlation is within 0.003 of its limit at every distance. */
    private static final double SMOOTHEST = 100;

    private static final double ROUGHEST = 1e-3;

    @Override
    public String name() {
        return "mat";
    }

    @Override
    public String description() {
        return "One variance, and Matern's correlation with a range and a smoothness; as in mat(0 +"
                + " numFactor(x, y)|g).";
    }

    @Override
    public Optional<Kernel> kernel(Kernel.Extent extent) {
        return Optional.of(new Correlation(new Range(extent)));
    }

    private record Correlation(Range range) implements Kernel {
        @Override
        public List<Parameter> parameters() {
            return List.of(
                    range.parameter(),
                    Parameter.of("-log(smoothness)", Parameter.Role.SHAPE, 0).atLeast(-Math.log(SMOOTHEST)));
        }

        @Override
        public double correlation(double[] parameters, double distance, double[] gradient) {
            double smoothness = smoothness(parameters);
            double correlation = MaternFunction.of(smoothness).at(distance / range.at(parameters[0]), gradient);
            gradient[0] = -gradient[0];
            gradient[1] *= smoothness > ROUGHEST ? -smoothness : 0;
            return correlation;
        }

        @Override
        public List<double[]> otherStarts() {
            return range.starts()
                    .boxed()
                    .flatMap(start -> Stream.of(new double[] {start, Math.log(2)}, new double[] {start, -Math.log(4)}))
                    .toList();
        }

        @Override
        public Map<String, Double> report(double[] parameters) {
            double smoothness = smoothness(parameters);
            Map<String, Double> numbers = new LinkedHashMap<>();
            numbers.put("range", range.at(parameters[0]) / (2 * Math.sqrt(smoothness)));
            numbers.put("smoothness", smoothness);
            return Collections.unmodifiableMap(numbers);
        }

        private static double smoothness(double[] parameters) {
            return Math.max(ROUGHEST, Math.exp(-parameters[1]));
        }
    }
}
