package dev.dusky.numerics.profile;

import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Objective;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A likelihood that is known by simulation, one neighbourhood at a time. Its values are measured from the fit's
 * maximum. A point holds the layout's parameters, and then those of the effects' distribution.
 */
public interface SimulatedSurface {
    /** In standard errors. A Monte Carlo error this small widens an interval by one part in a thousand. */
    double ACCURATE = 0.05;

    /** The likelihood around an anchor: smooth, with an exact gradient, and to be trusted only nearby. */
    interface Patch extends Objective<Evaluation> {
        Evaluation anchor();

        /** The Monte Carlo error of the value at the anchor; infinite if the points cannot even tell that. */
        double error();

        /** The most that the value may be out by besides, however many points are used. */
        double bias();
    }

    /**
     * How many points to use.
     *
     * @param few enough to find the way
     * @param tolerance the error to aim for in a limit, in standard errors
     */
    record Effort(int few, int most, double tolerance) {}

    ParameterLayout layout();

    Effort effort();

    /** The estimates, and then the neighbourhoods of other maxima. */
    List<double[]> maxima();

    /** Of the estimates; null if the maximum is not a proper one. */
    double @Nullable [][] covariance();

    /** Points that differ from one in the effects' distribution, and from which a climb may end elsewhere. */
    List<double[]> rivals(double[] point);

    /**
     * The likelihood around a point; null if it is undefined there.
     *
     * @param points how many give the value and gradient at the anchor
     * @param shaping how many, and no more, give the rest
     */
    @Nullable
    Patch around(double[] anchor, int points, int shaping);
}
