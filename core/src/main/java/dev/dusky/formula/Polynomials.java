package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Polynomials orthonormal over the data, by the three-term recurrence b[j+1] P[j+1] = (x - a[j]) P[j] - b[j] P[j-1],
 * with P[0] = 1 / b[0].
 */
final class Polynomials implements FormulaFunction {
    @Override
    public List<String> parameters() {
        return List.of("x", "degree", "raw");
    }

    @Override
    public List<Column> apply(Arguments given) {
        double[] values = given.numbers("x");
        int degree = given.count("degree", 1, FormulaLimits.DEGREE);
        given.evaluator.requireRoom(degree);
        if (given.flag("raw", false)) {
            return given.numbered(powers(values, degree));
        }
        return given.numbered(orthogonal(values, given.learn(length -> length == 2 * degree + 1, () -> {
            double[] present = given.present(values);
            if (Arrays.stream(present).distinct().limit(degree + 1L).count() <= degree) {
                throw given.error("The degree must be less than the number of distinct values.");
            }
            return recurrence(present, degree);
        })));
    }

    /** Returns b[0], a[0], b[1], a[1], ... b[degree]. */
    private static double[] recurrence(double[] x, int degree) {
        double[] coefficients = new double[2 * degree + 1];
        coefficients[0] = Math.sqrt(x.length);
        double[] previous = new double[x.length];
        double[] current = constant(x.length, coefficients[0]);
        for (int j = 0; j < degree; j++) {
            for (int row = 0; row < x.length; row++) {
                coefficients[2 * j + 1] += x[row] * current[row] * current[row];
            }
            double[] next = step(x, previous, current, coefficients, j);
            coefficients[2 * j + 2] = Math.sqrt(Vectors.dot(next, next));
            Vectors.scale(next, 1 / coefficients[2 * j + 2]);
            previous = current;
            current = next;
        }
        return coefficients;
    }

    private static double[][] orthogonal(double[] x, double[] coefficients) {
        double[][] columns = new double[coefficients.length / 2][];
        double[] previous = new double[x.length];
        double[] current = constant(x.length, coefficients[0]);
        for (int j = 0; j < columns.length; j++) {
            columns[j] = step(x, previous, current, coefficients, j);
            Vectors.scale(columns[j], 1 / coefficients[2 * j + 2]);
            previous = current;
            current = columns[j];
        }
        return columns;
    }

    private static double[][] powers(double[] x, int degree) {
        return IntStream.rangeClosed(1, degree)
                .mapToObj(power ->
                        Arrays.stream(x).map(value -> Math.pow(value, power)).toArray())
                .toArray(double[][]::new);
    }

    private static double[] step(double[] x, double[] previous, double[] current, double[] coefficients, int j) {
        double[] next = new double[x.length];
        Arrays.setAll(
                next, row -> (x[row] - coefficients[2 * j + 1]) * current[row] - coefficients[2 * j] * previous[row]);
        return next;
    }

    private static double[] constant(int length, double divisor) {
        double[] values = new double[length];
        Arrays.fill(values, 1 / divisor);
        return values;
    }
}
