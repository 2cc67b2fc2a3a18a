package dev.dusky.models;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * Mills's ratio R(x) = (1 - Phi(x)) / phi(x) for x at least zero. Commons Math's erfc is iterative and would dominate a
 * probit fit, so it is used only to tabulate R, which is then continued by its Taylor series.
 */
final class MillsRatio {
    private static final int NODES_PER_UNIT = 16;
    private static final int TABLE_END = 8;
    private static final int ORDER = 9;
    private static final double[][] SERIES = IntStream.rangeClosed(0, TABLE_END * NODES_PER_UNIT)
            .mapToObj(node -> series((double) node / NODES_PER_UNIT))
            .toArray(double[][]::new);

    private MillsRatio() {}

    static double at(double x) {
        if (!(x < TABLE_END)) {
            return continuedFraction(x, 24);
        }
        int node = (int) (x * NODES_PER_UNIT + 0.5);
        double distance = x - (double) node / NODES_PER_UNIT;
        double[] series = SERIES[node];
        double sum = 0;
        for (int power = ORDER; power >= 0; power--) {
            sum = sum * distance + series[power];
        }
        return sum;
    }

    /** The coefficients follow from R' = x R - 1. */
    private static double[] series(double x) {
        double[] series = new double[ORDER + 1];
        series[0] = x < 2
                ? 0.5 * Erf.erfc(x / Math.sqrt(2)) * Math.exp(0.5 * x * x + Special.LOG_ROOT_TWO_PI)
                : continuedFraction(x, 200);
        series[1] = x * series[0] - 1;
        for (int power = 2; power <= ORDER; power++) {
            series[power] = (x * series[power - 1] + series[power - 2]) / power;
        }
        return series;
    }

    private static double continuedFraction(double x, int depth) {
        double denominator = x;
        for (int level = depth; level > 0; level--) {
            denominator = x + level / denominator;
        }
        return 1 / denominator;
    }
}
