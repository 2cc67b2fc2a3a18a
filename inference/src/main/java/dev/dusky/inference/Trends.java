package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Recipe;
import dev.dusky.fit.Fit;
import dev.dusky.formula.Estimability;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.internal.text.Names;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The slopes of marginal means in one predictor, by central differences of the means and of their gradients. */
final class Trends {
    /** As shares of the predictor's range. The later ones serve where the mean bends sharply, as log(x) does near 0. */
    private static final double[] STEPS = {1e-4, 3e-6, 1e-7};

    /** How far the slopes on either side may differ. The error of their average is of the order of its square. */
    private static final double BEND = 2e-3;

    private final DeltaMethod delta;
    private final Column predictor;
    private final double range;
    private final MarginalMeans centre;
    private final List<Supplier<Sides>> sides = new ArrayList<>();

    private record Sides(double step, MarginalMeans below, MarginalMeans above) {}

    /** The last argument gives the means over other rows than the grid's own. */
    Trends(Fit fit, String name, Table grid, MarginalMeans centre, Function<Table, MarginalMeans> over) {
        this.centre = centre;
        delta = new DeltaMethod(fit);
        predictor = grid.column(name);
        range = range(fit);
        // A date moves by whole days.
        for (double step : predictor.isNumeric()
                ? Arrays.stream(STEPS).map(share -> share * range).toArray()
                : new double[] {1}) {
            sides.add(new Lazy<>(() -> new Sides(step, over.apply(moved(grid, -step)), over.apply(moved(grid, step)))));
        }
    }

    /** Refuses a name that is no number or date among the predictors. */
    static void check(Recipe recipe, String name) {
        List<String> choices = recipe.referenceValues().stream()
                .filter(values -> values.size() == 1)
                .map(Column::name)
                .toList();
        if (!choices.contains(name)) {
            boolean isFactor = recipe.referenceValues().stream()
                    .anyMatch(values -> values.name().equals(name));
            throw new InputException(
                            Code.SETTING,
                            (isFactor
                                            ? "The model takes '" + name
                                                    + "' as a factor, which has no trend; compare its levels instead."
                                            : "There is no predictor '" + name + "'.")
                                    + (choices.isEmpty()
                                            ? " No predictor is a number."
                                            : " For a trend, choose from: " + Names.list(choices) + "."))
                    .withSettings("trend");
        }
    }

    Combination slope(ReferenceGrid.Cell cell) {
        Combination middle = centre.mean(cell);
        Absence reason = Absence.NO_SLOPE;
        for (Supplier<Sides> next : sides) {
            Sides both;
            try {
                both = next.get();
            } catch (InputException undefined) {
                // The step left a function's domain, and a shorter one may not.
                continue;
            }
            Combination above = both.above.mean(cell);
            Combination below = both.below.mean(cell);
            Combination slope = difference(above, below, both.step);
            double bend = Math.abs(above.computed() - 2 * middle.computed() + below.computed()) / both.step;
            double error = delta.error(slope.gradient());
            double size = Math.abs(slope.computed()) + (Double.isNaN(error) ? 0 : error);
            if (bend <= BEND * size || !predictor.isNumeric()) {
                return slope;
            }
            reason = slope.absence().orElse(Absence.NO_SLOPE);
        }
        return new Combination(
                cell.name(), Double.NaN, delta.zero(), Optional.of(reason), Optional.empty(), Limits::symmetric);
    }

    private Combination difference(Combination above, Combination below, double step) {
        Combination slope =
                Combination.sum(above.name(), List.of(above, below), List.of(0.5 / step, -0.5 / step), delta);
        // The tolerance of estimability is for the slope over the predictor's range, and must not grow as the step
        // shrinks.
        Optional<Estimability.Departure> departure = slope.departure()
                .map(found -> new Estimability.Departure(
                        found.amounts(), found.times(step / range).sizes()));
        boolean inestimable = departure.filter(found -> !found.isEstimable()).isPresent();
        return new Combination(
                slope.name(),
                slope.computed(),
                slope.gradient(),
                inestimable ? Optional.of(Absence.INESTIMABLE) : slope.absence(),
                departure,
                Limits::symmetric,
                slope.sizes());
    }

    /** Without the data, the size of its values stands in. */
    private double range(Fit fit) {
        if (!predictor.isNumeric()) {
            return 365;
        }
        double inData = fit.design()
                .map(design -> Arrays.stream(
                                design.data().column(predictor.name()).numbers())
                        .filter(Double::isFinite)
                        .summaryStatistics())
                .map(values -> values.getMax() - values.getMin())
                .orElse(0.0);
        return inData > 0
                ? inData
                : Arrays.stream(predictor.numbers()).map(Math::abs).reduce(1, Math::max);
    }

    private Table moved(Table grid, double step) {
        Column moved = predictor.isNumeric()
                ? Column.numeric(
                        predictor.name(),
                        Arrays.stream(predictor.numbers())
                                .map(value -> value + step)
                                .toArray())
                : Column.text(
                        predictor.name(),
                        IntStream.range(0, predictor.size())
                                .mapToObj(row -> LocalDate.parse(String.valueOf(predictor.cell(row)))
                                        .plusDays(Math.round(step))
                                        .toString())
                                .toArray(String[]::new));
        return Table.of(grid.columnNames().stream()
                .map(name -> name.equals(moved.name()) ? moved : grid.column(name))
                .toList());
    }
}
