package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import dev.dusky.data.Table;
import dev.dusky.fit.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A formula's variables on the rows in use: those with no missing value and a positive weight. */
final class Frame {
    /** Sees all rows but those of weight zero. */
    final Evaluator evaluator;

    private final Map<String, List<Column>> variables = new LinkedHashMap<>();
    private final Set<Warning> warnings = new LinkedHashSet<>();
    /** The levels of each factor among the predictors. */
    final Map<String, List<String>> levels = new TreeMap<>();
    /** The positions in the table of the rows in use. */
    final int[] rows;

    /** The same rows among those that the evaluator sees. */
    private final int[] evaluatedRows;

    private final double[] weights;

    /** As in R, transformations see rows that are then dropped for a missing value; but none of weight zero. */
    Frame(Evaluator whole, List<Expression> used, @Nullable String weightColumn) {
        this(whole, used, weightColumn, row -> true);
    }

    /** Without the rows that another formula of the model cannot use. */
    Frame(Evaluator whole, List<Expression> used, @Nullable String weightColumn, IntPredicate isUsable) {
        Table table = whole.table;
        if (table.rowCount() == 0) {
            throw new InputException(Code.DATA, "The table has no rows.");
        }
        double[] allWeights = readWeights(table, weightColumn);
        int[] seen = rowsWhere(table.rowCount(), row -> allWeights[row] != 0);
        evaluator = seen.length == 0 || seen.length == table.rowCount() ? whole : whole.on(seen);
        used.forEach(variable -> variables.computeIfAbsent(variable.text(), text -> evaluator.variable(variable)));
        List<Column> columns = variables.values().stream().flatMap(List::stream).toList();
        evaluatedRows = rowsWhere(
                seen.length, row -> allWeights[seen[row]] > 0 && isUsable.test(seen[row]) && isComplete(columns, row));
        boolean isWhole = evaluatedRows.length == table.rowCount();
        rows = isWhole
                ? seen
                : Arrays.stream(evaluatedRows).map(row -> seen[row]).toArray();
        if (rows.length == 0) {
            throw noRows(columns, weightColumn);
        }
        weights = isWhole
                ? allWeights
                : Arrays.stream(rows).mapToDouble(row -> allWeights[row]).toArray();
        if (rows.length < seen.length) {
            variables.replaceAll((text, parts) ->
                    parts.stream().map(column -> column.select(evaluatedRows)).toList());
        }
        variables.values().forEach(parts -> parts.forEach(column -> DataChecks.requireFinite(column, this::rowNumber)));
    }

    int rowCount() {
        return rows.length;
    }

    int rowNumber(int row) {
        return evaluator.table.rowNumber(evaluatedRows[row]);
    }

    int[] rowNumbers() {
        int[] numbers = new int[rows.length];
        for (int row = 0; row < numbers.length; row++) {
            numbers[row] = rowNumber(row);
        }
        return numbers;
    }

    double[] weights() {
        return weights;
    }

    /** Looks for what a file's cells should not have made of the columns in use. */
    void checkCells(Table table, List<String> used, List<String> measured) {
        List<Column> columns = used.stream().map(table::column).toList();
        columns.stream()
                .filter(column -> !column.isNumeric())
                .forEach(column -> DataChecks.placeholder(column.select(rows).asFactor(), this::rowNumber)
                        .ifPresent(warnings::add));
        TotalsRows.check(
                        table,
                        columns,
                        measured.stream().map(table::column).toList(),
                        row -> Arrays.binarySearch(rows, row) >= 0)
                .ifPresent(warnings::add);
    }

    List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    List<Column> variable(Expression node) {
        return Objects.requireNonNull(variables.get(node.text()));
    }

    /** A variable that must be a single column. A factor loses its unused levels. */
    Column column(Expression node) {
        if (variable(node).size() != 1) {
            throw evaluator.source.error(node.position(), "This gives several columns where one is needed.");
        }
        Column column = variable(node).get(0).named(Formula.label(node));
        return column.isNumeric() ? column : column.asFactor();
    }

    double[] numbers(Expression node) {
        Column column = column(node);
        if (!column.isNumeric()) {
            throw evaluator.source.error(node.position(), DataChecks.notNumeric(column, this::rowNumber));
        }
        return column.numbers();
    }

    /** The typical values of each of the table's columns that these variables use. */
    List<Column> referenceValues(List<Expression> predictors) {
        return ReferenceValues.of(evaluator, evaluatedRows, predictors);
    }

    /** Checks the predictors among the terms, learns their levels, and gives their columns. */
    ModelMatrix.Columns columns(Terms terms) {
        for (Expression node : terms.variables().distinct().toList()) {
            if (variable(node).get(0).isNumeric()) {
                PredictorChecks.ofSlope(evaluator.table, node, variable(node).get(0))
                        .ifPresent(warnings::add);
            } else {
                learnFactor(node, column(node));
            }
        }
        return columns(terms, levels);
    }

