package dev.dusky.fit;

/**
 * Small-sample degrees of freedom for tests in a linear normal model, by Satterthwaite's method. For one contrast,
 * Kenward and Roger's are the same.
 */
public interface DegreesOfFreedom extends Capability {
    /** For a weighted sum of the fixed effects; infinite where the method gives none. */
    double of(double... contrast);
}
