package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** One call's arguments, matched to a function's parameters by name and then by position, as in R. */
final class Arguments {
    /** The parameter that takes all the arguments with no name. */
    static final String REST = "...";

    final Evaluator evaluator;
    final Expression.Call call;
    final List<Expression> rest = new ArrayList<>();
    private final Map<String, Expression> given = new HashMap<>();

    Arguments(Evaluator evaluator, Expression.Call call, List<String> parameters) {
        this.evaluator = evaluator;
        this.call = call;
        List<String> open = new ArrayList<>(parameters);
        for (Expression.Argument argument : call.arguments()) {
            if (!argument.name().isEmpty()) {
                String name = completed(argument, open);
                open.remove(name);
                given.put(name, argument.value());
            }
        }
        for (Expression.Argument argument :
                call.arguments().stream().filter(each -> each.name().isEmpty()).toList()) {
            if (open.isEmpty()) {
                throw error(
                        argument.value(), call.function() + "() takes only: " + String.join(", ", parameters) + ".");
            }
            if (open.get(0).equals(REST)) {
                rest.add(argument.value());
            } else {
                given.put(open.remove(0), argument.value());
            }
        }
        if (parameters.contains(REST) && rest.isEmpty()) {
            throw error(call.function() + "() needs at least one value.");
        }
    }

    /** R lets a name be cut short, as in {@code deg = 2}. */
    private String completed(Expression.Argument argument, List<String> open) {
        List<String> matches = open.stream()
                .filter(name -> name.startsWith(argument.name()) && !name.equals(REST))
                .toList();
        if (!matches.contains(argument.name()) && matches.size() != 1) {
            throw error(argument.value(), Names.unknown("argument", argument.name(), open));
        }
        return matches.size() == 1 ? matches.get(0) : argument.name();
    }

    Optional<Expression> optional(String parameter) {
        return Optional.ofNullable(given.get(parameter))
                .filter(value -> !value.text().equals("NULL"));
    }

    boolean has(String parameter) {
        return optional(parameter).isPresent();
    }

    Expression required(String parameter) {
        return optional(parameter)
                .orElseThrow(() -> error(call.function() + "() needs its argument '" + parameter + "'."));
    }

    Column column(String parameter) {
        return evaluator.column(required(parameter));
    }

    double[] numbers(String parameter) {
        return evaluator.numbers(required(parameter));
    }

    double number(String parameter, double otherwise) {
        return optional(parameter).map(new Constants(evaluator)::number).orElse(otherwise);
    }

    int count(String parameter, int otherwise, int most) {
        double value = number(parameter, otherwise);
        if (value < 1 || value != Math.rint(value)) {
            throw error("The " + parameter + " must be a positive whole number.");
        }
        if (value > most) {
            throw error("The " + parameter + " is " + Names.number(value) + ", and the limit is " + most + ".");
        }
        return (int) value;
    }

    /** T and F mean truth here even if columns have those names. */
    Optional<Boolean> truth(String parameter) {
        return optional(parameter)
                .map(Expression::text)
                .filter(Set.of("TRUE", "T", "FALSE", "F")::contains)
                .map(text -> text.startsWith("T"));
    }

    boolean flag(String parameter, boolean otherwise) {
        return truth(parameter).orElseGet(() -> number(parameter, otherwise ? 1 : 0) != 0);
    }

    double[] list(String parameter) {
        return new Constants(evaluator).numbers(required(parameter));
    }

    List<String> labels(String parameter) {
        return new Constants(evaluator).labels(required(parameter));
    }

    String label(String parameter, String otherwise) {
        return has(parameter) ? labels(parameter).get(0) : otherwise;
    }

    /** What this call learned from the first rows that it saw. */
    double[] learn(IntPredicate isLength, Supplier<double[]> fromTheseRows) {
        double[] constants = evaluator.memory.constants(call.text(), fromTheseRows);
        if (!isLength.test(constants.length)) {
            throw LearnedRecipe.mismatch("constants of " + call.text());
        }
        return constants;
    }

    List<String> learnLevels(Supplier<List<String>> fromTheseRows) {
        return evaluator.memory.levels(call, fromTheseRows);
    }

    /** Whether the rows are others than those that were fitted. */
    boolean isPredicting() {
        return evaluator.memory.fitted.isPresent();
    }

    /** The values that are not missing, to learn from. */
    double[] present(double[] values) {
        for (int row = 0; row < values.length; row++) {
            if (Double.isInfinite(values[row])) {
                throw error("This is applied to an infinite value in row " + evaluator.table.rowNumber(row) + ".");
            }
        }
        double[] present =
                Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
        if (present.length == 0) {
            throw error("This is applied to a column that is missing in every row.");
        }
        return present;
    }

    Column map(double[] values, DoubleUnaryOperator function) {
        return evaluator.map(call, values, values, (value, same) -> function.applyAsDouble(value));
    }

    /** The columns of a basis, which R numbers if there are several. */
    List<Column> numbered(double[][] columns) {
        return IntStream.range(0, columns.length)
                .mapToObj(j -> Column.numeric(call.text() + (columns.length == 1 ? "" : j + 1), columns[j]))
                .toList();
    }

    InputException error(String message) {
        return error(call, message);
    }

    InputException error(Expression node, String message) {
        return evaluator.source.error(node.position(), message);
    }
}
