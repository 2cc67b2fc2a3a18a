package dev.dusky.request;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Contrasts;
import dev.dusky.formula.Conditions;
import dev.dusky.formula.Declarations;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.TextCells;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the parts of a request that are typed as text, such as NAME=VALUE, alike for every front end. */
public final class RequestParser {
    /** A sign needs a space on each side, so that a level's name may hold one. */
    private static final Pattern SUMMAND =
            Pattern.compile("(?:^|\\s+([-+])\\s+)(?:(-?[\\d.]+)\\s*\\*\\s*)?(.+?)(?=\\s+[-+]\\s+|$)");

    private static final Pattern LEVEL = Pattern.compile("\\G(?:\\s*+\"((?:[^\"]|\"\")*+)\"\\s*|([^,]*+)),");

    private final Spelling spelling;

    private record Assignment(String name, String value) {}

    public RequestParser(Spelling spelling) {
        this.spelling = spelling;
    }

    /** Each is COLUMN=VALUE or an expression. With a sign of equality in it, only the data can tell which. */
    public List<DataRequest.Condition> conditions(List<String> texts) {
        texts.stream().filter(text -> text.indexOf('=') < 1).forEach(Conditions::check);
        return texts.stream().map(DataRequest.Condition::new).toList();
    }

    /** Each text is COLUMN[=A,B,C] for a factor, and [COLUMN=]CODING for contrasts. */
    public Declarations declarations(Function<Setting, List<String>> texts) {
        Declarations all = Declarations.NONE;
        for (Setting kind : List.of(Setting.FACTOR, Setting.ORDERED)) {
            for (String text : texts.apply(kind)) {
                String[] parts = text.split("=", 2);
                all = all.withFactor(
                        parts[0].strip(),
                        new Declarations.Factor(
                                parts.length == 1 ? List.of() : levels(kind, parts[1]), kind == Setting.ORDERED));
            }
        }
        for (String text : texts.apply(Setting.CONTRASTS)) {
            int split = text.lastIndexOf('=');
            Contrasts coding = Contrasts.named(text.substring(split + 1).strip());
            if (split < 0 && all.usual() != null && !coding.equals(all.usual())) {
                throw new InputException(
                        Code.SETTING, spelling.of(Setting.CONTRASTS) + " gives all factors two codings.");
            }
            all = split < 0
                    ? all.withUsual(coding)
                    : all.withContrasts(text.substring(0, split).strip(), coding);
        }
        return all;
    }

    /** Commas part the levels; one that holds a comma stands in double quotes. */
    private List<String> levels(Setting kind, String text) {
        List<String> levels = LEVEL.matcher(text + ",")
                .results()
                .map(level ->
                        level.group(1) == null ? level.group(2) : level.group(1).replace("\"\"", "\""))
                .map(TextCells::tidied)
                .toList();
        if (levels.contains("")) {
            throw new InputException(Code.SETTING, spelling.of(kind) + " has an empty level in '" + text + "'.");
        }
        return levels;
    }

    /** Each is PREDICTOR=A,B,C. The values of a predictor that is named again are added. */
    public Map<String, List<String>> values(List<String> texts) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        assignments(Setting.AT, texts)
                .forEach(given -> values.computeIfAbsent(given.name(), name -> new ArrayList<>())
                        .addAll(levels(Setting.AT, given.value())));
        return values;
    }

    /** Each is NAME=VALUE, and the last for a name holds. */
    public Map<String, String> options(List<String> texts) {
        Map<String, String> options = new LinkedHashMap<>();
        assignments(Setting.OPTION, texts).forEach(given -> options.put(given.name(), given.value()));
        return options;
    }

    /** Each text that is given for a kind is GROUP=LOCATION. */
    public List<GroupInput> groupInputs(Function<GroupInput.Kind, List<String>> texts) {
        return Stream.of(GroupInput.Kind.values())
                .flatMap(kind -> assignments(kind.setting(), texts.apply(kind)).stream()
                        .map(given -> new GroupInput(kind, given.name(), given.value())))
                .toList();
    }

    /** Each is NAME=NUMBER. The last sign divides them, because a parameter's name may hold one. */
    public Map<String, Double> truth(List<String> texts) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String text : texts) {
            int split = text.lastIndexOf('=');
            double value = Decimals.parse(text.substring(split + 1).strip());
            if (split < 1 || Double.isNaN(value)) {
                throw new InputException(
                        Code.SETTING, spelling.of(Setting.SET) + " takes NAME=NUMBER, not '" + text + "'.");
            }
            values.put(text.substring(0, split).strip(), value);
        }
        return values;
    }

    /** A sum such as {@code 0.5*a + 0.5*b - c}, which is also its name. */
    public Wanted.Contrast contrast(String text) {
        Map<String, Double> weights = new HashMap<>();
        SUMMAND.matcher(text.strip())
                .results()
                .forEach(summand -> weights.merge(
                        summand.group(3),
                        ("-".equals(summand.group(1)) ? -1 : 1)
                                * (summand.group(2) == null ? 1 : Decimals.parse(summand.group(2))),
                        Double::sum));
        if (weights.isEmpty() || weights.containsValue(Double.NaN)) {
            throw new InputException(Code.SETTING, "A contrast is a sum of means such as 'a - b', not '" + text + "'.");
        }
        return new Wanted.Contrast(text, weights);
    }

    private List<Assignment> assignments(Setting setting, List<String> texts) {
        List<Assignment> assignments = new ArrayList<>();
        for (String text : texts) {
            int split = text.indexOf('=');
            if (split < 1) {
                throw new InputException(Code.SETTING, spelling.of(setting) + " takes NAME=VALUE, not '" + text + "'.");
            }
            assignments.add(new Assignment(
                    text.substring(0, split).strip(), text.substring(split + 1).strip()));
        }
        return assignments;
    }

    /** One character, or its name, given to a setting as the front end spells it. */
    public char character(String setting, String text) {
        String character = Map.of("tab", "\t", "\\t", "\t", "space", " ").getOrDefault(text, text);
        if (character.length() != 1) {
            throw new InputException(
                    Code.SETTING, setting + " takes one character, 'tab' or 'space', not '" + text + "'.");
        }
        return character.charAt(0);
    }
}
