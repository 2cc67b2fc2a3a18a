package dev.dusky.formula;

import dev.dusky.data.Column;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** The functions of numbers that learn nothing: each row's value depends on that row alone. */
final class Elementwise {
    /** A double has fewer decimal digits than this. */
    private static final int ALL_DIGITS = 17;

    private Elementwise() {}

    static Map<String, FormulaFunction> functions() {
        Map<String, FormulaFunction> functions = new HashMap<>();
        BiConsumer<String, DoubleUnaryOperator> add = (name, function) -> functions.put(name, unary("x", function));
        add.accept("abs", Math::abs);
        add.accept("sign", Math::signum);
        add.accept("sqrt", Math::sqrt);
        add.accept("exp", Math::exp);
        add.accept("expm1", Math::expm1);
        add.accept("log2", x -> Math.log(x) / Math.log(2));
        add.accept("log10", Math::log10);
        add.accept("log1p", Math::log1p);
        add.accept("sin", Math::sin);
        add.accept("cos", Math::cos);
        add.accept("tan", Math::tan);
        add.accept("asin", Math::asin);
        add.accept("acos", Math::acos);
        add.accept("atan", Math::atan);
        add.accept("tanh", Math::tanh);
        add.accept("floor", Math::floor);
        add.accept("ceiling", Math::ceil);
        add.accept("trunc", Elementwise::truncated);
        functions.put("logit", unary("p", p -> Math.log(p / (1 - p))));
        functions.put("qlogis", unary("p", p -> Math.log(p / (1 - p))));
        functions.put("plogis", unary("q", q -> 1 / (1 + Math.exp(-q))));
        functions.put("log", FormulaFunction.of(Elementwise::logarithm, "x", "base"));
        functions.put("round", FormulaFunction.of(Elementwise::round, "x", "digits"));
        functions.put("pmin", FormulaFunction.of(given -> extreme(given, Math::min), Arguments.REST, "na.rm"));
        functions.put("pmax", FormulaFunction.of(given -> extreme(given, Math::max), Arguments.REST, "na.rm"));
        return functions;
    }

    static double truncated(double value) {
        return value < 0 ? Math.ceil(value) : Math.floor(value);
    }

    private static FormulaFunction unary(String parameter, DoubleUnaryOperator function) {
        return FormulaFunction.of(given -> given.map(given.numbers(parameter), function), parameter);
    }

    private static Column logarithm(Arguments given) {
        double divisor = given.has("base") ? Math.log(given.number("base", 0)) : 1;
        return given.map(given.numbers("x"), value -> Math.log(value) / divisor);
    }

    /** As R's manual has it: the nearer of the two candidates as doubles, and the even one in a tie. */
    private static Column round(Arguments given) {
        double digits = Math.rint(given.number("digits", 0));
        double power = Math.pow(10, Math.abs(digits));
        DoubleUnaryOperator back = units -> digits < 0 ? units * power : units / power;
        return given.map(given.numbers("x"), value -> {
            double size = Math.abs(value);
            double units = digits < 0 ? size / power : size * power;
            if (!(units < Math.pow(10, ALL_DIGITS))) {
                return value;
            }
            double below = back.applyAsDouble(Math.floor(units));
            double above = back.applyAsDouble(Math.ceil(units));
            boolean isDown =
                    size - below < above - size || (size - below == above - size && Math.floor(units) % 2 == 0);
            return Math.copySign(isDown ? below : above, value);
        });
    }

    private static Column extreme(Arguments given, DoubleBinaryOperator choice) {
        boolean skipsMissing = given.flag("na.rm", false);
        double[] values = given.evaluator.numbers(given.rest.get(0));
        for (Expression part : given.rest.subList(1, given.rest.size())) {
            double[] other = given.evaluator.numbers(part);
            Arrays.setAll(
                    values,
                    row -> skipsMissing && Double.isNaN(values[row])
                            ? other[row]
                            : skipsMissing && Double.isNaN(other[row])
                                    ? values[row]
                                    : choice.applyAsDouble(values[row], other[row]));
        }
        return Column.numeric("", values);
    }
}
