package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.providers.Registry;
import dev.dusky.spi.Model;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A family by its own name, or as R writes it: {@code Gamma}, {@code binomial(link = "probit")}.
 *
 * @param usualLink the one that an alias implies
 * @param writtenLink the one in parentheses
 */
public record FamilySpelling(
        Model model, @Nullable String usualLink, @Nullable String writtenLink) {
    private static final Pattern CALL = Pattern.compile("(?:\\w+::)?([^(\\s]+)\\s*(?:\\((.*)\\))?");
    private static final Pattern LINK = Pattern.compile("(?:link\\s*=\\s*)?([\"']?)(\\p{L}[\\w.-]*|1/mu\\^2)\\1");

    public static FamilySpelling parse(String text, Registry<Model> models) {
        Matcher call = CALL.matcher(text.strip());
        if (models.names().contains(text) || !call.matches()) {
            return new FamilySpelling(models.named(text), null, null);
        }
        String name = call.group(1);
        if (name.startsWith("quasi") && !models.names().contains(name)) {
            throw new InputException(
                    Code.SETTING,
                    "A quasi family has no likelihood. Choose the plain one with the method pql-ml and the"
                            + " option dispersion=estimated, or a family for overdispersion such as"
                            + " negative-binomial.");
        }
        Model model = models.all().stream()
                .filter(each -> !models.names().contains(name) && each.aliases().containsKey(name))
                .findFirst()
                .orElseGet(() -> models.named(name));
        String arguments = Objects.requireNonNullElse(call.group(2), "").strip();
        Matcher link = LINK.matcher(arguments);
        if (!arguments.isEmpty() && !link.matches()) {
            throw new InputException(
                    Code.SETTING,
                    "The family " + name + " takes only a link, as in " + name + "(link = \""
                            + model.links().get(0) + "\"), and not " + arguments + ".");
        }
        return new FamilySpelling(model, model.aliases().get(name), arguments.isEmpty() ? null : link.group(2));
    }
}
