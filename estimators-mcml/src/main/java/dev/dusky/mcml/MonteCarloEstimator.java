package dev.dusky.mcml;

import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.SolverChoice;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.MarginalLikelihood;
import dev.dusky.numerics.mode.FixedPenalty;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.propagation.Propagation;
import dev.dusky.numerics.search.Maxima;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;

/** Maximum likelihood by Markov chain Monte Carlo, from the maximum of the best approximation that the model has. */
public final class MonteCarloEstimator implements Estimator {
    static final String NAME = "mcml";

    private static final Option<Double> TOLERANCE = Option.positive(
            "tolerance",
            "the Monte Carlo error allowed in each estimate over its standard error, and aimed for in the"
                    + " log-likelihood",
            0.05);
    private static final Option<Integer> MOST_DRAWS = Option.integer(
            "max-draws", "the most draws of the effects in one sample", 100_000, 4 * Jackknife.BATCHES, 1 << 30);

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
                || Set.of(PredictorsLikelihood.FIXED_TERMS, PredictorsLikelihood.RANDOM_TERMS, KernelCovariance.FEATURE)
                        .contains(feature);
    }

    @Override
    public Optional<String> refusal(Design design) {
        if (design.randomTerms().isEmpty()) {
            return Optional.of("it needs a random term");
        }
        return design.randomTerms().stream()
                        .flatMap(term -> KernelCovariance.of(term).stream())
                        .anyMatch(kernel -> !kernel.isChain())
                ? Optional.of("it cannot sample effects under a kernel whose precision is dense")
                : LaplaceFit.refusalToRefine(design);
    }

    @Override
    public boolean isSlow(Design design) {
        return design.rowCount() > 2000;
    }

    static int mostStored(Workspace workspace) {
        return (int) Math.max(4 * Jackknife.BATCHES, MOST_STORED / workspace.random.columnCount());
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        Workspace workspace = new Workspace(design, settings, settings.get(FixedPenalty.OPTION));
        LaplaceFit laplace = new LaplaceFit(workspace, null);
        Maxima<Optimum<LaplaceLikelihood.State>> maxima = laplace.search(false);
        Optional<Maxima<Propagation>> propagated = workspace
                .surface
                .rows()
                .flatMap(rows -> Propagation.search(workspace, laplace, maxima))
                .filter(found -> found.best().converged());
        MarginalLikelihood approximation = propagated
                .<MarginalLikelihood>map(found -> found.best().result().likelihood())
                .orElseGet(() -> new LaplaceLikelihood(workspace, null));
        Optimum<LaplaceLikelihood.State> start =
                propagated.map(found -> found.best().result().optimum()).orElseGet(() -> moderate(laplace, maxima));

        Elimination elimination = Elimination.of(workspace);
        Chain chain = new Chain(workspace.random.columnCount(), new SplittableRandom(settings.seed()));
        double tolerance = settings.get(TOLERANCE);
        Ascent.End end = new Ascent(workspace, approximation, start, elimination, chain)
                .run(tolerance, Math.min(settings.get(MOST_DRAWS), mostStored(workspace)));
        Evidence evidence =
                Evidence.of(end.last().frame(), elimination, chain, end.last().draws(), tolerance);
        FitBuilder fit = new MonteCarloReport(workspace, laplace.layout, end).build(NAME, evidence);
        propagated
                .map(found -> found.warning(summit -> laplace.landscape.sketch(summit.optimum())))
                .orElseGet(() -> maxima.warning(laplace.landscape::sketch))
                .ifPresent(fit::warning);
        return fit.build();
    }

    /** Laplace's maximum or, if that is not to be trusted, a point with moderate effects. */
    private static Optimum<LaplaceLikelihood.State> moderate(
            LaplaceFit laplace, Maxima<Optimum<LaplaceLikelihood.State>> maxima) {
        LaplaceLikelihood.State first = laplace.startsForRefinement(maxima).get(0);
        return first.equals(maxima.best().result().at())
                ? maxima.best().result()
                : new Optimum<>(first, first.information(), new boolean[first.point().length], 0, Optional.empty());
    }
}
