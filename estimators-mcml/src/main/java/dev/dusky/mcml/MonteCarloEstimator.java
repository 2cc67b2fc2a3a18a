package dev.dusky.mcml;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Feature;
import dev.dusky.fit.Fit;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.SolverChoice;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.NormalFit;
import dev.dusky.numerics.mode.FixedPenalty;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Maximum likelihood by Markov chain Monte Carlo, from the maximum of the best approximation that the model has. */
public final class MonteCarloEstimator implements Estimator {
    static final String NAME = "mcml";

    private static final Option<Double> TOLERANCE = Option.positive(
            "tolerance",
            "the Monte Carlo error allowed in each estimate over its standard error, and aimed for in the"
                    + " log-likelihood",
            0.05);
    private static final Option<Integer> MOST_DRAWS = Option.integer(
            "max-draws", "the most draws of the effects in one sample", 100_000, Ascent.FEWEST_FINAL_DRAWS, 1 << 30);

    /** The numbers that a sample may hold, which is 400 MB. */
    private static final double MOST_STORED = 1e8;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "The exact likelihood by Markov chain Monte Carlo, for designs of any size.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(TOLERANCE, MOST_DRAWS, FixedPenalty.OPTION, SolverChoice.OPTION);
    }

    @Override
    public boolean supports(Feature feature) {
        return Estimator.super.supports(feature)
                || Set.of(
                                PredictorsLikelihood.FIXED_TERMS,
                                PredictorsLikelihood.RANDOM_TERMS,
                                KernelCovariance.FEATURE,
                                Feature.PER_LEVEL_EFFECTS)
                        .contains(feature);
    }

    @Override
    public boolean takes(EffectsDistribution distribution) {
        return distribution.kind() == EffectsDistribution.Kind.NORMAL
                || !distribution.groups().isEmpty();
    }

    @Override
    public Optional<String> refusal(Design design) {
        if (design.randomTerms().isEmpty()) {
            return Optional.of("it needs a random term");
        }
        return NormalFit.applies(design)
                        && !design.effectsDistribution().groups().isEmpty()
                ? Optional.empty()
                : LaplaceFit.refusalToRefine(design);
    }

    @Override
    public boolean isSlow(Design design) {
        return design.rowCount() > 2000;
    }

    static int mostStored(Workspace workspace) {
        return (int) Math.max(Ascent.FEWEST_FINAL_DRAWS, MOST_STORED / workspace.random.columnCount());
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        Workspace workspace = new Workspace(design, settings, settings.get(FixedPenalty.OPTION));
        return new MonteCarloFit(
                        workspace, settings.get(TOLERANCE), Math.min(settings.get(MOST_DRAWS), mostStored(workspace)))
                .fit(NAME);
    }
}
