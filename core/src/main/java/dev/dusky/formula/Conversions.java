package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.text.Decimals;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The functions that change a column's type, or ask of it. */
final class Conversions {
    private static final Map<String, Double> TRUTHS = Map.of("true", 1.0, "t", 1.0, "false", 0.0, "f", 0.0);

    private Conversions() {}

    static Map<String, FormulaFunction> functions() {
        FormulaFunction numeric = FormulaFunction.of(given -> Column.numeric("", numbers(given)), "x");
        return Map.of(
                "as.numeric", numeric,
                "as.double", numeric,
                "as.integer", FormulaFunction.of(given -> given.map(numbers(given), Elementwise::truncated), "x"),
                "as.logical", FormulaFunction.of(Conversions::logical, "x"),
                "as.character", FormulaFunction.ofCategories(Conversions::text, "x"),
                "is.na", FormulaFunction.of(Conversions::missing, "x"));
    }

    /** A factor gives its levels' positions, as in R, or the numbers that they label. Mere text has no positions. */
    private static double[] numbers(Arguments given) {
        Expression argument = given.required("x");
        Column column = given.column("x");
        Optional<Column> factor = given.isPredicting() ? asFitted(given, argument) : Optional.of(column);
        if (given.evaluator.memory.hasLevels(given.call)
                || factor.filter(found -> hasPositions(argument, found)).isPresent()) {
            List<String> levels = given.learnLevels(() -> factor.orElseThrow().levels());
            double[] values = given.learn(
                    length -> length == levels.size(),
                    () -> IntStream.range(0, levels.size())
                            .mapToDouble(code ->
                                    PackedColumns.labelledValues(column).getOrDefault(levels.get(code), code + 1.0))
                            .toArray());
            return Arrays.stream(Factors.codes(given.evaluator, argument, column, levels))
                    .mapToDouble(code -> code < 0 ? Double.NaN : values[code])
                    .toArray();
        }
        if (column.isNumeric() || Logicals.isLogical(column) || Dates.areIso(column)) {
            return given.evaluator.numbers(argument, column);
        }
        if (DataChecks.firstWord(column) >= 0) {
            throw given.error(
                    argument,
                    DataChecks.notNumeric(column, given.evaluator.table::rowNumber)
                            + " For the positions of its levels, wrap it in factor().");
        }
        return IntStream.range(0, column.size())
                .mapToObj(column::cell)
                .mapToDouble(cell -> cell == null ? Double.NaN : Decimals.parse(cell))
                .toArray();
    }

    private static boolean hasPositions(Expression argument, Column column) {
        return PackedColumns.isDeclared(column) && (!Logicals.isLogical(column) || Functions.takesCategories(argument));
    }

    /** A fit in the first format kept no levels for this call, but its typical values hold those of factor(x). */
    private static Optional<Column> asFitted(Arguments given, Expression argument) {
        List<String> names = Formula.names(Stream.of(argument)).toList();
        List<Column> typical = given.evaluator.memory.fitted.orElseThrow().stream()
                .filter(column -> names.contains(column.name()))
                .toList();
        if (given.evaluator.memory.hasLevels(given.call) || typical.size() != 1) {
            return Optional.empty();
        }
        if (argument instanceof Expression.Call call
                && Set.of("factor", "as.factor", "relevel").contains(call.function())) {
            return Optional.of(
                    new Evaluator(given.evaluator.source, Table.of(typical), given.evaluator.memory).column(argument));
        }
        return Optional.of(typical.get(0))
                .filter(column -> argument instanceof Expression.Name
                        && !column.isNumeric()
                        && !Dates.areIso(column)
                        && DataChecks.firstWord(column) >= 0);
    }

    private static Column logical(Arguments given) {
        Column column = given.column("x");
        double[] values = column.isNumeric()
                ? column.numbers()
                : IntStream.range(0, column.size())
                        .mapToDouble(row -> {
                            String cell = column.cell(row);
                            Double value = cell == null
                                    ? Double.valueOf(Double.NaN)
                                    : TRUTHS.get(cell.toLowerCase(Locale.ROOT));
                            if (value == null) {
                                throw given.error("'" + column.name() + "' is '" + cell + "' in row "
                                        + given.evaluator.table.rowNumber(row)
                                        + ", which is neither true nor false. Compare it, as in x == \"yes\".");
                            }
                            return value;
                        })
                        .toArray();
        return Logicals.of("", values.length, row -> values[row]);
    }

    private static Column text(Arguments given) {
        Column factor = Factors.byValue(given.column("x"));
        return Column.text(
                "", IntStream.range(0, factor.size()).mapToObj(factor::cell).toArray(String[]::new));
    }

    private static Column missing(Arguments given) {
        Column column = given.column("x");
        return Logicals.of("", column.size(), row -> column.isMissing(row) ? 1 : 0);
    }
}
