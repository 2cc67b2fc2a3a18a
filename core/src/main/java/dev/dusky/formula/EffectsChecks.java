package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Warning;
import dev.dusky.internal.designs.DesignNotes;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.designs.ShiftedCoefficient;
import dev.dusky.internal.text.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Matches effects that are given for each level of some groups with the random terms. */
final class EffectsChecks {
    private EffectsChecks() {}

    /**
     * The distribution as a design has it: only the groups that are not normal, in the formula's order.
     *
     * @param warnings is given any that the groups call for
     */
    static EffectsDistribution resolve(
            ModelSpecification specification, List<RandomTerm> terms, Set<Warning> warnings) {
        Map<String, EffectsDistribution> given = specification.effects().groups();
        if (given.isEmpty()) {
            return specification.effects();
        }
        List<String> known = terms.stream().map(RandomTerm::group).distinct().toList();
        given.keySet().stream()
                .filter(group -> !known.contains(group))
                .findFirst()
                .ifPresent(group -> {
                    throw new InputException(
                                    Code.SETTING,
                                    "Effects are given for '" + group + "', but "
                                            + (known.isEmpty()
                                                    ? "the model has no random term."
                                                    : "no random term has that group. The groups are "
                                                            + Names.groups(terms) + "."))
                            .withSettings("effects");
                });
        Map<String, EffectsDistribution> resolved = new LinkedHashMap<>();
        for (String group : known) {
            EffectsDistribution plain = given.getOrDefault(group, EffectsDistribution.normal());
            if (plain.kind() != EffectsDistribution.Kind.NORMAL) {
                obstacle(specification, group, plain, terms).ifPresent(reason -> {
                    throw new InputException(
                                    Code.NOT_APPLICABLE,
                                    "The levels of '" + group + "' cannot have " + plain + " effects, because " + reason
                                            + ".")
                            .withSettings("effects");
                });
                resolved.put(group, plain);
            }
        }
        warnings.addAll(warnings(resolved.keySet(), terms));
        return EffectsDistribution.perLevel(resolved);
    }

    /** One for each group whose levels are too few to show their distribution. */
    private static List<Warning> warnings(Set<String> groups, List<RandomTerm> terms) {
        return terms.stream()
                .filter(term -> term.predictor() == Predictor.MEAN && groups.contains(term.group()))
                .filter(term -> term.levels().size() < DesignNotes.FEW_DRAWS)
                .map(term -> new Warning(
                        "few-levels",
                        "The group '" + term.group() + "' has only "
                                + term.levels().size() + " levels, so the data say "
                                + "little about the shape of their effects' distribution."))
                .toList();
    }

    private static Optional<String> obstacle(
            ModelSpecification specification, String group, EffectsDistribution plain, List<RandomTerm> terms) {
        List<RandomTerm> own = terms.stream()
                .filter(term -> term.group().equals(group) && term.predictor() == Predictor.MEAN)
                .toList();
        if (own.isEmpty()) {
            return Optional.of("the group is only in a zero-inflation or dispersion formula, whose effects are normal");
        }
        if (own.stream().anyMatch(term -> term.relationship().isPresent())) {
            return Optional.of("they are related, and such effects are drawn independently");
        }
        if (specification.members().containsKey(group)) {
            return Optional.of("the group's coefficients are its members");
        }
        if (own.stream().anyMatch(term -> KernelCovariance.of(term).isPresent())) {
            return Optional.of("the group has a term whose effects are correlated by their distance in time or space");
        }
        List<String> coefficients =
                own.stream().flatMap(term -> term.columnNames().stream()).toList();
        if (plain.kind() == EffectsDistribution.Kind.MIXTURE && ShiftedCoefficient.among(coefficients) < 0) {
            return Optional.of("a mixture shifts the group's intercept or its only coefficient, and it has no "
                    + "intercept among " + Names.list(coefficients));
        }
        return Optional.empty();
    }
}
