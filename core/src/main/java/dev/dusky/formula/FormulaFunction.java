package dev.dusky.formula;

import dev.dusky.data.Column;
import java.util.List;
import java.util.function.Function;

/** A function that a formula may use. What it takes from the data it must learn through its {@link Arguments}. */
interface FormulaFunction {
    /** R's names, in R's order. */
    List<String> parameters();

    /** One column, or the several of a basis. */
    List<Column> apply(Arguments given);

    /** Whether a number given to it is taken for a category, so that a marginal mean goes over its values. */
    default boolean takesCategories() {
        return false;
    }

    /** A function that gives one column. */
    static FormulaFunction of(Function<Arguments, Column> body, String... parameters) {
        return new Single(List.of(parameters), body, false);
    }

    /** The same, for one that {@link #takesCategories}. */
    static FormulaFunction ofCategories(Function<Arguments, Column> body, String... parameters) {
        return new Single(List.of(parameters), body, true);
    }

    record Single(List<String> parameters, Function<Arguments, Column> body, boolean takesCategories)
            implements FormulaFunction {
        @Override
        public List<Column> apply(Arguments given) {
            return List.of(body.apply(given).named(given.call.text()));
        }
    }
}
