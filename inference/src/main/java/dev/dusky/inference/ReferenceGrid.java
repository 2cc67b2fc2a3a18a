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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Every combination of a fit's reference values, and the cells that marginal means are taken over. */
final class ReferenceGrid {
    private static final int MOST_ROWS = 200_000;

    final Table rows;

    final Nesting nesting;
    private final GridValues values;
    /** The rows that have only values that were asked for. */
    private final BitSet chosen = new BitSet();

    /** The rows that one mean averages, with weights that sum to one. */
    record Cell(String name, int[] rows, double[] weights) {
        double average(IntToDoubleFunction ofRow) {
            return IntStream.range(0, rows.length)
                    .mapToDouble(i -> weights[i] * ofRow.applyAsDouble(rows[i]))
                    .sum();
        }
    }

    /**
     * The cells of some predictors.
     *
     * @param labels a row for each cell, with its value of each predictor that names it
     */
    record Cells(List<Cell> list, Table labels) {}

    ReferenceGrid(Fit fit, GridValues values) {
        LearnedRecipe recipe = LearnedRecipe.of(fit.recipe());
        this.values = values;
        rows = combinations(values.columns());
        chosen.set(0, rows.rowCount());
        for (Column column : values.columns()) {
            int[] positions = positions(column.name());
            int count = values.chosenCount(column.name());
            IntStream.range(0, positions.length)
                    .filter(row -> positions[row] >= count)
                    .forEach(chosen::clear);
        }

        List<String> fixedFactors = MarginalMeans.factors(fit);
        BitSet unobserved = new Estimability(recipe, rows).unobserved();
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

    /** A cell for each combination of some predictors' values that exists, with the first varying slowest. */
    Cells cells(List<String> by) {
        values.checkCells(by);
        List<String> split = nesting.withNests(by);
        double[] weights = nesting.weights(split, chosen);
        Collection<List<Integer>> groups = groups(split, weights);
        if (groups.isEmpty()) {
            throw new InputException(Code.SETTING, "The levels that were asked for do not occur together.")
                    .withSettings("at");
        }
        // A nested factor's nest is named only where its labels are reused.
        List<String> naming = groups(by, weights).size() == groups.size() ? by : split;
        List<Cell> cells = new ArrayList<>();
        // Levels with colons in them can give two cells one name.
        Set<String> taken = new HashSet<>();
        for (List<Integer> group : groups) {
            int[] members = group.stream().mapToInt(Integer::intValue).toArray();
            double total =
                    Arrays.stream(members).mapToDouble(row -> weights[row]).sum();
            String name = Names.unused(naming.isEmpty() ? "overall" : label(rows, naming, members[0]), taken);
            taken.add(name);
            cells.add(new Cell(
                    name,
                    members,
                    Arrays.stream(members)
                            .mapToDouble(row -> weights[row] / total)
                            .toArray()));
        }
        int[] firsts = cells.stream().mapToInt(cell -> cell.rows()[0]).toArray();
        return new Cells(
                cells,
                Table.of(naming.stream()
                        .map(name -> values.labels(rows.column(name).select(firsts)))
                        .toList()));
    }

    /** Some columns' cells in one row, joined by colons. */
    static String label(Table table, List<String> columns, int row) {
        return columns.stream().map(name -> table.column(name).cell(row)).collect(Collectors.joining(":"));
    }

    /** Each row's place among a predictor's values. */
    private int[] positions(String name) {
        Column own = values.column(name);
        int run = values.columns().stream()
                .dropWhile(column -> !column.name().equals(name))
                .skip(1)
                .mapToInt(Column::size)
                .reduce(1, (a, b) -> a * b);
        return IntStream.range(0, rows.rowCount())
                .map(row -> row / run % own.size())
                .toArray();
    }

    private Collection<List<Integer>> groups(List<String> by, double[] weights) {
        int[] keys = new int[weights.length];
        for (String name : by) {
            int[] positions = positions(name);
            int count = values.column(name).size();
            Arrays.setAll(keys, row -> keys[row] * count + positions[row]);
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
