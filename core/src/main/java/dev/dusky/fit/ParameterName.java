package dev.dusky.fit;

import dev.dusky.design.Design;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.spi.Parameter;
import java.util.List;

/**
 * What people call one of a model's numbers. Programs should go by the key.
 *
 * @param group that of its random term; empty if it has none
 * @param label its name within the group, such as {@code (Intercept), x}
 * @param name its whole name, such as {@code g covariance (Intercept), x}. No two in a model are equal: if a
 *     predictor is called {@code theta}, the family's number is {@code theta'}.
 */
public record ParameterName(ParameterKey key, String group, String label, String name) {
    /** Those of a design, in the order of {@link Fit#estimates}. */
    public static List<ParameterName> of(Design design) {
        List<Parameter> own = design.likelihood().parameters();
        List<String> thresholds = own.stream()
                .filter(parameter -> parameter.role() == Parameter.Role.LOCATION)
                .map(Parameter::name)
                .toList();
        return new Naming(
                        design.recipe(),
                        thresholds,
                        design.fixedNames(),
                        design.randomTerms().stream()
                                .map(term -> new Naming.Term(
                                        term.group(),
                                        term.columnNames(),
                                        List.copyOf(term.covariance()
                                                .report(
                                                        Naming.starts(term.covariance()
                                                                .parameters()),
                                                        1)
                                                .keySet())))
                                .toList(),
                        ResidualRecipe.of(design.recipe())
                                .map(residual -> residual.numbers().stream()
                                        .anyMatch(number -> number.key().equals(ParameterKey.dispersion())))
                                .orElse(own.stream()
                                                .anyMatch(parameter -> parameter.role() == Parameter.Role.DISPERSION)
                                        && !design.features().contains(ResidualDesign.NO_RESIDUAL)),
                        Naming.ofFamily(design.likelihood()),
                        design.effectsDistribution().parameters(),
                        List.of())
                .names();
    }
}
