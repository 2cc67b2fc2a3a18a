package dev.dusky.reml;

import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.numerics.profile.VarianceCriterion;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Drum and McCullagh's (1993) REML with the exact covariance under normal effects. */
public final class ExactRemlEstimator extends CellEstimator {
    /** The cubes of the blocks' rows, times the cube of the terms, if the profiles' curves take seconds. */
    private static final double QUICK = 2e8;
    /** With a probability below this, simulated 95% intervals cover about 90% of the time or less. */
    private static final double RARE = 0.15;
    /** A correlation within a level. Simulated intervals cover 95% of the time at 0.17, and 74% at 0.54. */
    private static final double STRONG = 0.3;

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
    FitBuilder withProfiles(FitBuilder fit, CellLayout layout, ResidualLikelihood likelihood, double[] variances) {
        double work = layout.blocks.stream()
                .mapToDouble(rows -> Math.pow((double) rows.length * layout.levels.length, 3))
                .sum();
        return fit.capability(
                VarianceCriterion.class,
                new VarianceCriterion(likelihood::evaluate, work <= QUICK, () -> doubt(layout, variances)));
    }

    /** The residual likelihood is a normal one, and understates the spread of estimates from lopsided residuals. */
    private static Optional<String> doubt(CellLayout layout, double[] variances) {
        double[] means = layout.cellProportions;
        ExactCovariance covariance = new ExactCovariance(layout, means, variances);
        boolean isRare = Arrays.stream(means).anyMatch(mean -> Math.min(mean, 1 - mean) < RARE);
        boolean isStrong = IntStream.range(0, variances.length)
                .anyMatch(term -> covariance.compute(new PairCovariance.Pair(1 << term, 0, 0))[0]
                        > STRONG * means[0] * (1 - means[0]));
        return isRare || isStrong
                ? Optional.of("The variances' profile intervals may be too short: the residual likelihood takes the "
                        + "residuals as normal, and here "
                        + (isStrong ? "the effects are large" : "an outcome is rare in some cell")
                        + ". Profile a fit by agq or qmc, or use bootstrap intervals.")
                : Optional.empty();
    }
}
