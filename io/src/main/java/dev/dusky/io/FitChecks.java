package dev.dusky.io;

import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.internal.fits.EffectsUncertainty;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.internal.fits.Thresholds;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Checks that the parts of a saved fit agree with each other, which its checksum cannot vouch for. */
final class FitChecks {
    private FitChecks() {}

    /** Raises an IllegalArgumentException that names the first part that does not fit the rest. */
    static void check(Fit fit, LearnedRecipe recipe) {
        List<String> names = fit.fixedEffects().stream().map(Estimate::name).toList();
        int thresholds = names.size()
                - recipe.withFurther()
                        .mapToInt(part -> part.fixedNames().size())
                        .sum();
        require(
                thresholds >= 0
                        && (thresholds == 0 || recipe.predictors().isEmpty())
                        && names.subList(names.size() - recipe.fixedNames().size(), names.size())
                                .equals(recipe.fixedNames()),
                "fixed effects");
        require(
                fit.categories().size()
                                == (thresholds == 0 ? 0 : Thresholds.of(fit).count() + 1)
                        && Set.copyOf(fit.categories()).size()
                                == fit.categories().size(),
                "categories");
        fit.capability(InnerCovariance.class).ifPresent(inner -> {
            int size = fit.jointCovariance().map(joint -> joint.length).orElse(names.size());
            require(
                    hasShape(inner.toReported(), names.size(), names.size())
                            && hasShape(inner.covariance(), size, size),
                    "inner covariance");
        });
        require(recipe.model().links().contains(recipe.link()), "link");
        require(
                fit.randomEffects().size()
                        == recipe.withFurther()
                                .mapToInt(LearnedRecipe::randomTermCount)
                                .sum(),
                "random terms");
        require(
                fit.randomEffects().stream().allMatch(term -> !term.terms().isEmpty() && isFactor(term.levels())),
                "groups");
        require(
                recipe.withFurther()
                        .flatMap(part -> part.learned().levels().values().stream())
                        .allMatch(FitChecks::isFactor),
                "levels");
        long covariances = fit.randomEffects().stream()
                .mapToLong(term -> term.terms().size())
                .map(width -> width * (width + 1) / 2)
                .sum();
        fit.jointCovariance()
                .ifPresent(joint -> require(joint.length >= names.size() + covariances, "joint covariance"));
        fit.capability(EffectsUncertainty.Source.class)
                .flatMap(source -> source.of(fit))
                .ifPresent(uncertainty -> require(agrees(uncertainty, fit), "uncertainty of the effects"));
    }

    private static boolean isFactor(List<String> levels) {
        return !levels.isEmpty() && new HashSet<>(levels).size() == levels.size();
    }

    private static boolean agrees(EffectsUncertainty uncertainty, Fit fit) {
        List<RandomEffects> terms = fit.randomEffects();
        int size = terms.stream()
                .mapToInt(term -> term.levels().size() * term.terms().size())
                .sum();
        int[] rows = uncertainty.rows();
        int[] columns = uncertainty.columns();
        int unknowns = Math.max(size, uncertainty.unknownCount());
        return uncertainty.factors().termCount() == terms.size()
                && IntStream.range(0, terms.size())
                        .allMatch(t -> hasShape(
                                uncertainty.factors().get(t),
                                terms.get(t).terms().size(),
                                terms.get(t).terms().size()))
                && hasShape(uncertainty.slopes(), fit.fixedEffects().size(), size)
                && rows.length == columns.length
                && rows.length == uncertainty.values().length
                && IntStream.range(0, rows.length)
                        .allMatch(i -> columns[i] >= 0 && columns[i] <= rows[i] && rows[i] < unknowns)
                && IntStream.range(0, rows.length)
                                .mapToLong(i -> (long) rows[i] * unknowns + columns[i])
                                .distinct()
                                .count()
                        == rows.length
                && IntStream.range(0, rows.length)
                                .filter(i -> rows[i] == columns[i])
                                .count()
                        == unknowns;
    }

    static boolean hasShape(double[][] matrix, int rows, int columns) {
        return matrix.length == rows && Arrays.stream(matrix).allMatch(row -> row.length == columns);
    }

    static void require(boolean holds, String part) {
        if (!holds) {
            throw new IllegalArgumentException("the record of its " + part + " does not agree with the rest.");
        }
    }
}
