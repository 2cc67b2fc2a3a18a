package dev.dusky.internal;

import dev.dusky.design.Recipe;
import dev.dusky.formula.Formula;
import java.util.List;

/** A formula's offsets, for messages in modules that do not see the formula. */
public final class Offsets {
    private Offsets() {}

    /** As the formula has them, sorted. */
    public static List<String> labels(Recipe recipe) {
        return Formula.parse(recipe.formula()).argumentsOf("offset").stream()
                .sorted()
                .map(argument -> "offset(" + argument + ")")
                .toList();
    }
}
