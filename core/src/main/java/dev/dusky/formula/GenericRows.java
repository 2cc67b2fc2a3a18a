package dev.dusky.formula;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Recipe;
import dev.dusky.internal.providers.Registry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/**
 * Made-up rows in which the variables of some formulas vary freely, for comparing models whose data are not at hand.
 * What one formula contains on such rows, it contains on any.
 */
public final class GenericRows {
    /** Enough for every pair of levels of ordinary factors to meet. */
    private static final int LEAST_ROWS = 2000;

    /** So few that even the interaction of several groups has levels with many rows. */
    private static final int GROUP_LEVELS = 4;

    private final Table rows;

    public GenericRows(List<Recipe> recipes) {
        int count = LEAST_ROWS
                + 4
                        * recipes.stream()
                                .mapToInt(recipe -> recipe.fixedNames().size())
                                .sum();
        SplittableRandom random = new SplittableRandom(1);
        Map<String, Column> columns = new LinkedHashMap<>();
        List<Column> typical = recipes.stream()
                .flatMap(recipe -> recipe.referenceValues().stream())
                .toList();
        // A column that either formula takes as a factor must keep to its levels, and a group must repeat.
        for (Column column : typical) {
            if (column.size() > 1 || !column.isNumeric()) {
                columns.computeIfAbsent(
                        column.name(),
                        name -> column.select(
                                random.ints(count, 0, column.size()).toArray()));
            }
        }
        recipes.stream()
                .flatMap(recipe -> LearnedRecipe.of(recipe).parsed().groupColumns().stream())
                .forEach(group -> columns.computeIfAbsent(
                        group,
                        name -> Column.numeric(
                                name,
                                random.ints(count, 1, GROUP_LEVELS + 1)
                                        .asDoubleStream()
                                        .toArray())));
        typical.forEach(column -> columns.computeIfAbsent(
                column.name(), name -> Column.numeric(name, around(column.numbers()[0], count, random))));
        rows = Table.of(List.copyOf(columns.values()));
    }

    /** Empty if these rows cannot stand for the recipe's own, as when a function is undefined in some of them. */
    public Optional<ModelColumns> encode(Recipe recipe) {
        LearnedRecipe learned = LearnedRecipe.of(recipe);
        if (!learned.parsed().isAnalytic()
                || LearnedPlaces.all(recipe).stream().anyMatch(LearnedPlaces::hasKernel)
                || learned.parsed().groups().stream()
                        .map(Members::key)
                        .anyMatch(learned.learned().levels()::containsKey)) {
            return Optional.empty();
        }
        try {
            int least = recipe.fixedNames().size() + (recipe.model().absorbsIntercept() ? 1 : 0);
            return Optional.of(DesignBuilder.columns(
                            learned, rows, new Registry<>("covariance structure", Dusky.structures())))
                    .filter(columns -> columns.offset().length == rows.rowCount()
                            && columns.fixed().size() >= least);
        } catch (InputException unsuitable) {
            return Optional.empty();
        }
    }

    /** Values keep the sign of their mean, which a logarithm may need, unless that is zero but for rounding. */
    private static double[] around(double mean, int count, SplittableRandom random) {
        return DoubleStream.generate(random::nextGaussian)
                .limit(count)
                .map(normal -> Math.abs(mean) < 1e-9 ? normal : mean * Math.exp(normal))
                .toArray();
    }
}
