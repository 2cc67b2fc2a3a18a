package dev.dusky.reml;

import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.spi.Settings;

/** Drum and McCullagh's (1993) REML with the first-order Taylor covariance. */
public final class TaylorRemlEstimator extends CellEstimator {
    @Override
    public String name() {
        return "reml-taylor";
    }

    @Override
    public String description() {
        return "Marginal REML with the first-order Taylor covariance.";
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        return alternate(design, settings, TaylorCovariance::new);
    }
}
