package dev.dusky.gibbs;

import java.util.List;

/** Some parameters that are independent of the rest in the prior, and as many coordinates in which they are sampled. */
interface PriorBlock {
    int size();

    /** Coordinates near the given parameters, but clear of a boundary such as a variance of zero. */
    double[] coordinatesNear(double[] parameters);

    /** The parameters as the family or the structure has them. */
    double[] parameters(double[] coordinates);

    /** Of the coordinates, which give these parameters, up to a constant. */
    double logDensity(double[] coordinates, double[] parameters);

    void describe(PriorStatement statement);

    /** The standard deviations that have a prior of their own. */
    default List<Deviation> deviations() {
        return List.of();
    }
}
