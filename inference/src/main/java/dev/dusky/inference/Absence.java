package dev.dusky.inference;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Why a result, or a part of it, is not given. */
enum Absence {
    MISSING_VALUE("missing-value", "missing or infinite value", "A value that the model needs is missing or infinite."),
    INESTIMABLE(
            "inestimable",
            "not estimable",
            "The result is not estimable: it depends on a fixed effect that was dropped, such as an empty cell's."),
    OUTSIDE_RANGE(
            "outside-range",
            "outside the link's range",
            "The linear predictor is outside the link's range, where the model has no mean."),
    AT_EDGE(
            "outside-range",
            "at the edge of the range",
            "The mean is at the edge of the response's range, where the link is infinite."),
    HEAVY_TAILS(
            "no-population-mean",
            "population mean does not exist",
            "The population mean does not exist: under this link the tails of t effects make it infinite."
                    + " For the mean at zero effects, set the averaging to zero."),
    EFFECTS_OUTSIDE_RANGE(
            "no-population-mean",
            "population mean does not exist",
            "The population mean does not exist: the random effects carry part of the population outside the link's"
                    + " range. For the mean at zero effects, set the averaging to zero."),
    NO_SLOPE(
            "no-slope",
            "no slope here",
            "The mean has a step, a corner or a pole at or beside this value. Take the trend at another."),
    NO_RATIO(
            "no-ratio",
            "no ratio",
            "A ratio needs means above zero, and an odds ratio needs them below one too. Compare their differences."),
    NO_STANDARD_ERROR(
            "no-standard-errors",
            "no standard error",
            "The fit gives no covariance for the parameters that the result depends on, or it is lost in"
                    + " rounding; if a predictor lies far from zero, centre it.");

    final String code;
    final String explanation;
    private final String brief;

    Absence(String code, String brief, String explanation) {
        this.code = code;
        this.brief = brief;
        this.explanation = explanation;
    }

    /** Why a value that exists has no standard error, if it has none. */
    static Optional<Absence> ofError(double value, double error) {
        return Double.isNaN(error)
                ? Optional.of(Double.isFinite(value) ? NO_STANDARD_ERROR : AT_EDGE)
                : Optional.empty();
    }

    /** The table with a last column {@code note}, if any row has a reason. */
    static Table annotate(Table table, List<Optional<Absence>> reasons) {
        return withNotes(
                table,
                reasons.stream()
                        .map(reason -> reason.map(absence -> absence.brief))
                        .toList());
    }

    /** The table with a last column {@code note}, if any row has one. */
    static Table withNotes(Table table, List<Optional<String>> texts) {
        if (texts.stream().allMatch(Optional::isEmpty)) {
            return table;
        }
        Column column = Column.text(
                "note", texts.stream().map(text -> text.orElse(null)).toArray(String[]::new));
        return Table.of(Stream.concat(table.columnNames().stream().map(table::column), Stream.of(column))
                .toList());
    }
}
