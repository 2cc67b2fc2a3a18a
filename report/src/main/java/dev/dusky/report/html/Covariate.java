package dev.dusky.report.html;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Recipe;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Means;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.text.Names;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A predictor as a figure shows it.
 *
 * @param levels those of a factor, which lie at 0, 1, 2 and so on; otherwise none
 * @param positions each fitted row's, or NaN; none for a fit without its data
 */
record Covariate(String name, Kind kind, List<String> levels, double[] positions) {
    private static final int STEPS = 32;
    private static final int FEW = 12;

    enum Kind {
        FACTOR,
        /** A number with two values, between which a curve would mean nothing. */
        PAIR,
        NUMBER,
        /** Counted in days from 1970. */
        DATE
    }

    /** Those that a formula's fixed effects use. */
    static List<Covariate> of(Fit fit, Recipe formula) {
        return fit.recipe().referenceValues().stream()
                .filter(reference -> formula.fixedPredictors().contains(reference.name()))
                .map(reference ->
                        of(reference, fit.design().map(design -> design.data().column(reference.name()))))
                .toList();
    }

    private static Covariate of(Column reference, Optional<Column> data) {
        if (reference.size() > 1) {
            List<String> levels = IntStream.range(0, reference.size())
                    .mapToObj(i -> String.valueOf(reference.cell(i)))
                    .toList();
            // A number that is cut into intervals has other values than those that stand for them.
            if (!reference.isNumeric() || data.isEmpty() || isAmong(data.get(), reference)) {
                return new Covariate(
                        reference.name(),
                        Kind.FACTOR,
                        levels,
                        data.map(column -> positions(column, levels::indexOf)).orElse(new double[0]));
            }
        }
        if (!reference.isNumeric()) {
            return new Covariate(
                    reference.name(),
                    Kind.DATE,
                    List.of(),
                    data.map(column -> positions(column, Covariate::days)).orElse(new double[0]));
        }
        double[] values = data.map(Column::numbers).orElse(new double[0]);
        double[] distinct = Arrays.stream(values)
                .filter(Double::isFinite)
                .distinct()
                .limit(3)
                .sorted()
                .toArray();
        return distinct.length == 2
                ? new Covariate(
                        reference.name(),
                        Kind.PAIR,
                        Arrays.stream(distinct).mapToObj(Names::number).toList(),
                        Arrays.stream(values)
                                .map(value -> Double.isNaN(value) ? value : value == distinct[0] ? 0 : 1)
                                .toArray())
                : new Covariate(reference.name(), Kind.NUMBER, List.of(), values);
    }

    private static boolean isAmong(Column data, Column reference) {
        double[] known = Arrays.stream(reference.numbers()).sorted().toArray();
        return Arrays.stream(data.numbers())
                .allMatch(value -> Double.isNaN(value) || Arrays.binarySearch(known, value) >= 0);
    }

    boolean hasLevels() {
        return !levels.isEmpty();
    }

    /** Whether the values to draw it at are known. */
    boolean hasRange() {
        return hasLevels()
                || Arrays.stream(positions)
                                .filter(Double::isFinite)
                                .distinct()
                                .limit(2)
                                .count()
                        == 2;
    }

    /** Where the model is evaluated, in order. */
    double[] grid() {
        if (hasLevels()) {
            return IntStream.range(0, levels.size()).asDoubleStream().toArray();
        }
        DoubleSummaryStatistics range =
                Arrays.stream(positions).filter(Double::isFinite).summaryStatistics();
        return IntStream.rangeClosed(0, STEPS)
                .mapToDouble(step -> step == STEPS
                        ? range.getMax()
                        : range.getMin() + step * (range.getMax() - range.getMin()) / STEPS)
                .map(value -> kind == Kind.DATE ? Math.rint(value) : value)
                .distinct()
                .toArray();
    }

    /** A number as a few levels, its quartiles, to draw another predictor's effect at. */
    Covariate atQuartiles() {
        return new Covariate(
                name,
                Kind.PAIR,
                Arrays.stream(Quantiles.of(
                                Arrays.stream(positions)
                                        .filter(Double::isFinite)
                                        .toArray(),
                                0.25,
                                0.5,
                                0.75))
                        .mapToObj(value -> Names.number(Double.parseDouble(Rounding.number(value))))
                        .distinct()
                        .toList(),
                new double[0]);
    }

    /** Whether the levels' names have room along the bottom of a figure. */
    boolean fitsAcross() {
        return levels.stream().allMatch(level -> (Label.width(level) + 4) * levels.size() <= Plot.ROOM_ACROSS);
    }

    /** The width over which rows of one value are spread, so that they do not hide each other. */
    double spread() {
        double[] values = Arrays.stream(positions)
                .filter(Double::isFinite)
                .distinct()
                .limit(FEW + 1)
                .sorted()
                .toArray();
        return hasLevels()
                ? 0.5
                : values.length > FEW || values.length < 2
                        ? 0
                        : IntStream.range(1, values.length)
                                .mapToDouble(i -> Math.min(
                                        0.4 * (values[i] - values[i - 1]),
                                        0.06 * (values[values.length - 1] - values[0])))
                                .min()
                                .orElseThrow();
    }

    Axis axis() {
        return hasLevels()
                ? Axis.ofNames(levels)
                : kind == Kind.DATE ? Axis.around(grid()).asDates() : Axis.around(grid());
    }

    /** Asks for means at the places of the {@link #grid}. */
    Means onGrid(Means means) {
        return switch (kind) {
            case FACTOR -> means;
            case PAIR -> means.at(name, levels);
            case NUMBER -> means.at(name, grid());
            case DATE ->
                means.at(
                        name,
                        Arrays.stream(grid())
                                .mapToObj(
                                        day -> LocalDate.ofEpochDay((long) day).toString())
                                .toList());
        };
    }

    /** The positions of the cells of those means. */
    double[] positionsOf(Table cells) {
        Column column = cells.column(name);
        return switch (kind) {
            case FACTOR -> positions(column, levels::indexOf);
            case PAIR -> positions(column, cell -> levels.indexOf(Names.number(Double.parseDouble(cell))));
            case NUMBER -> positions(column, Double::parseDouble);
            case DATE -> positions(column, Covariate::days);
        };
    }

    private static double[] positions(Column column, ToDoubleFunction<String> ofLevel) {
        Column factor = column.asFactor();
        double[] ofCode = factor.levels().stream().mapToDouble(ofLevel).toArray();
        return Arrays.stream(factor.codes())
                .mapToDouble(code -> code < 0 ? Double.NaN : ofCode[code])
                .toArray();
    }

    /** NaN unless the text starts with an ISO date. */
    private static double days(String text) {
        try {
            return (double) LocalDate.parse(
                            text.substring(0, Math.min(10, text.length())).replace('/', '-'))
                    .toEpochDay();
        } catch (DateTimeParseException otherFormat) {
            return Double.NaN;
        }
    }
}
