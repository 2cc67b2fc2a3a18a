package dev.dusky.gibbs;

import dev.dusky.internal.text.Decimals;
import dev.dusky.spi.Option;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The user's choice of prior for the random coefficients' standard deviations; empty to follow the data. */
record VariancePrior(Optional<DeviationPrior> given) {
    private static final String FORMS = "auto, half-t:DF:SCALE, half-normal:SCALE, half-cauchy:SCALE, "
            + "inverse-gamma:SHAPE:RATE, flat-sd or flat-variance";

    static final Option<VariancePrior> OPTION = Option.of("variance-prior", FORMS, "auto", VariancePrior::parse);

    /** The prior of a coefficient that has a large effect on the predictor when it is of the given size. */
    DeviationPrior forCoefficient(double large) {
        return given.orElseGet(() -> DeviationPrior.halfT(3, 2.5 * large));
    }

    private static VariancePrior parse(String text) {
        if (text.equals("auto")) {
            return new VariancePrior(Optional.empty());
        }
        List<String> parts = List.of(text.split(":", -1));
        double[] numbers = parts.stream().skip(1).mapToDouble(Decimals::parse).toArray();
        boolean valid = Arrays.stream(numbers).allMatch(number -> number > 0 && Double.isFinite(number));
        return new VariancePrior(Optional.of(
                switch (valid ? parts.get(0) + "/" + numbers.length : "") {
                    case "half-t/2" -> DeviationPrior.halfT(numbers[0], numbers[1]);
                    case "half-normal/1" -> DeviationPrior.halfNormal(numbers[0]);
                    case "half-cauchy/1" -> DeviationPrior.halfCauchy(numbers[0]);
                    case "inverse-gamma/2" -> DeviationPrior.inverseGamma(numbers[0], numbers[1]);
                    case "flat-sd/0" -> DeviationPrior.FLAT;
                    case "flat-variance/0" -> DeviationPrior.FLAT_VARIANCE;
                    default -> throw new IllegalArgumentException(FORMS + ", with positive numbers");
                }));
    }
}
