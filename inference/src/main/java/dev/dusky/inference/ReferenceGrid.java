package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.formula.Estimability;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Every combination of a fit's reference values, and the cells that marginal means are taken over. */
final class ReferenceGrid {
    private static final int MOST_ROWS = 200_000;

    final Table rows;
    final Estimability estimability;
    final Nesting nesting;
    private final List<String> factors;

    /** The rows that one mean averages, with weights that sum to one. */
    record Cell(String name, int[] rows, double[] weights) {
        double average(IntToDoubleFunction ofRow) {
            return IntStream.range(0, rows.length)
                    .mapToDouble(i -> weights[i] * ofRow.applyAsDouble(rows[i]))
                    .sum();
        }
    }

    ReferenceGrid(Fit fit) {
        LearnedRecipe recipe = LearnedRecipe.of(fit.recipe());
        factors = recipe.referenceValues().stream()
                .filter(column -> column.size() > 1)
                .map(Column::name)
                .toList();
        rows = combinations(recipe.referenceValues());
        estimability = new Estimability(recipe, rows);
        List<String> fixedFactors = MarginalMeans.factors(fit);
        BitSet unobserved = (BitSet) estimability.unobserved().clone();
        // A factor that enters only through a slope can be nested without any row being inestimable.
        fit.design().ifPresent(design -> unobserved.or(outsideNests(design.data(), fixedFactors)));
        nesting = new Nesting(rows, fixedFactors, recipe.termPredictors(), unobserved);
    }

    /** The rows that put a level in another nest than the only one in which the data have it. */
    private BitSet outsideNests(Table data, List<String> names) {
        List<Column> inGrid =
                names.stream().map(name -> rows.column(name).asFactor()).toList();
        List<int[]> inData = inGrid.stream()
                .map(factor -> Levels.match(data.column(factor.name()).asFactor(), factor.levels()))
                .toList();
        BitSet outside = new BitSet();
        for (int pair = 0; pair < names.size() * names.size(); pair++) {
            int[] inner = inData.get(pair / names.size());
            int[] outer = inData.get(pair % names.size());
            int[] nests = new int[inGrid.get(pair / names.size()).levels().size()];
            // A number that is cut into intervals has other values in the data than in the grid.
            int outerCount = inGrid.get(pair % names.size()).levels().size();
            if (Arrays.stream(inner).anyMatch(level -> level < 0 || level >= nests.length)
                    || Arrays.stream(outer).anyMatch(level -> level < 0 || level >= outerCount)) {
                continue;
            }
            IntStream.range(0, inner.length).forEach(row -> nests[inner[row]] = outer[row]);
            if (IntStream.range(0, inner.length).allMatch(row -> nests[inner[row]] == outer[row])) {
                int[] levels = inGrid.get(pair / names.size()).codes();
                int[] placed = inGrid.get(pair % names.size()).codes();
                IntStream.range(0, levels.length)
                        .filter(row -> nests[levels[row]] != placed[row])
                        .forEach(outside::set);
            }
        }
        return outside;
    }

    /** A cell for each combination of some factors that exists, with the first varying slowest. */
    List<Cell> cells(List<String> by) {
        for (String name : by) {
            if (!factors.contains(name) || Collections.frequency(by, name) > 1) {
                throw new InputException(
                        Code.SETTING,
                        factors.contains(name)
                                ? "The factor '" + name + "' is named twice."
                                : Names.unknown("factor among the predictors named", name, factors));
            }
        }
        List<String> split = nesting.withNests(by);
        double[] weights = nesting.weights(split);
        Collection<List<Integer>> groups = groups(split, weights);
        // A nested factor's nest is named only where its labels are reused.
        List<String> naming = groups(by, weights).size() == groups.size() ? by : split;
        List<Cell> cells = new ArrayList<>();
        for (List<Integer> group : groups) {
            int[] members = group.stream().mapToInt(Integer::intValue).toArray();
            double total =
                    Arrays.stream(members).mapToDouble(row -> weights[row]).sum();
            cells.add(new Cell(
                    naming.isEmpty()
                            ? "overall"
                            : naming.stream()
                                    .map(name -> rows.column(name).cell(members[0]))
                                    .collect(Collectors.joining(":")),
                    members,
                    Arrays.stream(members)
                            .mapToDouble(row -> weights[row] / total)
                            .toArray()));
        }
        return cells;
    }

    private Collection<List<Integer>> groups(List<String> by, double[] weights) {
        int[] keys = new int[weights.length];
        for (String name : by) {
            Column factor = rows.column(name).asFactor();
            int[] codes = factor.codes();
            Arrays.setAll(keys, row -> keys[row] * factor.levels().size() + codes[row]);
        }
        Map<Integer, List<Integer>> groups = IntStream.range(0, keys.length)
                .filter(row -> weights[row] > 0)
                .boxed()
                .collect(Collectors.groupingBy(row -> keys[row], TreeMap::new, Collectors.toList()));
        return groups.values();
    }

    private static Table combinations(List<Column> values) {
        double total = values.stream().mapToDouble(Column::size).reduce(1, (a, b) -> a * b);
        if (total > MOST_ROWS) {
            throw new InputException(
                    Code.TOO_LARGE,
                    "The factors have " + Names.number(total) + " combinations, and marginal means allow " + MOST_ROWS
                            + ".");
        }
        List<Column> columns = new ArrayList<>(values.isEmpty() ? List.of(Column.numeric("", 0)) : List.of());
        int repeats = (int) total;
        for (Column column : values) {
            repeats /= column.size();
            int run = repeats;
            columns.add(column.select(IntStream.range(0, (int) total)
                    .map(row -> row / run % column.size())
                    .toArray()));
        }
        return Table.of(columns);
    }
}
