package dev.dusky.gibbs;

import dev.dusky.internal.Decimals;
import dev.dusky.spi.Option;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * The prior of a random term's standard deviation.
 *
 * @param logDensity of the standard deviation, up to a constant
 * @param inResponseUnits whether it is stated in the user's units, and not in those of a large effect
 */
record VariancePrior(String text, DoubleUnaryOperator logDensity, boolean inResponseUnits) {
    private static final String FORMS =
            "half-t:DF:SCALE, half-normal:SCALE, half-cauchy:SCALE, inverse-gamma:SHAPE:RATE, flat-sd or flat-variance";

    static final Option<VariancePrior> OPTION =
            Option.of("variance-prior", FORMS, "half-t:3:2.5", VariancePrior::parse);

    private static VariancePrior parse(String text) {
        List<String> parts = List.of(text.split(":", -1));
        double[] numbers = parts.stream().skip(1).mapToDouble(Decimals::parse).toArray();
        boolean valid = Arrays.stream(numbers).allMatch(number -> number > 0 && Double.isFinite(number));
        return switch (valid ? parts.get(0) + "/" + numbers.length : "") {
            case "half-t/2" ->
                new VariancePrior(
                        text,
                        sd -> -(numbers[0] + 1) / 2 * Math.log1p(Math.pow(sd / numbers[1], 2) / numbers[0]),
                        false);
            case "half-normal/1" -> new VariancePrior(text, sd -> -Math.pow(sd / numbers[0], 2) / 2, false);
            case "half-cauchy/1" -> new VariancePrior(text, sd -> -Math.log1p(Math.pow(sd / numbers[0], 2)), false);
            case "inverse-gamma/2" ->
                new VariancePrior(text, sd -> -(2 * numbers[0] + 1) * Math.log(sd) - numbers[1] / (sd * sd), true);
            case "flat-sd/0" -> new VariancePrior(text, sd -> 0, false);
            case "flat-variance/0" -> new VariancePrior(text, Math::log, true);
            default -> throw new IllegalArgumentException(FORMS + ", with positive numbers");
        };
    }
}
