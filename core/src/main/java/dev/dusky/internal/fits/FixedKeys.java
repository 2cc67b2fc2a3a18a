package dev.dusky.internal.fits;

import dev.dusky.design.Predictor;
import dev.dusky.design.Recipe;
import dev.dusky.fit.ParameterKey;
import dev.dusky.formula.LearnedRecipe;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which predictor each of a whole model's fixed effects and random terms belongs to. */
public final class FixedKeys {
    private FixedKeys() {}

    /** The keys of the fixed effects that come before the mean's coefficients: the further ones, or else thresholds. */
    public static List<ParameterKey> leading(Recipe recipe, int count) {
        Stream<ParameterKey> further = recipe.predictors().entrySet().stream()
                .flatMap(entry -> IntStream.range(
                                0, entry.getValue().fixedNames().size())
                        .mapToObj(j -> ParameterKey.coefficient(entry.getKey(), j)));
        return recipe.predictors().isEmpty()
                ? IntStream.range(0, count)
                        .mapToObj(j -> ParameterKey.of(ParameterKey.Kind.THRESHOLD, j))
                        .toList()
                : further.limit(count).toList();
    }

    public static Predictor ownerOfTerm(Recipe recipe, int term) {
        Predictor owner = Predictor.MEAN;
        int end = recipe.predictors().isEmpty() ? 0 : LearnedRecipe.of(recipe).randomTermCount();
        for (Map.Entry<Predictor, Recipe> entry : recipe.predictors().entrySet()) {
            owner = term >= end ? entry.getKey() : owner;
            end += LearnedRecipe.of(entry.getValue()).randomTermCount();
        }
        return owner;
    }
}
