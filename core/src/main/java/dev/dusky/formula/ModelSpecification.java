package dev.dusky.formula;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Relationship;
import dev.dusky.internal.providers.Registry;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Model;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything but the data that decides a design. A null link is the model's default. */
public record ModelSpecification(
        Formula formula,
        Model model,
        @Nullable String link,
        @Nullable String weights,
        Map<String, Relationship> relationships,
        Map<String, Table> members,
        EffectsDistribution effects)
        implements Serializable {
    public static ModelSpecification of(Formula formula, Model model) {
        return new ModelSpecification(formula, model, null, null, Map.of(), Map.of(), EffectsDistribution.normal());
    }

    public ModelSpecification withModel(Model value) {
        return new ModelSpecification(formula, value, link, weights, relationships, members, effects);
    }

    public ModelSpecification withLink(String value) {
        return new ModelSpecification(formula, model, value, weights, relationships, members, effects);
    }

    public ModelSpecification withWeights(String value) {
        return new ModelSpecification(formula, model, link, value, relationships, members, effects);
    }

    public ModelSpecification withEffects(EffectsDistribution value) {
        return new ModelSpecification(formula, model, link, weights, relationships, members, value);
    }

    public ModelSpecification withRelationship(String group, Relationship value) {
        return new ModelSpecification(
                formula, model, link, weights, add(relationships, group, value, "relationship"), members, effects);
    }

    public ModelSpecification withMembers(String group, Table value) {
        return new ModelSpecification(
                formula, model, link, weights, relationships, add(members, group, value, "table of members"), effects);
    }

    private <T> Map<String, T> add(Map<String, T> byGroup, String group, T value, String what) {
        List<String> groups = formula.groups();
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
        if (link == null) {
            return model.links().get(0);
        }
        if (!model.links().contains(link)) {
            throw new InputException(
                    Code.SETTING,
                    "The " + model.name() + " family has no link '" + link + "'. Choose from: "
                            + Names.list(model.links()) + ".");
        }
        return link;
    }

    private Object writeReplace() {
        return new Portable(
                formula.source.text(), model.name(), link, weights, relationships, members, effects.toString());
    }

    private record Portable(
            String formula,
            String family,
            @Nullable String link,
            @Nullable String weights,
            Map<String, Relationship> relationships,
            Map<String, Table> members,
            String effects)
            implements Serializable {
        private Object readResolve() {
            return new ModelSpecification(
                    Formula.parse(formula),
                    new Registry<>("family", Dusky.models()).named(family),
                    link,
                    weights,
                    relationships,
                    members,
                    EffectsDistribution.parse(effects));
        }
    }
}
