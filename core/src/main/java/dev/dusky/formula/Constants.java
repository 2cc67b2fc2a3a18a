package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Evaluates the arguments that have no value for each row: numbers, labels, and lists of them. */
final class Constants {
    private final Evaluator evaluator;

    Constants(Evaluator evaluator) {
        this.evaluator = evaluator;
    }

    double number(Expression node) {
        double[] values = numbers(node);
        if (values.length != 1 || Double.isNaN(values[0])) {
            throw error(node, "One number is needed here.");
        }
        return values[0];
    }

    /** Such as {@code c(1, 5)}, {@code 1:3/4}, {@code seq(0, 10, by = 2)} or {@code quantile(x, c(0.25, 0.75))}. */
    double[] numbers(Expression node) {
        if (node instanceof Expression.Constant constant) {
            return new double[] {constant.value()};
        }
        if (node instanceof Expression.Parenthesised group) {
            return numbers(group.inner());
        }
        if (node instanceof Expression.Unary unary && Set.of("+", "-").contains(unary.operator())) {
            return Arrays.stream(numbers(unary.operand()))
                    .map(value -> unary.operator().equals("-") ? -value : value)
                    .toArray();
        }
        if (node instanceof Expression.Binary binary) {
            return binary(binary);
        }
        if (node instanceof Expression.Call call) {
            return call(call);
        }
        if (node instanceof Expression.Name name) {
            return new double[] {
                evaluator
                        .constant(name)
                        .orElseThrow(() -> error(
                                node,
                                evaluator.table.columnNames().contains(name.name())
                                        ? "A number, or a level in quotes, is needed here."
                                        : "'" + name.name()
                                                + "' needs R's session. Write its value here: a number,"
                                                + " or a level in quotes."))
            };
        }
        throw error(node, "A number is needed here.");
    }

    /** The values of {@code c("a", "b")}, {@code 1:3} or a single literal, as levels are labelled. */
    List<String> labels(Expression node) {
        if (node instanceof Expression.Quoted quoted) {
            return List.of(quoted.value());
        }
        if (node instanceof Expression.Name name && Set.of("TRUE", "FALSE").contains(name.name())) {
            return List.of(name.name());
        }
        if (node instanceof Expression.Call list && list.function().equals("c")) {
            return joined(list, this::labels);
        }
        return Arrays.stream(numbers(node)).mapToObj(Names::number).toList();
    }

    private <T> List<T> joined(Expression.Call list, Function<Expression, List<T>> ofPart) {
        List<T> values = new ArrayList<>();
        for (Expression part : list.parts()) {
            values.addAll(ofPart.apply(part));
            requireListed(values.size(), list);
        }
        if (values.isEmpty()) {
            throw error(list, "c() needs at least one value.");
        }
        return values;
    }

    private double[] binary(Expression.Binary node) {
        if (node.operator().equals(":")) {
            double from = number(node.left());
            double to = number(node.right());
            return sequence(node, from, to < from ? -1 : 1, Math.floor(Math.abs(to - from)) + 1);
        }
        DoubleBinaryOperator operator = Evaluator.ARITHMETIC.get(node.operator());
        if (operator == null) {
            throw error(node, "A number is needed here.");
        }
        double[] left = numbers(node.left());
        double[] right = numbers(node.right());
        return IntStream.range(0, Math.max(left.length, right.length))
                .mapToDouble(i -> operator.applyAsDouble(left[i % left.length], right[i % right.length]))
                .toArray();
    }

    private double[] call(Expression.Call call) {
        if (call.function().equals("c")) {
            return joined(call, part -> Arrays.stream(numbers(part)).boxed().toList()).stream()
                    .mapToDouble(value -> value)
                    .toArray();
        }
        if (call.function().equals("seq")) {
            return sequence(new Arguments(evaluator, call, List.of("from", "to", "by", "length.out")));
        }
        if (Functions.named(evaluator, call) instanceof Summary summary) {
            return summary.values(new Arguments(evaluator, call, summary.parameters()));
        }
        // Such as log(2) or as.Date("2020-01-01"), which are the same in every row.
        boolean varies = call.walk()
                .anyMatch(part -> part instanceof Expression.Name name
                        && evaluator.constant(name).isEmpty());
        if (varies) {
            throw error(call, "This has a value for each row, where one number or a list of them is needed.");
        }
        return new Evaluator(evaluator.source, Table.of(Column.numeric("", 0)), evaluator.memory).numbers(call);
    }

    private double[] sequence(Arguments given) {
        double from = number(given.required("from"));
        double to = number(given.required("to"));
        if (given.has("length.out")) {
            double count = given.number("length.out", 0);
            return sequence(given.call, from, count > 1 ? (to - from) / (count - 1) : 0, count);
        }
        double step = given.number("by", to < from ? -1 : 1);
        // The last step may fall short of the end by rounding.
        return sequence(given.call, from, step, Math.floor((to - from) / step + 1e-10) + 1);
    }

    private double[] sequence(Expression node, double from, double step, double count) {
        if (!(count >= 1)) {
            throw error(node, "This sequence has no values.");
        }
        requireListed(count, node);
        return IntStream.range(0, (int) count).mapToDouble(i -> from + i * step).toArray();
    }

    private void requireListed(double count, Expression node) {
        FormulaLimits.require(count, FormulaLimits.LISTED_VALUES, "values", evaluator.source, node.position());
    }

    private InputException error(Expression node, String message) {
        return evaluator.source.error(node.position(), message);
    }
}
