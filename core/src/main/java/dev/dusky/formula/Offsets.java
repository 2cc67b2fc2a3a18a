package dev.dusky.formula;

import dev.dusky.design.Recipe;
import java.util.List;

/** A formula's offsets, for messages in modules that do not see the formula. */
public final class Offsets {
    private Offsets() {}

    /** As the formula has them, sorted. */
    public static List<String> labels(Recipe recipe) {
        return LearnedRecipe.of(recipe).parsed().argumentsOf("offset").stream()
                .sorted()
                .map(argument -> "offset(" + argument + ")")
                .toList();
    }
}
