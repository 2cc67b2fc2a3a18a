package dev.dusky.spi;

import java.util.List;
import java.util.Map;

/**
 * A correlation that depends only on the distance between two times or places. With one variance it is a covariance
 * among any number of them, of which no factor need be stored. Immutable.
 */
public interface Kernel {
    /** Its parameters, all of the role {@link Parameter.Role#SHAPE}. */
    List<Parameter> parameters();

    /**
     * The correlation at a distance, which is 1 at zero.
     *
     * @param gradient is given the derivative in each parameter
     */
    double correlation(double[] parameters, double distance, double[] gradient);

    /**
     * Whether the correlation at a sum of distances is the product of those at each. Along a line the precision matrix
     * is then tridiagonal, and a series costs time in proportion to its length.
     */
    default boolean isMarkov() {
        return false;
    }

    /** Values of the parameters that span the plausible ones, for a search that does not trust one start. */
    default List<double[]> otherStarts() {
        return List.of();
    }

    /** Numbers to show beside the variance, by name, in a fixed order. */
    Map<String, Double> report(double[] parameters);

    /**
     * How the times or places lie within their groups, from which a kernel takes its units.
     *
     * @param label the term as the user wrote it, for messages
     * @param dimensions the number of coordinates
     * @param nearest a typical distance from a place to its nearest other; positive
     * @param farthest about the greatest distance within a group
     */
    record Extent(String label, int dimensions, double nearest, double farthest) {}
}
