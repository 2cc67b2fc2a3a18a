package dev.dusky.internal.designs;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.spi.Kernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** Measures how times or places lie within their groups. */
public final class Extents {
    private Extents() {}

    /**
     * The median distance from a place to its nearest other in the group, and the longest diagonal of a box around a
     * group. Places may repeat. On a line the cost is that of sorting.
     *
     * @param label the term as the user wrote it, for messages
     * @param coordinates finite numbers, by dimension and then row
     * @param groups each row's group, from zero
     * @throws InputException if no group has two different places
     */
    public static Kernel.Extent of(String label, double[][] coordinates, int[] groups) {
        Map<Integer, List<double[]>> byGroup = new HashMap<>();
        for (int row = 0; row < groups.length; row++) {
            double[] place = new double[coordinates.length];
            for (int axis = 0; axis < place.length; axis++) {
                // Adding zero turns -0 into 0.
                place[axis] = coordinates[axis][row] + 0.0;
            }
            byGroup.computeIfAbsent(groups[row], group -> new ArrayList<>()).add(place);
        }
        DoubleStream.Builder nearest = DoubleStream.builder();
        double farthest = 0;
        for (List<double[]> places : byGroup.values()) {
            places.sort(Arrays::compare);
            double[][] distinct = IntStream.range(0, places.size())
                    .filter(i -> i == 0 || !Arrays.equals(places.get(i), places.get(i - 1)))
                    .mapToObj(places::get)
                    .toArray(double[][]::new);
            if (distinct.length > 1) {
                IntStream.range(0, distinct.length).forEach(i -> nearest.add(nearest(distinct, i)));
                farthest = Math.max(farthest, diagonal(distinct));
            }
        }
        double[] sorted = nearest.build().sorted().toArray();
        if (sorted.length == 0) {
            throw new InputException(
                    Code.DATA,
                    "No group of " + label + " has two different times or places, so their correlation cannot be"
                            + " estimated.");
        }
        if (!(sorted[sorted.length / 2] > 0 && Double.isFinite(farthest))) {
            throw new InputException(
                    Code.DATA, "The distances in " + label + " are too small or too large. Rescale the coordinates.");
        }
        return new Kernel.Extent(label, coordinates.length, sorted[sorted.length / 2], farthest);
    }

    /** The places are sorted, so the search ends where the first coordinate alone is too far. */
    private static double nearest(double[][] places, int from) {
        double least = Double.POSITIVE_INFINITY;
        for (int step = -1; step <= 1; step += 2) {
            for (int i = from + step;
                    i >= 0 && i < places.length && Math.abs(places[i][0] - places[from][0]) < least;
                    i += step) {
                least = Math.min(least, MathArrays.distance(places[i], places[from]));
            }
        }
        return least;
    }

    private static double diagonal(double[][] places) {
        return Math.sqrt(IntStream.range(0, places[0].length)
                .mapToObj(axis ->
                        Arrays.stream(places).mapToDouble(place -> place[axis]).summaryStatistics())
                .mapToDouble(side -> Math.pow(side.getMax() - side.getMin(), 2))
                .sum());
    }
}
