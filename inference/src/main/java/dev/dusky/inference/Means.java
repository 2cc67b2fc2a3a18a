package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.fit.Fit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Estimated marginal means, their trends and their comparisons, as in R's emmeans. Immutable: each method that sets
 * something returns a new one. What does not suit the fit raises an {@link InputException} at the end.
 *
 * <pre>{@code
 * Means.of(fit).by(List.of("arm")).at("visit", 1, 4).adjust(Adjustment.TUKEY)
 *         .compare(Comparisons.pairs().within(List.of("visit")))
 * }</pre>
 */
public final class Means {
    final Fit fit;
    // Set only on a copy that is not yet shared.
    @Nullable
    List<String> by;

    final Map<String, List<String>> at = new LinkedHashMap<>();

    @Nullable
    String trend;

    PredictionType type = PredictionType.MEAN;
    Averaging averaging = Averaging.POPULATION;
    Scale scale = Scale.RESPONSE;
    Measure measure = Measure.DIFFERENCE;
    Adjustment adjustment = Adjustment.NONE;

    private Means(Fit fit) {
        this.fit = fit;
    }

    /** The population's mean response in each cell of the fixed factors, until told otherwise. */
    public static Means of(Fit fit) {
        return new Means(fit);
    }

    /** The fixed predictors that the model takes as numbers, and not as factors, intervals or dates. */
    public static List<String> covariates(Fit fit) {
        return fit.recipe().referenceValues().stream()
                .filter(values -> values.size() == 1 && values.isNumeric())
                .map(Column::name)
                .filter(fit.recipe().fixedPredictors()::contains)
                .toList();
    }

    /**
     * Chooses the predictors whose cells are wanted, the first varying slowest; none gives the overall mean. The rest
     * are averaged over. The default is every fixed factor, and every number that {@link #at} gives several values.
     */
    public Means by(List<String> predictors) {
        return with(copy -> copy.by = List.copyOf(predictors));
    }

    /** Puts a number at these values, in place of its mean. */
    public Means at(String predictor, double... values) {
        return at(
                predictor,
                Arrays.stream(values)
                        .mapToObj(value -> String.valueOf(value).replaceFirst("\\.0$", ""))
                        .toList());
    }

    /** Takes only these levels of a factor, in this order; or these values of a number, or of a date as 2024-03-31. */
    public Means at(String predictor, List<String> values) {
        return with(copy -> copy.at.put(predictor, List.copyOf(values)));
    }

    /** Gives each mean's slope in a number, or its change a day in a date, in place of the mean. */
    public Means trend(String predictor) {
        return with(copy -> copy.trend = predictor);
    }

    /** Chooses the part of a model with several predictors. */
    public Means type(PredictionType part) {
        return with(copy -> copy.type = part);
    }

    /** Chooses {@link Averaging#POPULATION} or {@link Averaging#ZERO}; see {@link MarginalMeans#of}. */
    public Means averaging(Averaging over) {
        return with(copy -> copy.averaging = over);
    }

    public Means scale(Scale on) {
        return with(copy -> copy.scale = on);
    }

    /** Chooses differences or ratios. Of trends, {@link Measure#EXPONENTIATED} gives the ratio for each unit. */
    public Means measure(Measure chosen) {
        return with(copy -> copy.measure = chosen);
    }

    /** Makes the intervals simultaneous, and adjusts the p-values. The default is none. */
    public Means adjust(Adjustment chosen) {
        return with(copy -> copy.adjustment = chosen);
    }

    /** The means, or their trends. */
    public Estimates estimates() {
        Comparisons.Kind.MEANS.check(adjustment);
        if (measure != Measure.DIFFERENCE && trend == null) {
            throw new InputException(Code.SETTING, "A ratio compares means: ask for pairs, a control or a contrast.")
                    .withSettings("pairs", "control", "contrast");
        }
        return new CellEstimates(this, List.of()).each();
    }

    /** Comparisons among the means, or among their trends. */
    public Estimates compare(Comparisons comparisons) {
        comparisons.check(adjustment);
        return new CellEstimates(this, comparisons.within).compared(comparisons);
    }

    private Means with(Consumer<Means> change) {
        Means copy = new Means(fit);
        copy.by = by;
        copy.at.putAll(at);
        copy.trend = trend;
        copy.type = type;
        copy.averaging = averaging;
        copy.scale = scale;
        copy.measure = measure;
        copy.adjustment = adjustment;
        change.accept(copy);
        return copy;
    }
}
