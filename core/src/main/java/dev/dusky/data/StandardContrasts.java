package dev.dusky.data;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.resources.Room;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The codings of Chambers and Hastie (1992, Statistical Models in S, 2.3.2), and SAS's. */
enum StandardContrasts {
    TREATMENT,
    SUM,
    HELMERT,
    POLY,
    SAS;

    /** As in R. So high a degree has no use. */
    private static final int MOST_POLYNOMIAL_LEVELS = 95;

    private static final List<String> DEGREES = List.of(".L", ".Q", ".C");

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    List<String> names(List<String> levels) {
        return IntStream.range(1, levels.size())
                .mapToObj(j -> switch (this) {
                    case TREATMENT -> levels.get(j);
                    case SAS -> levels.get(j - 1);
                    case POLY -> j <= DEGREES.size() ? DEGREES.get(j - 1) : "^" + j;
                    case SUM, HELMERT -> Integer.toString(j);
                })
                .toList();
    }

    double[][] matrix(int count) {
        int width = Math.max(0, count - 1);
        Room.require((double) Double.BYTES * count * width, "A matrix of contrasts for " + count + " levels");
        double[][] polynomials = this == POLY ? polynomials(count) : new double[0][];
        double[][] matrix = new double[count][width];
        IntStream.range(0, count)
                .forEach(level -> Arrays.setAll(matrix[level], j -> switch (this) {
                    case TREATMENT -> level == j + 1 ? 1 : 0;
                    case SAS -> level == j ? 1 : 0;
                    case SUM -> level == width ? -1 : level == j ? 1 : 0;
                    case HELMERT -> level <= j ? -1 : level == j + 1 ? level : 0;
                    case POLY -> polynomials[j + 1][level];
                }));
        return matrix;
    }

    /** Each is the last times the centred score, less its parts along all before; twice, against rounding. */
    private static double[][] polynomials(int count) {
        if (count > MOST_POLYNOMIAL_LEVELS) {
            throw new InputException(
                    Code.TOO_LARGE,
                    "Polynomial contrasts allow " + MOST_POLYNOMIAL_LEVELS + " levels, not " + count + ".");
        }
        double[][] columns = new double[count][count];
        for (int degree = 0; degree < count; degree++) {
            double[] column = columns[degree];
            for (int level = 0; level < count; level++) {
                column[level] = degree == 0 ? 1 : (level - (count - 1) / 2.0) * columns[degree - 1][level];
            }
            for (int step = 0; step < 2 * degree; step++) {
                Vectors.add(column, -Vectors.dot(column, columns[step % degree]), columns[step % degree]);
            }
            Vectors.scale(column, 1 / Math.sqrt(Vectors.dot(column, column)));
        }
        return columns;
    }
}
