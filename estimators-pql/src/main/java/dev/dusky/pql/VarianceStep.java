package dev.dusky.pql;

import dev.dusky.fit.FitBuilder;
import dev.dusky.numerics.normal.LinearMixedModel;
import dev.dusky.numerics.optimise.Optimum;

/** Estimates the covariance parameters of one working model. An instance serves one fit. */
interface VarianceStep {
    /** Whether the degrees of freedom of the fixed effects are allowed for. */
    boolean isRestricted();

    /** Whether it goes on from where the working likelihood is greatest, and does not end there. */
    default boolean descends() {
        return false;
    }

    /** How many working models may be tried before the fit is given up. */
    default int mostRounds() {
        return 1000;
    }

    /** Estimates from a start; an optimum of no steps means that the start already solves the equations. */
    Optimum<LinearMixedModel.State> estimate(LinearMixedModel model, LinearMixedModel.State start);

    /** Adds the final estimates to a fit. */
    void report(FitBuilder fit, LinearMixedModel model, Optimum<LinearMixedModel.State> optimum);
}
