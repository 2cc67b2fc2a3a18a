package dev.dusky.gibbs;

import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.fit.Fit;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** Draws from the posterior distribution in several chains, until the draws are enough. */
public final class GibbsEstimator implements Estimator {

    /** Sweeps between reports of progress: enough to keep the threads' meeting cheap. */
    private static final int BATCH = 200;

    private static final Option<Integer> CHAINS = Option.integer("chains", "the number of chains", 4, 2, 64);
    private static final Option<Integer> WARM_UP =
            Option.integer("warm-up", "the sweeps of each chain that tune it and are not kept", 800, 100, 1_000_000);
    private static final Option<Integer> EFFECTIVE =
            Option.integer("effective-size", "the effective number of draws at which it stops", 4000, 100, 10_000_000);
    private static final Option<Integer> MOST_DRAWS =
            Option.integer("max-draws", "the most draws that each chain keeps", 50_000, 100, 10_000_000);

    @Override
    public String name() {
        return "gibbs";
    }

    @Override
    public String description() {
        return "Posterior medians by Gibbs sampling (Karim and Zeger 1992).";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(
                VariancePrior.OPTION,
                FixedPrior.OPTION,
                CorrelationPrior.OPTION,
                CHAINS,
                WARM_UP,
                EFFECTIVE,
                MOST_DRAWS);
    }

    @Override
    public int preference(Design design) {
        return 1;
    }

    @Override
    public boolean isSlow(Design design) {
        return design.likelihood() instanceof PredictorsLikelihood
                || design.rowCount() > 5000
                || design.randomTerms().stream()
                                .mapToInt(term -> term.covariance().parameters().size())
                                .sum()
                        > 6;
    }

    @Override
    public boolean supports(Feature feature) {
        return Estimator.super.supports(feature) || feature.equals(PredictorsLikelihood.FIXED_TERMS);
    }

    @Override
    public Optional<String> refusal(Design design) {
        if (design.randomTerms().stream().anyMatch(term -> term.covariance().deficiency() > 0)) {
            return Optional.of("it has no prior for a covariance of reduced rank");
        }
        return design.likelihood() instanceof IndependentLikelihood
                ? Optional.empty()
                : Optional.of(
                        "it needs a full likelihood, and the " + design.model().name() + " family has a partial one");
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        FixedPrior fixedPrior = settings.get(FixedPrior.OPTION);
        Supplier<Workspace> workspaces = () ->
                new Workspace(design, settings.withThreads(1), basis -> fixedPrior.ofAllPredictors(design, basis));
        Workspace first = workspaces.get();
        Spreads spreads = new Spreads(
                design,
                new ParameterLayout(first),
                settings.get(VariancePrior.OPTION),
                settings.get(CorrelationPrior.OPTION));
        Propriety.checkDeviations(first, spreads.deviations());
        PriorStatement priors = new PriorStatement();
        fixedPrior.describe(first, priors);
        spreads.describe(priors);
        LaplaceLikelihood.State start =
                new LaplaceFit(first, null).maximise(false).at();
        Propriety.checkFixed(first, start);
        List<Start> peaks = Start.find(first, spreads, start);
        SplittableRandom seeds = new SplittableRandom(settings.seed());
        List<Recorder> chains = new ArrayList<>();
        for (int chain = 0; chain < settings.get(CHAINS); chain++) {
            Workspace workspace = workspaces.get();
            chains.add(new Recorder(
                    workspace, new Chain(workspace, spreads, peaks.get(chain % peaks.size()), seeds.split())));
        }
        Workers workers = new Workers(settings.threads());
        Thread owner = Thread.currentThread();
        int warmUp = settings.get(WARM_UP);
        int target = settings.get(EFFECTIVE);
        int planned = Math.min(settings.get(MOST_DRAWS), target / chains.size());
        int done = 0;
        while (true) {
            while (done < warmUp + Math.max(50, planned)) {
                int sweeps = Math.min(BATCH, warmUp + Math.max(50, planned) - done);
                workers.run(chains.size(), chain -> chains.get(chain).run(sweeps, warmUp, owner));
                done += sweeps;
                settings.progress().report("gibbs sweeps", done, warmUp + Math.max(50, planned));
            }
            PosteriorSummary summary = new PosteriorSummary(chains, workers);
            if (summary.leastEffectiveSize() >= target || planned == settings.get(MOST_DRAWS)) {
                return priors.addTo(summary.report(name(), design, settings, first.fixed.size(), target))
                        .iterations(done)
                        .build();
            }
            planned = (int) Math.min(
                    settings.get(MOST_DRAWS),
                    planned * Math.max(1.1, Math.min(8, 1.05 * target / summary.leastEffectiveSize())));
        }
    }
}
