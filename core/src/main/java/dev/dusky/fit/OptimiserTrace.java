package dev.dusky.fit;

import java.util.List;

/**
 * The climb that ended at a fit's estimates. It is not saved with the fit.
 *
 * @param steps the start, and then each step that was accepted
 */
public record OptimiserTrace(List<Step> steps) implements Capability {
    public OptimiserTrace {
        steps = List.copyOf(steps);
    }

    /**
     * One point of a climb.
     *
     * @param value of the function that was maximised: a log-likelihood, up to a constant
     * @param gradientLength in the optimiser's own parameters
     */
    public record Step(double value, double gradientLength) {}
}
