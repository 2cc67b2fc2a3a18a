package dev.dusky.spi;

/** Receives the derivatives of one row's log-density l in its predictor. Mutable, so that a pass allocates nothing. */
public final class Derivatives {
    private double score;
    private double curvature;
    private double curvatureSlope;

    public Derivatives() {}

    /** Sets l', -l'' and -l'''. */
    public void set(double score, double curvature, double curvatureSlope) {
        this.score = score;
        this.curvature = curvature;
        this.curvatureSlope = curvatureSlope;
    }

    /** The first derivative. */
    public double score() {
        return score;
    }

    /** Minus the second derivative. */
    public double curvature() {
        return curvature;
    }

    /** Minus the third derivative. */
    public double curvatureSlope() {
        return curvatureSlope;
    }
}
