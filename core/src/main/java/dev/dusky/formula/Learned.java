package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import dev.dusky.design.FixedTerm;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * What a formula learned from its data, in plain values that can be saved.
 *
 * @param constants the centres, knots, breaks and other numbers of the functions, by call
 * @param levels the levels of each factor among the predictors, by variable; and under keys of their own, the
 *     members of a group, the occasions of an ordered term and the levels that a function went by
 * @param contrasts by variable, for the factors that do not have treatment contrasts
 * @param aliases each dropped column of X as a combination of the kept ones and then a constant
 */
public record Learned(
        Map<String, double[]> constants,
        Map<String, List<String>> levels,
        Map<String, Contrasts> contrasts,
        List<String> fixedNames,
        List<FixedTerm> fixedTerms,
        Map<String, double[]> aliases,
        List<Column> referenceValues) {
    /** Whether each function that both formulas have learned the same in both, and so gives the same columns. */
    public boolean agreesWith(Learned other) {
        return constants.entrySet().stream()
                        .allMatch(entry -> Arrays.equals(
                                entry.getValue(), other.constants.getOrDefault(entry.getKey(), entry.getValue())))
                && levels.entrySet().stream()
                        .filter(entry -> Memory.isOfFunction(entry.getKey()))
                        .allMatch(entry ->
                                entry.getValue().equals(other.levels.getOrDefault(entry.getKey(), entry.getValue())));
    }
}
