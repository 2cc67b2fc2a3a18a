package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.text.Decimals;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The places of ordered occasions, which are one step apart. */
final class Lags {
    private static final Pattern NUMBERED = Pattern.compile("(\\D*?)(-?\\d+(?:\\.\\d+)?)(\\D*)");

    /** The share of a step by which a rounded label may miss its place. */
    private static final double TOLERANCE = 1e-3;

    private Lags() {}

    /**
     * Each row's place, from zero at the first occasion; none where it is missing. An occasion that was not fitted has
     * a
     * place if the labels are numbers or dates in equal steps, as 1, 2, 3 or week2, week4, and it continues them.
     */
    static double[][] of(Column column, List<String> occasions, IntUnaryOperator rowNumber) {
        Column factor = column.asFactor();
        int[] codes = Levels.match(factor, occasions);
        double first = number(occasions.get(0), occasions.get(0));
        double step = Arrays.stream(codes).anyMatch(code -> code >= occasions.size()) ? step(occasions) : Double.NaN;
        double[][] places = new double[codes.length][];
        for (int row = 0; row < codes.length; row++) {
            double place = codes[row];
            if (place >= occasions.size()) {
                place = (number(Objects.requireNonNull(factor.cell(row)), occasions.get(0)) - first) / step;
            }
            if (!(Math.abs(place - Math.rint(place)) <= TOLERANCE)) {
                throw new InputException(
                        Code.DATA,
                        "'" + column.name() + "' is '" + factor.cell(row) + "' in row " + rowNumber.applyAsInt(row)
                                + ", a level that the model was not fitted to. A new occasion has a place only if it"
                                + " continues the fitted ones in equal steps.");
            }
            places[row] = codes[row] < 0 ? new double[0] : new double[] {Math.rint(place) + 0.0};
        }
        return places;
    }

    /** NaN unless the steps are equal. */
    private static double step(List<String> occasions) {
        double[] numbers = occasions.stream()
                .mapToDouble(label -> number(label, occasions.get(0)))
                .toArray();
        double step = (numbers[numbers.length - 1] - numbers[0]) / (numbers.length - 1);
        return IntStream.range(0, numbers.length)
                        .allMatch(j -> Math.abs((numbers[j] - numbers[0]) / step - j) <= TOLERANCE)
                ? step
                : Double.NaN;
    }

    /** NaN unless the label is written like the model. */
    private static double number(String label, String model) {
        if (!Double.isNaN(Decimals.parse(model))) {
            return Decimals.parse(label);
        }
        if (!Double.isNaN(Dates.iso(model))) {
            return Dates.iso(label);
        }
        Matcher own = NUMBERED.matcher(label);
        Matcher other = NUMBERED.matcher(model);
        return own.matches()
                        && other.matches()
                        && own.group(1).equals(other.group(1))
                        && own.group(3).equals(other.group(3))
                ? Double.parseDouble(own.group(2))
                : Double.NaN;
    }
}
