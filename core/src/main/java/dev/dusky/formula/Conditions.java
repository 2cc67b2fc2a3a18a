package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.util.Optional;
import java.util.stream.IntStream;

/** Picks rows by an expression of the formula language. */
public final class Conditions {
    private Conditions() {}

    /** Refuses text that is no expression. */
    public static void check(String condition) {
        parse(new Source(condition.strip()));
    }

    /** The rows in which a condition is true, and not false or missing. */
    public static int[] rows(Table table, String condition) {
        Source source = new Source(condition.strip());
        Column truth = new Evaluator(source, table, new Memory(Optional.empty())).column(parse(source));
        if (!Logicals.isLogical(truth)) {
            throw source.error(0, "A condition must be true or false in each row, as x > 2 or arm == \"a\" is.");
        }
        double[] values = Logicals.numbers(truth);
        return IntStream.range(0, values.length).filter(row -> values[row] == 1).toArray();
    }

    private static Expression parse(Source source) {
        Expression condition = Parser.parse(source);
        FormulaLimits.requireShallow(condition, source);
        return condition;
    }
}
