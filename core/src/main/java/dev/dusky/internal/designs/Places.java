package dev.dusky.internal.designs;

import dev.dusky.spi.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * The times or places that occur in each group of a term. Each pair of a group and a place is one level of the term.
 *
 * @param starts each group's first level, and at last the number of levels
 * @param coordinates by level and then dimension; within a group they increase, the first dimension slowest
 */
public record Places(List<String> groups, int[] starts, double[][] coordinates, Kernel.Extent extent) {
    public int levelCount() {
        return coordinates.length;
    }

    /** The number of places in the group that has most. */
    public int largestGroup() {
        return IntStream.range(0, groups.size())
                .map(group -> starts[group + 1] - starts[group])
                .max()
                .orElseThrow();
    }

    /** The level of a place in a group or, as in a binary search, -1 less the level before which it would go. */
    public int find(int group, double[] place) {
        return Arrays.binarySearch(coordinates, starts[group], starts[group + 1], place, Arrays::compare);
    }

    public double distance(int level, double[] place) {
        return MathArrays.distance(coordinates[level], place);
    }

    /** Whether the same levels lie at the same places, whatever the groups are called. */
    public boolean liesLike(Places other) {
        return Arrays.equals(starts, other.starts) && Arrays.deepEquals(coordinates, other.coordinates);
    }
}
