package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.design.FixedTerm;
import java.util.List;
import java.util.Map;

/**
 * What a formula learned from its data, in plain values that can be saved.
 *
 * @param constants the centres, spreads and polynomials of the transformations, by call
 * @param levels the levels of each factor among the predictors, by variable; and under keys of their own, the
 *     members of a group and the occasions of an ordered term
 * @param aliases each dropped column of X as a combination of the kept ones and then a constant
 */
public record Learned(
        Map<String, double[]> constants,
        Map<String, List<String>> levels,
        List<String> fixedNames,
        List<FixedTerm> fixedTerms,
        Map<String, double[]> aliases,
        List<Column> referenceValues) {}
