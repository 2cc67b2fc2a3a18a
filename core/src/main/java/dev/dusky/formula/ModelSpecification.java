package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.design.Relationship;
import dev.dusky.internal.Names;
import dev.dusky.spi.Model;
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
        Map<String, Relationship> relationships) {
    public static ModelSpecification of(Formula formula, Model model) {
        return new ModelSpecification(formula, model, null, null, Map.of());
    }

    public ModelSpecification withModel(Model value) {
        return new ModelSpecification(formula, value, link, weights, relationships);
    }

    public ModelSpecification withLink(String value) {
        return new ModelSpecification(formula, model, value, weights, relationships);
    }

    public ModelSpecification withWeights(String value) {
        return new ModelSpecification(formula, model, link, value, relationships);
    }

    public ModelSpecification withRelationship(String group, Relationship value) {
        List<String> groups = formula.random.stream()
                .map(RandomSpecification::groupName)
                .distinct()
                .toList();
        if (!groups.contains(group)) {
            throw new InputException(
                    "A relationship needs a random term for its group. " + Names.unknown("group", group, groups));
        }
        Map<String, Relationship> more = new HashMap<>(relationships);
        if (more.put(group, value) != null) {
            throw new InputException("The group '" + group + "' is given two relationships.");
        }
        return new ModelSpecification(formula, model, link, weights, Map.copyOf(more));
    }

    String resolvedLink() {
        if (link == null) {
            return model.links().get(0);
        }
        if (!model.links().contains(link)) {
            throw new InputException("The " + model.name() + " family has no link '" + link + "'. Choose from: "
                    + Names.list(model.links()) + ".");
        }
        return link;
    }
}
