package dev.dusky.spi;

/** One estimated number of a model or a covariance structure, scaled so that a change of 1 is a large one. */
public final class Parameter {
    private final String name;
    private final Role role;
    private final double start;
    private final double lower;

    /** What an estimator may assume about a parameter. */
    public enum Role {
        /** On the predictor's scale; estimated and reported with the fixed effects. */
        LOCATION,
        /** The logarithm of a number that multiplies every row's variance. A model has at most one. */
        DISPERSION,
        /** Zero is a legitimate value. A covariance factor is proportional to its parameters of this role. */
        SCALE,
        /** Anything else. */
        SHAPE
    }

    private Parameter(String name, Role role, double start, double lower) {
        if (!Double.isFinite(start) || !(start >= lower)) {
            throw new IllegalArgumentException("Parameter '" + name + "' cannot start at " + start + ".");
        }
        this.name = name;
        this.role = role;
        this.start = start;
        this.lower = lower;
    }

    /** An unbounded parameter. */
    public static Parameter of(String name, Role role, double start) {
        return new Parameter(name, role, start, Double.NEGATIVE_INFINITY);
    }

    /** This parameter with a lower bound that it may reach. */
    public Parameter atLeast(double bound) {
        return new Parameter(name, role, start, bound);
    }

    public String name() {
        return name;
    }

    public Role role() {
        return role;
    }

    public double start() {
        return start;
    }

    public double lowerBound() {
        return lower;
    }
}
