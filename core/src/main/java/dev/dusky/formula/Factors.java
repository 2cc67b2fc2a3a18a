package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;

/** The functions that make a factor or rearrange its levels. */
final class Factors {
    /** From here on a double does not keep all the digits of an identifier. */
    static final double LONGEST_EXACT = 1e15;

    private Factors() {}

    static Map<String, FormulaFunction> functions() {
        return Map.of(
                "factor", FormulaFunction.ofCategories(Factors::factor, "x", "levels", "labels", "ordered"),
                "as.factor", FormulaFunction.ofCategories(Factors::factor, "x", "levels", "ordered"),
                "ordered", FormulaFunction.ofCategories(given -> factor(given).asOrdered(), "x", "levels", "labels"),
                "as.ordered",
                        FormulaFunction.ofCategories(given -> factor(given).asOrdered(), "x"),
                "droplevels", FormulaFunction.ofCategories(Factors::factor, "x"),
                "relevel", FormulaFunction.of(Factors::relevel, "x", "ref"));
    }

    /** With no unused level. R labels a number by its value, so that 1.0 and 1 are one level. */
    static Column byValue(Column column) {
        boolean isExact = column.isNumeric()
                && Arrays.stream(column.numbers()).noneMatch(value -> Math.abs(value) >= LONGEST_EXACT);
        return PackedColumns.declared((isExact ? Column.numeric(column.name(), column.numbers()) : column).asFactor());
    }

    /** A factor from each row's place among the labels, or -1. Equal labels are one level. */
    static Column of(List<String> labels, int[] codes) {
        return Column.factor(
                "",
                labels.stream().distinct().toList(),
                Arrays.stream(codes)
                        .mapToObj(code -> code < 0 ? null : labels.get(code))
                        .toArray(String[]::new));
    }

    /** Each row's place among some levels, or -1 if it is missing. Any other value is an error at the node. */
    static int[] codes(Evaluator evaluator, Expression node, Column column, List<String> levels) {
        return codes(
                column,
                levels,
                row -> evaluator.source.error(
                        node.position(),
                        "'" + column.name() + "' is '" + column.cell(row) + "' in row " + evaluator.table.rowNumber(row)
                                + ", which is not among these levels: " + Names.list(levels) + "."));
    }

    static int[] codes(Column column, List<String> levels, IntFunction<InputException> omitted) {
        if (Set.copyOf(levels).size() < levels.size()) {
            throw new InputException(
                    Code.DATA, "A level of '" + column.name() + "' is given twice among " + Names.list(levels) + ".");
        }
        // Spellings go first, so that 007 and 7 can both be declared.
        int[] spelt = Levels.match(column.asFactor(), levels);
        int[] codes = column.isNumeric() && Arrays.stream(spelt).anyMatch(code -> code >= levels.size())
                ? Levels.match(byValue(column), levels)
                : spelt;
        for (int row = 0; row < codes.length; row++) {
            if (codes[row] >= levels.size()) {
                throw omitted.apply(row);
            }
        }
        return codes;
    }

    /** A factor with other levels that keeps the first one's order, contrasts and labelled values. */
    static Column like(Column original, Column factor) {
        Column carried = PackedColumns.labelling(
                original.isOrdered() ? factor.asOrdered() : factor, PackedColumns.labelledValues(original));
        if (original.contrasts().filter(contrasts -> contrasts.name().isEmpty()).isPresent()
                && !original.levels().equals(factor.levels())) {
            throw new InputException(
                    Code.DATA, "'" + original.name() + "' has a matrix of contrasts, so its levels cannot be changed.");
        }
        return original.contrasts().map(carried::withContrasts).orElse(carried);
    }

    /** As in R, the result no longer knows the numbers that a file's labels stand for. */
    private static Column factor(Arguments given) {
        Column own = given.column("x");
        Column column = own.isOrdered() && !given.flag("ordered", true)
                ? of(own.levels(), own.codes()).named(own.name())
                : own;
        if (!given.has("levels") && !given.has("labels")) {
            return PackedColumns.labelling(byValue(column), Map.of());
        }
        List<String> levels = given.has("levels")
                ? given.labels("levels")
                : given.learnLevels(() -> byValue(column).levels());
        List<String> labels = given.has("labels") ? given.labels("labels") : levels;
        if (labels.size() != levels.size()) {
            throw given.error("There are " + labels.size() + " labels for " + levels.size() + " levels.");
        }
        int[] codes = codes(given.evaluator, given.optional("levels").orElse(given.call), column, levels);
        return PackedColumns.labelling(like(column, of(labels, codes)), Map.of());
    }

    private static Column relevel(Arguments given) {
        Column column = given.column("x");
        Expression reference = given.required("ref");
        if (column.isNumeric() && !given.isPredicting()) {
            throw given.error(
                    given.required("x"),
                    "relevel() needs a factor: write relevel(factor("
                            + given.required("x").text() + "), ...).");
        }
        Column factor = column.isNumeric() ? byValue(column) : column;

        List<String> levels = new ArrayList<>(factor.levels());
        // As in R, a number is the position of a level.
        String baseline = reference instanceof Expression.Constant position
                        && position.value() >= 1
                        && position.value() <= levels.size()
                ? levels.get((int) position.value() - 1)
                : given.label("ref", "");
        // New rows need not hold the baseline.
        if (!levels.remove(baseline) && !given.isPredicting()) {
            throw given.error(reference, Names.unknown("level", baseline, levels));
        }
        levels.add(0, baseline);
        return like(factor, of(levels, codes(given.evaluator, reference, factor, levels)));
    }
}
