package dev.dusky.numerics.mixed;

import dev.dusky.design.Design;
import dev.dusky.internal.Decimals;
import dev.dusky.internal.Vectors;
import dev.dusky.spi.Option;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * A normal penalty on the coefficients of the orthogonal basis, centred on a constant predictor. Each column has mean
 * square one, so the deviation is that of the effect of one standard deviation of a predictor.
 */
public record FixedPenalty(double precision, double[] centre) {
    /** The option by which users ask for one. */
    public static final Option<OptionalDouble> OPTION = Option.of(
            "penalty",
            "the prior standard deviation of a standardised fixed effect, such as 2.5; finite under separation",
            "none",
            text -> {
                double value = Decimals.parse(text);
                if (!text.equals("none") && !(value > 0 && Double.isFinite(value))) {
                    throw new IllegalArgumentException("'none' or a positive number");
                }
                return text.equals("none") ? OptionalDouble.empty() : OptionalDouble.of(value);
            });

    static FixedPenalty of(Design design, FixedBasis basis, OptionalDouble deviation) {
        if (deviation.isEmpty()) {
            return new FixedPenalty(0, new double[basis.columns().length]);
        }
        double typical = IntStream.range(0, design.rowCount())
                        .mapToDouble(design.likelihood()::startingPredictor)
                        .average()
                        .orElseThrow()
                - Vectors.mean(design.offset());
        return new FixedPenalty(
                Math.pow(deviation.getAsDouble() * design.likelihood().predictorScale(), -2),
                Arrays.stream(basis.columns())
                        .mapToDouble(column -> typical * Vectors.mean(column))
                        .toArray());
    }

    /** What is subtracted from the log-likelihood. */
    public double value(double[] coefficients) {
        double[] distance = Vectors.sum(coefficients, -1, centre);
        return precision * Vectors.dot(distance, distance) / 2;
    }

    /** Subtracts the penalty's gradient from the start of a score. */
    public void adjust(double[] score, double[] coefficients) {
        Vectors.add(score, -precision, Vectors.sum(coefficients, -1, centre), centre.length);
    }
}
