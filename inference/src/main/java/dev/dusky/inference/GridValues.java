package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Recipe;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The values that each predictor takes in a reference grid: those asked for, and otherwise a factor's levels or a
 * number's mean. A factor's other levels stay behind the chosen ones, since only the whole grid shows what is nested.
 */
final class GridValues {
    private final Recipe recipe;
    private final Map<String, Column> typical = new LinkedHashMap<>();
    private final Map<String, Column> columns = new LinkedHashMap<>();
    private final Map<String, Integer> chosenCounts = new LinkedHashMap<>();

    GridValues(Recipe recipe, Map<String, List<String>> at) {
        this.recipe = recipe;
        recipe.referenceValues().forEach(column -> typical.put(column.name(), column));
        columns.putAll(typical);
        at.forEach((name, given) -> {
            Column usual = typical.get(name);
            if (usual == null || given.isEmpty()) {
                throw refusal(
                        usual == null
                                ? unknown("predictor", name, typical.keySet())
                                : "There is no value for '" + name + "'.");
            }
            List<String> chosen = given.stream()
                    .map(value -> checked(usual, value))
                    .distinct()
                    .toList();
            List<String> all = Stream.concat(chosen.stream(), isFactor(name) ? cells(usual).stream() : Stream.empty())
                    .distinct()
                    .toList();
            chosenCounts.put(name, chosen.size());
            columns.put(name, like(usual, all));
        });
    }

    List<Column> columns() {
        return List.copyOf(columns.values());
    }

    Column column(String name) {
        return Objects.requireNonNull(columns.get(name));
    }

    /** How many of a predictor's first values are to be used. */
    int chosenCount(String name) {
        return chosenCounts.getOrDefault(name, column(name).size());
    }

    /** Whether the model takes it by levels or intervals. */
    boolean isFactor(String name) {
        Column usual = typical.get(name);
        return usual != null && usual.size() > 1;
    }

    /** The numbers and dates that were given several values. */
    List<String> varied() {
        return chosenCounts.keySet().stream()
                .filter(name -> !isFactor(name) && chosenCount(name) > 1)
                .toList();
    }

    /** Some of a predictor's values as results show them: a factor's as levels, in the order asked for. */
    Column labels(Column some) {
        if (some.isNumeric() && !isFactor(some.name())) {
            return Column.numeric(some.name(), some.numbers());
        }
        List<String> cells = cells(some);
        List<String> levels = cells(column(some.name())).stream()
                .filter(Set.copyOf(cells)::contains)
                .toList();
        return Column.factor(some.name(), levels, cells.toArray(String[]::new));
    }

    /** Refuses a predictor that has no cells. */
    void checkCells(List<String> by) {
        List<String> choices = typical.keySet().stream()
                .filter(name -> isFactor(name) || chosenCounts.containsKey(name))
                .toList();
        for (String name : by) {
            if (Collections.frequency(by, name) > 1) {
                throw new InputException(Code.SETTING, "The factor '" + name + "' is named twice.");
            }
            if (!choices.contains(name)) {
                String message = Names.unknown("factor among the predictors named", name, choices);
                throw typical.containsKey(name)
                        ? refusal(message + " For the means at some values of '" + name + "', give those values.")
                        : new InputException(Code.SETTING, message);
            }
        }
    }

    /** Unlike {@link Names#unknown}, it always lists the choices: among short labels the nearest is a poor guess. */
    static String unknown(String kind, String name, Collection<String> choices) {
        return "There is no " + kind + " '" + name + "'."
                + (choices.isEmpty()
                        ? ""
                        : " Choose from: "
                                + Names.list(choices.stream()
                                        .map(choice -> choice.contains(",")
                                                ? '"' + choice.replace("\"", "\"\"") + '"'
                                                : choice)
                                        .toList())
                                + ".");
    }

    /** The value as the grid spells it. */
    private String checked(Column usual, String value) {
        String name = usual.name();
        List<String> levels = cells(usual);
        if (isFactor(name) && levels.contains(value)) {
            return value;
        }
        double number = Decimals.parse(value);
        if (usual.isNumeric() && Double.isFinite(number)) {
            int level = Arrays.stream(usual.numbers()).boxed().toList().indexOf(number);
            if (isFactor(name) && level >= 0) {
                return levels.get(level);
            }
            // A number that is cut into intervals may have any value.
            if (!isFactor(name) || isEncoded(Column.numeric(name, number))) {
                return String.valueOf(number + 0.0).replaceFirst("\\.0$", "");
            }
        }
        if (isFactor(name)) {
            throw refusal(unknown("level of '" + name + "' named", value, levels));
        }
        if (usual.isNumeric()) {
            throw refusal("The predictor '" + name + "' takes numbers, not '" + value + "'.");
        }
        try {
            return LocalDate.parse(value).toString();
        } catch (DateTimeParseException malformed) {
            throw refusal(
                    "The predictor '" + name + "' takes dates such as " + levels.get(0) + ", not '" + value + "'.");
        }
    }

    private boolean isEncoded(Column value) {
        Table row = Table.of(typical.values().stream()
                .map(column -> column.name().equals(value.name()) ? value : column.select(0))
                .toList());
        try {
            return LearnedRecipe.of(recipe)
                    .withFurther()
                    .flatMap(part -> Arrays.stream(part.encode(row).fixedColumns()))
                    .allMatch(column -> Double.isFinite(column[0]));
        } catch (InputException newLevel) {
            return false;
        }
    }

    private static Column like(Column usual, List<String> values) {
        List<String> levels = cells(usual);
        if (usual.size() > 1 && levels.containsAll(values)) {
            return usual.select(values.stream().mapToInt(levels::indexOf).toArray());
        }
        return usual.isNumeric()
                ? Column.numeric(
                        usual.name(),
                        values.stream().mapToDouble(Decimals::parse).toArray())
                : Column.text(usual.name(), values.toArray(String[]::new));
    }

    private static List<String> cells(Column column) {
        return IntStream.range(0, column.size())
                .mapToObj(row -> String.valueOf(column.cell(row)))
                .toList();
    }

    private static InputException refusal(String message) {
        return new InputException(Code.SETTING, message).withSettings("at");
    }
}
