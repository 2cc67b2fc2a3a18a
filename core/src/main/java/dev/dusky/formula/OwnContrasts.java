package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** {@code C()}: a factor with its own contrasts. */
final class OwnContrasts {
    private OwnContrasts() {}

    static Column apply(Arguments given) {
        Column factor = given.column("object");
        if (given.isPredicting()) {
            // The fit's contrasts are kept with its levels.
            return factor.isNumeric() ? Factors.byValue(factor) : factor;
        }
        if (factor.isNumeric()) {
            throw given.error(
                    given.required("object"),
                    "'" + factor.name() + "' holds numbers, and only a factor has contrasts. Write factor("
                            + given.required("object").text() + ").");
        }
        Optional<Expression> coding = given.optional("contr");
        Contrasts contrasts = coding.map(node -> named(given, node))
                .or(() -> given.evaluator.memory.usual)
                .orElse(factor.isOrdered() ? Contrasts.polynomial() : Contrasts.treatment());
        Arguments withBase = coding.orElse(null) instanceof Expression.Call call
                ? new Arguments(given.evaluator, call, List.of("n", "base"))
                : given;
        Column used = factor.asFactor();
        int count = used.levels().size();
        if (withBase.number("n", count) != count) {
            throw withBase.error("'" + factor.name() + "' has " + count + " levels.");
        }
        // R labels the columns by level only if it is given a coding's name, and not its function.
        boolean isByName = coding.map(node ->
                        node instanceof Expression.Quoted || !node.text().contains("contr."))
                .orElse(true);
        boolean isNumbered =
                !isByName && (contrasts.equals(Contrasts.treatment()) || contrasts.equals(Contrasts.sas()));
        if (count < 2 || !(isNumbered || given.has("how.many") || withBase.has("base"))) {
            return factor.withContrasts(contrasts);
        }
        return used.withContrasts(written(contrasts, count, given, withBase));
    }

    private static Contrasts written(Contrasts contrasts, int count, Arguments given, Arguments withBase) {
        List<String> numbers = new ArrayList<>(
                IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList());
        List<double[]> rows = new ArrayList<>(List.of(contrasts.matrix(count)));
        if (withBase.has("base")) {
            if (!contrasts.equals(Contrasts.treatment())) {
                throw withBase.error("Only treatment contrasts have a base.");
            }
            int base = withBase.count("base", 1, count) - 1;
            numbers.add(0, numbers.remove(base));
            rows.add(base, rows.remove(0));
        }
        int width = given.count("how.many", count - 1, count - 1);
        return Contrasts.of(
                contrasts.names(numbers).subList(0, width),
                rows.stream().map(row -> Arrays.copyOf(row, width)).toArray(double[][]::new));
    }

    private static Contrasts named(Arguments given, Expression node) {
        try {
            return Contrasts.named(
                    node instanceof Expression.Quoted quoted
                            ? quoted.value()
                            : node instanceof Expression.Call call ? call.function() : node.text());
        } catch (InputException unknown) {
            throw given.error(node, unknown.getMessage() + " Any other matrix can be given only from Java.");
        }
    }
}
