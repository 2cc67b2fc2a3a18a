package dev.dusky.design;

import java.util.List;

/**
 * A term among the fixed effects, such as a factor or an interaction.
 *
 * @param variables those whose product it is
 * @param coefficients the names of its columns that were kept
 */
public record FixedTerm(List<String> variables, List<String> coefficients) {
    public FixedTerm {
        variables = List.copyOf(variables);
        coefficients = List.copyOf(coefficients);
    }

    /** The term as a formula has it. */
    public String label() {
        return String.join(":", variables);
    }
}
