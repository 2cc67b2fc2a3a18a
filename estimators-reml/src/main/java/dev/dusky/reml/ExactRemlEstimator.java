package dev.dusky.reml;

import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.numerics.profile.VarianceCriterion;
import dev.dusky.spi.Settings;

/** Drum and McCullagh's (1993) REML with the exact covariance under normal effects. */
public final class ExactRemlEstimator extends CellEstimator {
    /** The cubes of the blocks' rows, times the cube of the terms, if the profiles' curves take seconds. */
    private static final double QUICK = 2e8;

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

    @Override
    FitBuilder withProfiles(FitBuilder fit, CellLayout layout, ResidualLikelihood likelihood) {
        double work = layout.blocks.stream()
                .mapToDouble(rows -> Math.pow((double) rows.length * layout.levels.length, 3))
                .sum();
        return fit.capability(VarianceCriterion.class, new VarianceCriterion(likelihood::evaluate, work <= QUICK));
    }
}
