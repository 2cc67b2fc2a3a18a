package dev.dusky.design;

import dev.dusky.spi.TermCovariance;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One random-effects term, such as {@code (x|g)}. Every array returned is a copy. */
public interface RandomTerm {
    /** The name of the grouping factor. */
    String group();

    /** The levels that have effects. */
    List<String> levels();

    /** The position in {@link #levels} of each row's level. */
    int[] levelOfRows();

    /** The names of one level's coefficients. */
    List<String> columnNames();

    /** The values that multiply those coefficients, by column and then row. */
    double[][] columns();

    /** Whether one of the coefficients is an intercept: its column is 1 in every row. */
    default boolean hasIntercept() {
        return Arrays.stream(columns()).anyMatch(column -> Arrays.stream(column).allMatch(value -> value == 1));
    }

    /** The name of the covariance structure. */
    String structure();

    TermCovariance covariance();

    /** The known correlation among the levels, whose own levels are {@link #levels}; empty if they are independent. */
    Optional<Relationship> relationship();

    /** The predictor that it adds to. A method meets another than the mean's only if it supports that feature. */
    default Predictor predictor() {
        return Predictor.MEAN;
    }
}
