package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.text.Names;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The bases {@code bs()} and {@code ns()} of Chambers and Hastie (1992, Statistical Models in S, 7.2.4). Inner knots
 * that are not given lie at equally spaced quantiles.
 *
 * @param isNatural whether the curve is cubic within the boundary and straight beyond it
 */
record Splines(boolean isNatural) implements FormulaFunction {
    private static final int CUBIC = 3;

    @Override
    public List<String> parameters() {
        return isNatural
                ? List.of("x", "df", "knots", "intercept", "Boundary.knots")
                : List.of("x", "df", "knots", "degree", "intercept", "Boundary.knots");
    }

    @Override
    public List<Column> apply(Arguments given) {
        double[] values = given.numbers("x");
        int degree = given.count("degree", CUBIC, FormulaLimits.DEGREE);
        int skipped = given.flag("intercept", false) ? 0 : 1;
        int fewest = (isNatural ? 2 : degree + 1) - skipped;
        double[] knots = given.learn(length -> length >= 2, () -> knots(given, given.present(values), fewest, skipped));
        int width = fewest + knots.length - 2;
        given.evaluator.requireRoom(width);
        BSplines splines = new BSplines(knots, degree);
        DoubleFunction<double[]> basis =
                isNatural ? natural(splines, knots, skipped) : x -> from(splines.at(x, 0), skipped);
        double[][] columns = new double[width][values.length];
        for (int row = 0; row < values.length; row++) {
            double[] ofRow = Double.isFinite(values[row]) ? basis.apply(values[row]) : null;
            for (int j = 0; j < width; j++) {
                columns[j][row] = ofRow == null ? values[row] : ofRow[j];
            }
        }
        return given.numbered(columns);
    }

    /** The boundary and the inner knots, sorted. */
    private static double[] knots(Arguments given, double[] values, int fewest, int skipped) {
        Arrays.sort(values);
        double[] boundary = given.has("Boundary.knots")
                ? Arrays.stream(given.list("Boundary.knots")).sorted().toArray()
                : new double[] {values[0], values[values.length - 1]};
        int width = given.has("knots")
                ? fewest + given.list("knots").length
                : Math.max(fewest, given.count("df", fewest, FormulaLimits.TERM_COLUMNS));
        long distinct = Arrays.stream(values).distinct().limit(width + 1L).count();
        if (distinct < width + skipped) {
            throw given.error("A spline of " + width + " columns needs " + (width + skipped) + " distinct values, and "
                    + given.required("x").text() + " has " + distinct + ". Use fewer, or factor().");
        }
        double[] inside = Arrays.stream(values)
                .filter(value -> value >= boundary[0] && value <= boundary[boundary.length - 1])
                .toArray();
        if (boundary.length != 2
                || !Double.isFinite(boundary[1] - boundary[0])
                || boundary[0] == boundary[1]
                || inside.length == 0) {
            throw given.error("The boundary knots must be two different numbers with data between them.");
        }
        int count = width - fewest;
        double[] inner = given.has("knots")
                ? given.list("knots")
                : Quantiles.of(
                        inside,
                        IntStream.rangeClosed(1, count)
                                .mapToDouble(k -> k / (count + 1.0))
                                .toArray());
        for (double knot : inner) {
            if (!(knot > boundary[0] && knot < boundary[1])) {
                throw given.error("The knot " + Names.number(knot) + " is not between the boundary knots "
                        + Names.number(boundary[0]) + " and " + Names.number(boundary[1])
                        + (given.has("knots")
                                ? "."
                                : ", because so many values are tied. Give the knots, or fewer columns."));
            }
        }
        return DoubleStream.concat(Arrays.stream(boundary), Arrays.stream(inner))
                .sorted()
                .toArray();
    }

    /**
     * The combinations with no curvature at either end. Two Householder reflections turn the two constraints onto the
     * first two axes, and the other axes are the basis.
     */
    private static DoubleFunction<double[]> natural(BSplines splines, double[] knots, int skipped) {
        double low = knots[0];
        double high = knots[knots.length - 1];
        UnaryOperator<double[]> first = reflection(from(splines.at(low, 2), skipped));
        UnaryOperator<double[]> second = reflection(first.apply(from(splines.at(high, 2), skipped)));
        return x -> {
            double nearest = Math.max(low, Math.min(high, x));
            double[] values = nearest == x
                    ? splines.at(x, 0)
                    : Vectors.sum(splines.at(nearest, 0), x - nearest, splines.at(nearest, 1));
            return second.apply(first.apply(from(values, skipped)));
        };
    }

    /** Reflects as takes a vector onto the first axis, against the sign of its first entry, and drops that axis. */
    private static UnaryOperator<double[]> reflection(double[] vector) {
        double[] normal = vector.clone();
        normal[0] += (vector[0] < 0 ? -1 : 1) * Math.sqrt(Vectors.dot(vector, vector));
        double square = Vectors.dot(normal, normal);
        return other -> from(Vectors.sum(other, -2 * Vectors.dot(normal, other) / square, normal), 1);
    }

    private static double[] from(double[] values, int first) {
        return Arrays.copyOfRange(values, first, values.length);
    }
}