    private void learnFactor(Expression node, Column factor) {
        warnings.addAll(PredictorChecks.ofFactor(evaluator.table, node, factor, this::rowNumber));
        levels.put(node.text(), factor.levels());
        Contrasts contrasts = factor.contrasts()
                .or(() -> evaluator.memory.usual)
                .orElse(factor.isOrdered() ? Contrasts.polynomial() : Contrasts.treatment());
        if (contrasts.name().isEmpty()) {
            ModelMatrix.coding(node, contrasts, factor.levels());
        }
        if (!contrasts.equals(Contrasts.treatment())) {
            evaluator.memory.contrasts.putIfAbsent(node.text(), contrasts);
        }
    }

    /** The columns of terms that are already checked, with the given levels for their factors. */
    ModelMatrix.Columns columns(Terms terms, Map<String, List<String>> factorLevels) {
        return new ModelMatrix(terms, factorLevels, evaluator.memory.contrasts)
                .encode(rows.length, this::rowNumber, this::variable);
    }

    /** The factor whose levels are the combinations of the variables' values that occur, the last varying fastest. */
    Column grouping(String name, List<Expression> parts) {
        List<Column> factors =
                parts.stream().map(part -> column(part).asFactor()).toList();
        factors.forEach(factor -> DataChecks.similarLevels(factor).ifPresent(warnings::add));
        return factors.stream().reduce(Frame::cross).orElseThrow().named(name);
    }

    /** The combinations of two factors; missing where either is. */
    static Column cross(Column first, Column second) {
        int[] firstCodes = first.codes();
        int[] secondCodes = second.codes();
        long width = second.levels().size();
        long[] keys = IntStream.range(0, firstCodes.length)
                .mapToLong(row -> Math.min(firstCodes[row], secondCodes[row]) < 0
                        ? -1
                        : firstCodes[row] * width + secondCodes[row])
                .toArray();
        long[] distinct =
                Arrays.stream(keys).filter(key -> key >= 0).sorted().distinct().toArray();
        Set<String> labels = new LinkedHashSet<>();
        for (long key : distinct) {
            String left = first.levels().get((int) (key / width));
            String right = second.levels().get((int) (key % width));
            // "a:b" with "c", and "a" with "b:c", are different groups.
            String label = left + ":" + (right.contains(":") ? "(" + right + ")" : right);
            if (!labels.add(label)) {
                throw new InputException(
                        Code.DATA,
                        "Two combinations of '" + first.name() + "' and '" + second.name() + "' are both written '"
                                + label + "'. Rename a level.");
            }
        }
        List<String> levels = List.copyOf(labels);
        return Column.factor(
                first.name(),
                levels,
                Arrays.stream(keys)
                        .mapToObj(key -> key < 0 ? null : levels.get(Arrays.binarySearch(distinct, key)))
                        .toArray(String[]::new));
    }

    private static int[] rowsWhere(int count, IntPredicate holds) {
        int[] rows = new int[count];
        int found = 0;
        for (int row = 0; row < count; row++) {
            rows[found] = row;
            found += holds.test(row) ? 1 : 0;
        }
        return found == count ? rows : Arrays.copyOf(rows, found);
    }

    private static boolean isComplete(List<Column> columns, int row) {
        for (Column column : columns) {
            if (column.isMissing(row)) {
                return false;
            }
        }
        return true;
    }

    private static double[] readWeights(Table table, @Nullable String name) {
        if (name == null) {
            double[] ones = new double[table.rowCount()];
            Arrays.fill(ones, 1);
            return ones;
        }
        Column column = table.column(name);
        if (!column.isNumeric()) {
            throw new InputException(Code.DATA, "The weights " + DataChecks.notNumeric(column, table::rowNumber));
        }
        double[] weights = column.numbers();
        for (int row = 0; row < weights.length; row++) {
            if (weights[row] < 0 || Double.isInfinite(weights[row])) {
                throw new InputException(
                        Code.DATA,
                        "The weight '" + name + "' is " + column.cell(row) + " in row " + table.rowNumber(row)
                                + ". Weights must be finite and not negative.");
            }
        }
        return weights;
    }

    private InputException noRows(List<Column> columns, @Nullable String weightColumn) {
        int total = evaluator.table.rowCount();
        List<String> causes = new ArrayList<>();
        for (Column column : columns) {
            long missing = IntStream.range(0, total).filter(column::isMissing).count();
            if (missing > 0) {
                causes.add("'" + column.name() + "' is missing in " + missing + " of " + total + " rows");
            }
        }
        if (weightColumn != null) {
            causes.add("rows whose weight '" + weightColumn + "' is zero or missing are left out");
        }
        if (causes.isEmpty()) {
            causes.add("each lacks a value that one of the formulas needs");
        }
        return new InputException(Code.DATA, "No row is usable: " + String.join("; ", causes) + ".");
    }
}
