package dev.dusky.internal.arrays;

import java.util.Arrays;

/** Small operations on arrays of equal length. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] left, double[] right) {
        return dot(left, right, left.length);
    }

    /** The dot product of the first {@code length} entries. */
    public static double dot(double[] left, double[] right, int length) {
        return dot(left, right, 0, length);
    }

    public static double dot(double[] left, double[] right, int from, int to) {
        // Four running sums, because the JIT may not reorder floating-point additions itself.
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            first += left[i] * right[i];
            second += left[i + 1] * right[i + 1];
            third += left[i + 2] * right[i + 2];
            fourth += left[i + 3] * right[i + 3];
        }
        for (; i < to; i++) {
            first += left[i] * right[i];
        }
        return (first + second) + (third + fourth);
    }

    /** Returns left' M right, passing over the zeros in left. */
    public static double form(double[] left, double[][] matrix, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] == 0 ? 0 : left[i] * dot(matrix[i], right);
        }
        return sum;
    }

    /** Adds {@code multiple * source} to {@code target}. */
    public static void add(double[] target, double multiple, double[] source) {
        add(target, multiple, source, target.length);
    }

    public static void add(double[] target, double multiple, double[] source, int length) {
        add(target, multiple, source, 0, length);
    }

    public static void add(double[] target, double multiple, double[] source, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] += multiple * source[i];
        }
    }

    public static void scale(double[] values, double multiple) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= multiple;
        }
    }

    /** Returns {@code left + multiple * right} as a new array. */
    public static double[] sum(double[] left, double multiple, double[] right) {
        double[] sum = left.clone();
        add(sum, multiple, right);
        return sum;
    }

    public static double mean(double[] values) {
        double total = 0;
        for (double value : values) {
            total += value;
        }
        return total / values.length;
    }

    /** The mean squared deviation from the mean. */
    public static double variance(double[] values) {
        double mean = mean(values);
        return Arrays.stream(values)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                / values.length;
    }

    public static double[][] copy(double[][] matrix) {
        double[][] copy = new double[matrix.length][];
        for (int i = 0; i < copy.length; i++) {
            copy[i] = matrix[i].clone();
        }
        return copy;
    }
}
