package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.text.Decimals;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A random term's columns, and what each stands for. Under an ordered structure a factor keeps the occasions that have
 * no data, since dropping one would shorten every lag across it.
 */
final class TermCoding {
    final ModelMatrix.Columns columns;

    private final RandomSpecification term;
    private final Frame frame;
    private final Table data;
    private final List<Expression> factors;
    /** For each factor, an evaluator of all the rows that may name an occasion. */
    private final Map<Expression, Evaluator> sources = new HashMap<>();

    private final Map<String, List<String>> levels;
    private final List<Map<Expression, Integer>> layout;
    /** The factors whose columns are contrasts of several levels, and so stand for none. */
    private final Set<Expression> recoded = new HashSet<>();

    /** Adds what it learns to the frame's levels. The evaluator sees every row, whatever its weight. */
    TermCoding(RandomSpecification term, boolean ordered, Frame frame, Evaluator whole) {
        this.term = term;
        this.frame = frame;
        data = whole.table;
        ModelMatrix.Columns used = frame.columns(term.columns());
        factors = term.columns()
                .variables()
                .distinct()
                .filter(variable -> frame.levels.containsKey(variable.text()))
                .toList();
        for (Expression factor : ordered ? factors : List.<Expression>of()) {
            Evaluator source = canEvaluate(whole, factor) ? whole : frame.evaluator;
            List<String> occasions = occasions(factor, source);
            if (!occasions.equals(frame.levels.get(factor.text()))) {
                frame.levels.put(key(term, factor), occasions);
                sources.put(factor, source);
            }
        }
        levels = levels(term, frame.levels);
        columns = sources.isEmpty() ? used : frame.columns(term.columns(), levels);
        ModelMatrix matrix = new ModelMatrix(term.columns(), levels, whole.memory.contrasts);
        layout = matrix.layout(variable -> frame.variable(variable).size());
        matrix.contrasted().stream()
                .flatMap(Set::stream)
                .filter(factor -> whole.memory.contrasts.containsKey(factor.text()))
                .forEach(recoded::add);
    }

    /** The levels of a term's factors, from all that a formula learned. */
    static Map<String, List<String>> levels(RandomSpecification term, Map<String, List<String>> learned) {
        Map<String, List<String>> levels = new HashMap<>();
        term.columns().variables().forEach(variable -> {
            List<String> known = learned.getOrDefault(key(term, variable), learned.get(variable.text()));
            if (known != null) {
                levels.put(variable.text(), known);
            }
        });
        return levels;
    }

    boolean isEmptyOccasion(int column) {
        return sources.keySet().stream()
                .anyMatch(factor -> level(factor, column)
                        .filter(level -> !Objects.requireNonNull(frame.levels.get(factor.text()))
                                .contains(level))
                        .isPresent());
    }

    /** Each column's level if there is one factor, and otherwise its name. */
    List<String> occasions() {
        return IntStream.range(0, layout.size())
                .mapToObj(j -> (factors.size() == 1 ? level(factors.get(0), j) : Optional.<String>empty())
                        .orElse(columns.names().get(j)))
                .toList();
    }

    /** The table's columns that the term uses, in the first row that has each coefficient or else at its occasion. */
    Table describe() {
        int[] rows = columns.values().stream()
                .map(MatrixColumn::view)
                .mapToInt(column -> frame.rows[
                        IntStream.range(0, column.length)
                                .filter(row -> column[row] != 0)
                                .findFirst()
                                .orElse(0)])
                .toArray();
        return Table.of(Formula.names(term.columns().variables())
                .filter(data.columnNames()::contains)
                .map(name -> data.column(name).select(rows))
                .map(column -> sources.isEmpty() ? column : withEmptyOccasions(column))
                .toList());
    }

    private Column withEmptyOccasions(Column described) {
        String name = described.name();
        String[] cells = IntStream.range(0, described.size())
                .mapToObj(j -> factors.stream()
                        .filter(factor -> isEmptyOccasion(j)
                                && Formula.names(Stream.of(factor)).anyMatch(name::equals))
                        .flatMap(factor -> level(factor, j).map(level -> cell(name, factor, level)).stream())
                        .findFirst()
                        .orElseGet(() -> Objects.requireNonNull(described.cell(j))))
                .toArray(String[]::new);
        return described.isNumeric()
                ? Column.parse(name, cells)
                : Column.factor(
                        name,
                        Stream.concat(described.levels().stream(), Arrays.stream(cells))
                                .distinct()
                                .toList(),
                        cells);
    }

    /** What a column holds where a factor has a level: from any such row, or else from the level itself. */
    private String cell(String name, Expression factor, String level) {
        Evaluator source = sources.getOrDefault(factor, frame.evaluator);
        Column values = source.column(factor);
        Column own = source.table.column(name);
        for (int row = 0; row < values.size(); row++) {
            if (level.equals(values.cell(row))) {
                return Objects.requireNonNull(own.cell(row));
            }
        }
        Expression inner = factor;
        while (inner instanceof Expression.Call call && makesFactor(call)) {
            inner = call.parts().get(0);
        }
        if (!(inner instanceof Expression.Name) || (own.isNumeric() && Double.isNaN(Decimals.parse(level)))) {
            throw new InputException(
                    Code.DATA,
                    "In " + term.structure() + term.label() + ", the occasion '" + level
                            + "' has no row, so its value of '" + name
                            + "' is unknown. Declare levels that are values of '"
                            + name + "' itself, or add a row with a missing response.");
        }
        return level;
    }

    private Optional<String> level(Expression factor, int column) {
        return Optional.ofNullable(layout.get(column).get(factor))
                .filter(place -> !recoded.contains(factor))
                .map(Objects.requireNonNull(levels.get(factor.text()))::get);
    }

    /** The same variable may be a fixed effect too, where it loses its unused levels. */
    private static String key(RandomSpecification term, Expression variable) {
        return "occasions in " + term.structure() + " of " + variable.text();
    }

    /** A factor's occasions, whether or not the frame has rows at them. */
    static List<String> occasions(Expression factor, Frame frame, Evaluator whole) {
        return occasions(factor, canEvaluate(whole, factor) ? whole : frame.evaluator);
    }

    /** The declared levels, or else those of any row. */
    static List<String> occasions(Expression factor, Evaluator source) {
        if (factor instanceof Expression.Call call
                && makesFactor(call)
                && call.arguments().stream()
                        .skip(1)
                        .allMatch(argument -> argument.name().equals("ordered"))) {
            // By itself factor() drops unused levels, as R's does.
            Column inner = source.column(call.parts().get(0));
            if (inner.hasMeaningfulOrder()) {
                return inner.levels();
            }
        }
        // Text remembers the levels of rows that were filtered out before the fit, which nobody declared.
        Column column = source.column(factor);
        return (column.hasMeaningfulOrder() ? column : column.asFactor()).levels();
    }

    private static boolean makesFactor(Expression.Call call) {
        return Set.of("factor", "as.factor", "ordered", "as.ordered").contains(call.function());
    }

    /** A row of weight zero may hold anything, such as a value that is not among the declared levels. */
    private static boolean canEvaluate(Evaluator evaluator, Expression variable) {
        try {
            evaluator.column(variable);
            return true;
        } catch (InputException undefined) {
            return false;
        }
    }
}
