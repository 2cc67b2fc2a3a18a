package dev.dusky.numerics.mode;

import dev.dusky.design.Design;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.text.Decimals;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Option;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A normal penalty on the coefficients of the orthogonal basis, with the precision matrix {@code precision} A'A.
 *
 * @param combinations A, whose rows are the combinations of coefficients that are independent; null for the identity
 */
public record FixedPenalty(
        double precision, double[] centre, double @Nullable [][] combinations, double furtherPrecision) {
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

    /** The same precision for each coefficient of the basis. */
    public FixedPenalty(double precision, double[] centre) {
        this(precision, centre, null);
    }

    public FixedPenalty(double precision, double[] centre, double @Nullable [][] combinations) {
        this(precision, centre, combinations, 0);
    }

    /** With this precision, about their starts, on the coefficients of further predictors that have no random terms. */
    public FixedPenalty withFurther(double value) {
        return new FixedPenalty(precision, centre, combinations, value);
    }

    /**
     * Centred on a constant predictor; none without a deviation. Each column has mean square one, so the deviation is
     * that of the effect of one standard deviation of a predictor, in units of a large effect.
     */
    public static FixedPenalty of(Design design, FixedBasis basis, OptionalDouble deviation) {
        if (deviation.isEmpty()) {
            return new FixedPenalty(0, new double[basis.columnCount()]);
        }
        double typical = typicalPredictor(design);
        return new FixedPenalty(
                Math.pow(deviation.getAsDouble() * design.likelihood().predictorScale(), -2),
                basis.matrix.columns().stream()
                        .mapToDouble(column -> typical * Vectors.mean(column.view()))
                        .toArray());
    }

    /** The constant, less the offset, that suits the responses on average. */
    public static double typicalPredictor(Design design) {
        return IntStream.range(0, design.rowCount())
                        .mapToDouble(design.likelihood()::startingPredictor)
                        .average()
                        .orElseThrow()
                - Vectors.mean(design.offset());
    }

    /** The matrix that takes the coefficients of the basis to the reported ones. */
    public static double[][] toReported(FixedBasis basis) {
        return Arrays.stream(basis.toUser(), basis.locations().length, basis.size())
                .map(row -> Arrays.copyOf(row, basis.columnCount()))
                .toArray(double[][]::new);
    }

    /** What is subtracted from the log-likelihood. */
    public double value(double[] coefficients) {
        double[] distance = Vectors.sum(coefficients, -1, centre);
        double[] combined = combinations == null ? distance : Matrices.multiply(combinations, distance);
        return precision * Vectors.dot(combined, combined) / 2;
    }

    /** Subtracts the penalty's gradient from the start of a score. */
    public void adjust(double[] score, double[] coefficients) {
        double[] distance = Vectors.sum(coefficients, -1, centre);
        if (combinations == null) {
            Vectors.add(score, -precision, distance, centre.length);
            return;
        }
        for (double[] row : combinations) {
            Vectors.add(score, -precision * Vectors.dot(row, distance), row, centre.length);
        }
    }

    /** Adds a multiple of the precision matrix to the leading block of a curvature. */
    void addPrecision(double[][] curvature, double multiple) {
        for (int j = 0; j < centre.length; j++) {
            if (combinations == null) {
                curvature[j][j] += multiple * precision;
                continue;
            }
            for (double[] row : combinations) {
                Vectors.add(curvature[j], multiple * precision * row[j], row, centre.length);
            }
        }
    }
}
