package dev.dusky.reml;

import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.spi.Settings;

/** Drum and McCullagh's (1993) REML with the exact covariance under normal effects. */
public final class ExactRemlEstimator extends CellEstimator {
    @Override
    public String name() {
        return "reml-exact";
    }

    @Override
    public String description() {
        return "Marginal REML with the exact covariance (Drum and McCullagh 1993).";
    }

    @Override
    public int preference(Design design) {
        return 5;
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        return alternate(design, settings, ExactCovariance::new);
    }
}
