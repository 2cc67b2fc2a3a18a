package dev.dusky.internal.survival;

import dev.dusky.spi.JointLikelihood;
import dev.dusky.spi.Option;

/** A partial likelihood whose dense curvature is what remains of a sparse one when a baseline hazard is eliminated. */
public interface HazardLikelihood extends JointLikelihood {
    /** The option by which users set the number of knots. */
    Option<Integer> KNOTS = Option.integer(
            "knots",
            "the most points of the baseline hazard in the frailties' curvature; 0 chooses by cost",
            0,
            0,
            Integer.MAX_VALUE);

    /**
     * The baseline at no more than so many knots, unless more strata or unconnected periods need one each.
     *
     * @param typical a predictor like the fitted one, near which rounding is kept small; it changes nothing else
     */
    Baseline baseline(int mostKnots, double[] typical);

    /** Each row's weight if it ends in an event, and otherwise zero. */
    double[] eventWeights();

    /** For each row that ends in an event, one less the Kaplan-Meier estimate from all rows just before then. */
    double[] failedShares();

    /** How the events compare with their risk sets at a predictor. */
    EventContrasts contrasts(double[] predictor);
}
