package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.FixedTerm;
import dev.dusky.design.Predictor;
import dev.dusky.design.Recipe;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.tables.TableBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A fit's coefficients, exponentiated: odds, rate, risk and hazard ratios. */
public final class Ratios {
    private Ratios() {}

    /** Whether the exponentials of its coefficients are ratios, as they are under the logit and log links. */
    public static boolean exist(Fit fit) {
        return fit.scale() != EffectScale.MARGINAL_MEAN
                && RatioKind.of(fit, Predictor.MEAN).isPresent()
                && !fit.recipe().fixedNames().isEmpty();
    }

    /**
     * Refuses a fit whose ratios do not {@link #exist}.
     *
     * @throws InputException with the reason
     */
    public static void require(Fit fit) {
        RatioKind.require(fit, Predictor.MEAN);
        if (!exist(fit)) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    fit.recipe().fixedNames().isEmpty()
                            ? "The model has no coefficients to exponentiate."
                            : "The coefficients of the method " + fit.method()
                                    + " add to the mean, so their exponentials are no ratios.");
        }
    }

    /** With Wald's limits, or the quantiles of the posterior if the fit has draws; see {@link #of(Fit, List)}. */
    public static Table of(Fit fit, double level) {
        List<Interval> intervals = new ArrayList<>(Intervals.wald(fit, level));
        List<Targets.Target> targets = Targets.of(WholeFit.of(fit));
        fit.capability(PosteriorDraws.class).ifPresent(draws -> {
            for (int j = 0; j < WholeFit.of(fit).fixedEffects().size(); j++) {
                double[] limits =
                        Quantiles.of(draws.column(targets.get(j).key()).numbers(), (1 - level) / 2, (1 + level) / 2);
                intervals.set(
                        j,
                        new Interval(intervals.get(j).name(), intervals.get(j).estimate(), limits[0], limits[1]));
            }
        });
        return of(fit, intervals);
    }

    /**
     * A row for each coefficient, the mean's first: its {@code term}, the {@code measure} that its exponential is, that
     * {@code estimate}, the limits {@code lower} and {@code upper}, and the {@code p} of {@link Tests#coefficients},
     * which a posterior lacks. An intercept gives the baseline odds or rate, and thresholds are left out.
     *
     * @param intervals any that {@link Intervals} gave for this fit
     * @throws InputException if the ratios do not {@link #exist}
     */
    public static Table of(Fit fit, List<Interval> intervals) {
        require(fit);
        Fit whole = WholeFit.of(fit);
        List<Targets.Target> targets = Targets.of(whole);
        double[] tails = Tests.coefficients(whole).column("p").numbers();
        TableBuilder table = new TableBuilder(List.of("term", "measure"), "estimate", "lower", "upper", "p");
        for (Predictor predictor : Predictor.values()) {
            RatioKind kind = RatioKind.require(fit, predictor);
            for (int j = 0; j < tails.length; j++) {
                ParameterKey key = targets.get(j).key();
                if (key.kind() != ParameterKey.Kind.COEFFICIENT || key.predictor() != predictor.index()) {
                    continue;
                }
                Interval interval = named(intervals, targets.get(j).name());
                table.add(
                        List.of(
                                interval.name(),
                                isBaseline(fit.recipe().predictors().getOrDefault(predictor, fit.recipe()), key.index())
                                        ? kind.baseline
                                        : kind.label),
                        Math.exp(whole.fixedEffects().get(j).estimate()),
                        Math.exp(interval.lower()),
                        Math.exp(interval.upper()),
                        fit.capability(PosteriorDraws.class).isPresent() ? Double.NaN : tails[j]);
            }
        }
        return table.build();
    }

    /** Whether a column is the intercept, or a level of the factor that stands in for it, as in {@code 0 + arm}. */
    private static boolean isBaseline(Recipe recipe, int column) {
        String name = recipe.fixedNames().get(column);
        Optional<FixedTerm> own = recipe.fixedTerms().stream()
                .filter(term -> term.coefficients().contains(name))
                .findFirst();
        if (own.isEmpty() || recipe.model().absorbsIntercept()) {
            return own.isEmpty();
        }
        LearnedRecipe learned = LearnedRecipe.of(recipe);
        Map<String, Integer> sizes =
                recipe.referenceValues().stream().collect(Collectors.toMap(Column::name, Column::size));
        int cells = learned.termPredictors().get(recipe.fixedTerms().indexOf(own.get())).stream()
                .mapToInt(predictor -> sizes.getOrDefault(predictor, 1) > 1 ? sizes.getOrDefault(predictor, 1) : 0)
                .reduce(1, (a, b) -> a * b);
        return cells == own.get().coefficients().size();
    }

    private static Interval named(List<Interval> intervals, String name) {
        return intervals.stream()
                .filter(interval -> interval.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        Code.SETTING, "The intervals are not of this fit: they lack '" + name + "'."));
    }
}
