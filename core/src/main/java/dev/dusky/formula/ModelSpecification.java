package dev.dusky.formula;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Relationship;
import dev.dusky.internal.providers.Registry;
import dev.dusky.internal.text.GroupedEffects;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Model;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Everything but the data that decides a design.
 *
 * @param link null for the usual one
 * @param usualLink the one that the family's spelling implies; null for the model's first
 */
public record ModelSpecification(
        ModelFormulas formulas,
        Model model,
        @Nullable String link,
        @Nullable String usualLink,
        @Nullable String weights,
        Map<String, Relationship> relationships,
        Map<String, Table> members,
        EffectsDistribution effects,
        Declarations declarations)
        implements Serializable {
    public static ModelSpecification of(Formula formula, Model model) {
        return new ModelSpecification(
                ModelFormulas.of(formula),
                model,
                null,
                null,
                null,
                Map.of(),
                Map.of(),
                EffectsDistribution.normal(),
                Declarations.NONE);
    }

    public Formula formula() {
        return formulas.mean();
    }

    public ModelSpecification withFormulas(ModelFormulas value) {
        return new ModelSpecification(
                value, model, link, usualLink, weights, relationships, members, effects, declarations);
    }

    public ModelSpecification withFamily(FamilySpelling family) {
        String written = family.writtenLink();
        if (written != null && link != null && !written.equals(link)) {
            throw new InputException(
                            Code.SETTING,
                            "The link is given both as " + link + " and, with the family, as " + written + ".")
                    .withSettings("link");
        }
        return new ModelSpecification(
                formulas,
                family.model(),
                link,
                written == null ? family.usualLink() : written,
                weights,
                relationships,
                members,
                effects,
                declarations);
    }

    public ModelSpecification withLink(String value) {
        return new ModelSpecification(
                formulas, model, value, usualLink, weights, relationships, members, effects, declarations);
    }

    public ModelSpecification withWeights(String value) {
        return new ModelSpecification(
                formulas, model, link, usualLink, value, relationships, members, effects, declarations);
    }

    public ModelSpecification withEffects(EffectsDistribution value) {
        return new ModelSpecification(
                formulas, model, link, usualLink, weights, relationships, members, value, declarations);
    }

    public ModelSpecification withEffects(String group, EffectsDistribution value) {
        if (effects.groups().isEmpty() && effects.kind() != EffectsDistribution.Kind.NORMAL) {
            throw GroupedEffects.bothForms();
        }
        Map<String, EffectsDistribution> more = new LinkedHashMap<>(effects.groups());
        if (more.put(group, value) != null) {
            throw GroupedEffects.givenTwice(group);
        }
        return withEffects(EffectsDistribution.perLevel(more));
    }

    public ModelSpecification withDeclarations(Declarations value) {
        return new ModelSpecification(
                formulas, model, link, usualLink, weights, relationships, members, effects, value);
    }

    public ModelSpecification withRelationship(String group, Relationship value) {
        return new ModelSpecification(
                formulas,
                model,
                link,
                usualLink,
                weights,
                add(relationships, group, value, "relationship"),
                members,
                effects,
                declarations);
    }

    public ModelSpecification withMembers(String group, Table value) {
        return new ModelSpecification(
                formulas,
                model,
                link,
                usualLink,
                weights,
                relationships,
                add(members, group, value, "table of members"),
                effects,
                declarations);
    }

    private <T> Map<String, T> add(Map<String, T> byGroup, String group, T value, String what) {
        List<String> groups = formulas.groups();
        if (!groups.contains(group)) {
            throw new InputException(
                    Code.SETTING,
                    "A " + what + " needs a random term for its group. " + Names.unknown("group", group, groups));
        }
        Map<String, T> more = new HashMap<>(byGroup);
        if (more.put(group, value) != null) {
            throw new InputException(Code.SETTING, "The group '" + group + "' is given more than one " + what + ".");
        }
        return Map.copyOf(more);
    }

    String resolvedLink() {
        String chosen = link == null ? usualLink : link;
        if (chosen == null) {
            return model.links().get(0);
        }
        if (!model.links().contains(chosen)) {
            throw new InputException(
                    Code.SETTING,
                    "The " + model.name() + " family has no link '" + chosen + "'. Choose from: "
                            + Names.list(model.links()) + ".");
        }
        return chosen;
    }

    private Object writeReplace() {
        return new Portable(
                formulas,
                model.name(),
                link,
                usualLink,
                weights,
                relationships,
                members,
                effects.toString(),
                declarations);
    }

    private record Portable(
            ModelFormulas formulas,
            String family,
            @Nullable String link,
            @Nullable String usualLink,
            @Nullable String weights,
            Map<String, Relationship> relationships,
            Map<String, Table> members,
            String effects,
            Declarations declarations)
            implements Serializable {
        private Object readResolve() {
            return new ModelSpecification(
                    formulas,
                    new Registry<>("family", Dusky.models()).named(family),
                    link,
                    usualLink,
                    weights,
                    relationships,
                    members,
                    EffectsDistribution.parse(effects),
                    declarations);
        }
    }
}
