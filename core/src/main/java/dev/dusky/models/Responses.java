package dev.dusky.models;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.design.Response;
import dev.dusky.formula.DataChecks;
import dev.dusky.formula.Logicals;
import dev.dusky.internal.text.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads and checks response columns for the built-in models. */
final class Responses {
    private static final List<List<String>> ANSWERS =
            List.of(List.of("false", "true"), List.of("no", "yes"), List.of("n", "y"), List.of("f", "t"));

    private Responses() {}

    static Column single(Response response, String family) {
        if (response.wrapper().isPresent()) {
            String wrapper = response.wrapper().get();
            String advice = switch (wrapper) {
                case "cbind" -> " cbind(successes, failures) is for the binomial family.";
                case "Surv" -> " Surv(time, status) is for the cox family.";
                default -> " There is no function '" + wrapper + "'.";
            };
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "The " + family + " family cannot take the response " + response.label() + "." + advice);
        }
        return response.columns().get(0);
    }

    /** A column's numbers, each of which must meet a requirement such as "a count cannot be negative". */
    static double[] numbers(Response response, Column column, DoublePredicate valid, String requirement) {
        if (!column.isNumeric()) {
            throw response.invalid(column, Math.max(0, DataChecks.firstWord(column)), requirement);
        }
        double[] values = column.numbers();
        for (int row = 0; row < values.length; row++) {
            if (!valid.test(values[row])) {
                throw response.invalid(column, row, requirement);
            }
        }
        return values;
    }

    static double[] counts(Response response, Column column, String what) {
        if (Logicals.isLogical(column)) {
            return Logicals.numbers(column);
        }
        double[] counts = numbers(response, column, Responses::isCount, what + " must be a whole number, zero or more");
        Arrays.setAll(counts, row -> Math.rint(counts[row]));
        return counts;
    }

    /**
     * For a family that cannot give zero, where a zero is a reason to choose another model rather than a slip. A value
     * out of range in an earlier row is left for the caller to report.
     */
    static void refuseZeros(Response response, String family, DoublePredicate inRange) {
        Column column = single(response, family);
        double[] values = column.isNumeric()
                ? column.numbers()
                : Logicals.isLogical(column) ? Logicals.numbers(column) : new double[0];
        for (int row = 0; row < values.length && (values[row] == 0 || inRange.test(values[row])); row++) {
            if (values[row] == 0) {
                throw response.invalid(
                                column,
                                row,
                                "the " + family + " family cannot give zero. A zero-inflation formula makes it a "
                                        + "hurdle model, in which the zeros have a probability of their own")
                        .withSettings("zero-inflation");
            }
        }
    }

    /** The responses of a family of positive numbers. */
    static double[] positive(Response response, String family, String what) {
        refuseZeros(response, family, value -> value > 0);
        double[] values =
                numbers(response, single(response, family), value -> value > 0, what + " must be a positive number");
        requireVariation(response, values);
        return values;
    }

    static void requireVariation(Response response, double[] values) {
        if (Arrays.stream(values).allMatch(value -> value == values[0])) {
            throw new InputException(
                    Code.DATA,
                    "The response '" + response.label()
                            + "' is the same in every row, so there is nothing to estimate.");
        }
    }

    static boolean isCount(double value) {
        return value > -1e-9 && Math.abs(value - Math.rint(value)) <= 1e-9 * Math.max(1, value);
    }

    /** Codes a factor as 0 and 1: yes or true in any case is 1, and otherwise the second of two levels is. */
    static double[] binary(Response response, Column factor, String requirement) {
        int count = factor.levels().size();
        Optional<double[]> answers = factor.hasMeaningfulOrder() && count == 2 ? Optional.empty() : answers(factor);
        if (answers.isEmpty() && count != 2) {
            throw response.invalid(
                    factor,
                    rarestRow(factor.codes(), count),
                    requirement + "; this has " + count + ": " + Names.list(factor.levels()));
        }
        return answers.orElseGet(
                () -> Arrays.stream(factor.codes()).asDoubleStream().toArray());
    }

    /** Codes no and yes, or false and true, in any case as 0 and 1; empty for any other levels. */
    static Optional<double[]> answers(Column factor) {
        List<String> folded = factor.levels().stream()
                .map(level -> level.toLowerCase(Locale.ROOT))
                .toList();
        return ANSWERS.stream()
                .filter(answers -> answers.containsAll(folded))
                .findFirst()
                .map(answers -> Arrays.stream(factor.codes())
                        .mapToDouble(code -> answers.indexOf(folded.get(code)))
                        .toArray());
    }

    /** A sentence that says which of a column's cells were coded as 1 and which as 0, given what each code means. */
    static String coding(Column column, double[] codes, String one, String zero) {
        String others = cellsCoded(column, codes, 0);
        return one + " is " + cellsCoded(column, codes, 1) + " in '" + column.name() + "'"
                + (others.isEmpty() ? "" : ", and " + zero + " is " + others) + ".";
    }

    private static String cellsCoded(Column column, double[] codes, int code) {
        return IntStream.range(0, codes.length)
                .filter(row -> codes[row] == code)
                .mapToObj(column::cell)
                .distinct()
                .sorted()
                .map(cell -> "'" + cell + "'")
                .collect(Collectors.joining(" or "));
    }

    /** The first row of the least common level, which is the likeliest to be a slip. */
    static int rarestRow(int[] codes, int levelCount) {
        int[] counts = new int[levelCount];
        for (int code : codes) {
            counts[code]++;
        }
        int rarest = 0;
        for (int row = 0; row < codes.length; row++) {
            if (counts[codes[row]] < counts[codes[rarest]]) {
                rarest = row;
            }
        }
        return rarest;
    }
}
