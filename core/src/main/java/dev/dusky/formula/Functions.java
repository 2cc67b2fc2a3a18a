package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.internal.text.Names;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The table of the functions that a formula may use. */
final class Functions {
    private static final Map<String, FormulaFunction> TABLE = table();

    static final Set<String> NAMES = TABLE.keySet();

    private Functions() {}

    private static Map<String, FormulaFunction> table() {
        Map<String, FormulaFunction> table = new TreeMap<>();
        table.putAll(Elementwise.functions());
        table.putAll(Summary.functions());
        table.putAll(Conversions.functions());
        table.putAll(Factors.functions());
        table.put("I", FormulaFunction.of(given -> given.column("x"), "x"));
        table.put("as.Date", FormulaFunction.of(Dates::asDate, "x", "format", "origin"));
        table.put("C", FormulaFunction.ofCategories(OwnContrasts::apply, "object", "contr", "how.many", "base"));
        table.put(
                "cut",
                FormulaFunction.of(
                        Cut::apply, "x", "breaks", "labels", "include.lowest", "right", "dig.lab", "ordered_result"));
        table.put("ifelse", FormulaFunction.of(Choice::apply, "test", "yes", "no"));
        table.put(
                "interaction",
                FormulaFunction.ofCategories(Interaction::apply, Arguments.REST, "drop", "sep", "lex.order"));
        table.put("numFactor", FormulaFunction.ofCategories(Coordinates::numFactor, Arguments.REST));
        table.put("rank", FormulaFunction.of(Standardising::rank, "x", "ties.method"));
        table.put("scale", FormulaFunction.of(Standardising::scale, "x", "center", "scale"));
        table.put("dummy", new Dummy());
        table.put("poly", new Polynomials());
        table.put("bs", new Splines(false));
        table.put("ns", new Splines(true));
        return Collections.unmodifiableMap(table);
    }

    static List<Column> evaluate(Evaluator evaluator, Expression.Call call) {
        FormulaFunction function = named(evaluator, call);
        return function.apply(new Arguments(evaluator, call, function.parameters()));
    }

    static FormulaFunction named(Evaluator evaluator, Expression.Call call) {
        FormulaFunction function = TABLE.get(call.function());
        if (function == null) {
            throw evaluator.source.error(
                    call.position(),
                    "There is no function '" + call.function() + "'. "
                            + Names.nearest(call.function(), NAMES)
                                    .map(near -> "Did you mean '" + near + "'? ")
                                    .orElse("")
                            + "If it needs R's session, add its values to the data as a column.");
        }
        return function;
    }

    static boolean takesCategories(Expression node) {
        return node instanceof Expression.Call call
                && Optional.ofNullable(TABLE.get(call.function()))
                        .filter(FormulaFunction::takesCategories)
                        .isPresent();
    }
}
