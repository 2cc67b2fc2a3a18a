package dev.dusky.reml;

import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.spi.Settings;
import java.util.Arrays;

/** One scoring step of REML with the Taylor covariance, from variances of zero. */
public final class OneStepEstimator extends CellEstimator {
    @Override
    public String name() {
        return "reml-taylor-1";
    }

    @Override
    public String description() {
        return "One scoring step of reml-taylor from zero.";
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        CellLayout layout = CellLayout.of(design, settings);
        ResidualLikelihood.State zero = atZero(layout);
        double[] variances = solveNonNegative(layout, zero.information(), zero.gradient());
        ResidualLikelihood.State weighted =
                new ResidualLikelihood(layout, TaylorCovariance::new, layout.cellProportions).evaluate(variances);
        if (weighted == null || Arrays.stream(weighted.weightedMeans()).anyMatch(mean -> mean <= 0 || mean >= 1)) {
            return withoutProfiles(new CellFit(layout, TaylorCovariance::new, layout.cellProportions, variances)
                            .report(name(), null, null))
                    .iterations(1)
                    .build();
        }
        return withoutProfiles(new CellFit(layout, TaylorCovariance::new, weighted.weightedMeans(), variances)
                        .report(name(), weighted, null))
                .iterations(1)
                .build();
    }
}
