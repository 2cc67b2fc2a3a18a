package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Computes what a {@link Means} asks for: a mean or a slope in each cell, and then any comparisons. */
final class CellEstimates {
    private static final Warning RELATIVE = new Warning(
            "relative-to-baseline",
            "The model has no intercept, so each mean is relative to a row whose columns are"
                    + " all zero: under treatment contrasts, one with every factor at its first"
                    + " level and every covariate at zero.");

    private final Means wanted;
    private final Fit fit;
    private final Optional<RatioScale> ratio;
    private final ReferenceGrid.Cells cells;
    /** As logarithms, if ratios are wanted. */
    private final List<Combination> values;

    private final List<Warning> notes = new ArrayList<>();
    /** Whether the values are known only up to a common factor. */
    private final boolean relative;

    CellEstimates(Means wanted, List<String> within) {
        this.wanted = wanted;
        fit = wanted.fit;
        check(wanted);
        ratio = wanted.measure == Measure.DIFFERENCE
                ? Optional.empty()
                : Optional.of(RatioScale.of(fit, wanted.type, wanted.averaging, wanted.measure));
        Scale scale = ratio.map(RatioScale::scale).orElse(wanted.scale);
        Function<Table, MarginalMeans> over =
                rows -> new MarginalMeans(fit, wanted.type, wanted.averaging, scale, rows);
        GridValues at = new GridValues(fit.recipe(), wanted.at);
        at.checkCells(within);
        ReferenceGrid grid = grid(at);
        List<String> by = Stream.concat(
                        wanted.by == null
                                ? Stream.concat(MarginalMeans.factors(fit).stream(), at.varied().stream())
                                : wanted.by.stream(),
                        within.stream().filter(name -> wanted.by == null || !wanted.by.contains(name)))
                .toList();
        cells = grid.cells(wanted.by == null ? by.stream().distinct().toList() : by);
        MarginalMeans means = over.apply(grid.rows);
        boolean noIntercept = fit.recipe().model().absorbsIntercept() && !RatioKind.hasThresholds(fit);
        relative = noIntercept && scale == Scale.RESPONSE;
        Function<ReferenceGrid.Cell, Combination> value = means::mean;
        if (wanted.trend != null) {
            Estimates.requireDifferences(relative);
            value = new Trends(fit, wanted.trend, grid.rows, means, over)::slope;
        }
        values = cells.list().stream()
                .map(value)
                .map(mean -> ratio.map(way -> way.logarithm(mean)).orElse(mean))
                .toList();
        grid.nesting.note().ifPresent(notes::add);
        notes.addAll(means.notes());
        at.varied().stream()
                .filter(name -> !by.contains(name))
                .forEach(name -> notes.add(new Warning(
                        "averaged-values",
                        "The results are averaged over the values of '" + name
                                + "'. For one at each value, name it among the cells' predictors too.")));
        interaction(by, means).ifPresent(notes::add);
        boolean isLatent = RatioKind.hasThresholds(fit) && scale == Scale.LINK && !means.averagesResponses();
        if ((noIntercept || isLatent) && wanted.trend == null && ratio.isEmpty()) {
            notes.add(RELATIVE);
        }
    }

    /** Under a curved link, the scale on which a factor is averaged can even turn a comparison round. */
    private Optional<Warning> interaction(List<String> by, MarginalMeans means) {
        List<String> averaged = MarginalMeans.factors(fit).stream()
                .filter(name -> !by.contains(name)
                        && LearnedRecipe.of(fit.recipe()).termPredictors().stream()
                                .anyMatch(term ->
                                        term.contains(name) && by.stream().anyMatch(term::contains)))
                .toList();
        return averaged.isEmpty() || RatioKind.hasIdentityLink(fit)
                ? Optional.empty()
                : Optional.of(new Warning(
                        "averaged-interaction",
                        "The cells' predictors interact with " + Names.list(averaged)
                                + ", whose levels are averaged on the "
                                + (means.averagesResponses() ? "response" : "link")
                                + " scale. The result may hold at none of them, and differ on the other scale."));
    }

    private ReferenceGrid grid(GridValues at) {
        try {
            return new ReferenceGrid(fit, at);
        } catch (InputException fault) {
            throw wanted.at.isEmpty() || fault.code() == Code.TOO_LARGE
                    ? fault
                    : new InputException(
                            fault.code(), "In the grid of the values asked for, " + fault.getMessage(), fault);
        }
    }

    private static void check(Means wanted) {
        if (wanted.averaging == Averaging.CONDITIONAL) {
            throw new InputException(
                    Code.SETTING,
                    "A marginal mean belongs to no group. Take it at a zero effect or over the population.");
        }
        boolean ofResponse = wanted.measure == Measure.RATIO || wanted.measure == Measure.ODDS_RATIO;
        if (wanted.trend != null) {
            Trends.check(wanted.fit.recipe(), wanted.trend);
            if (ofResponse) {
                throw new InputException(
                                Code.SETTING,
                                "Trends are compared by their differences."
                                        + " For the ratio that each unit brings, exponentiate them.")
                        .withSettings("exponentiate");
            }
        }
        if (ofResponse && wanted.scale == Scale.LINK) {
            throw new InputException(
                            Code.SETTING,
                            "Ratios are of means on the response scale."
                                    + " Differences on the link scale can be exponentiated.")
                    .withSettings("scale", "exponentiate");
        }
    }

    Estimates each() {
        List<Multiplicity.Member> members = IntStream.range(0, values.size())
                .mapToObj(cell -> new Multiplicity.Member(0, List.of(cell)))
                .toList();
        return result(values, cells.labels(), members, false);
    }

    Estimates compared(Comparisons comparisons) {
        Estimates.requireDifferences(relative);
        ComparedCells compared = new ComparedCells(cells, comparisons, ratio.isPresent());
        DeltaMethod delta = new DeltaMethod(fit);
        return result(
                compared.sums.stream()
                        .map(sum -> Combination.sum(
                                sum.name(),
                                sum.members().stream().map(values::get).toList(),
                                sum.weights(),
                                delta))
                        .toList(),
                compared.labels(),
                compared.sums.stream()
                        .map(sum -> new Multiplicity.Member(sum.family(), sum.members()))
                        .toList(),
                true);
    }

    private Estimates result(
            List<Combination> rows, Table labels, List<Multiplicity.Member> members, boolean compared) {
        return new Estimates(
                fit,
                ratio.isPresent() ? rows.stream().map(Combination::exponential).toList() : rows,
                notes,
                relative,
                Caption.of(wanted, labels, ratio.map(RatioScale::kind), compared),
                new Multiplicity(wanted.adjustment, members));
    }
}
