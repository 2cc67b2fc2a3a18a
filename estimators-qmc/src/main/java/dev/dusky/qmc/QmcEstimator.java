package dev.dusky.qmc;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Feature;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.Warning;
import dev.dusky.internal.designs.DesignNotes;
import dev.dusky.internal.fits.MethodNumber;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.effects.Blocks;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.mode.FixedPenalty;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.profile.SimulatedSource;
import dev.dusky.numerics.profile.SimulatedSurface;
import dev.dusky.numerics.results.EffectsNumbers;
import dev.dusky.numerics.results.ResidualBoundary;
import dev.dusky.numerics.search.Maxima;
import dev.dusky.numerics.search.Summit;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.JointLikelihood;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Maximum likelihood by quasi-Monte Carlo integration, with its error stated. */
public final class QmcEstimator implements Estimator {
    /** By default one pass evaluates at most about this many rows. */
    private static final double WORK = 4e8;

    private static final Option<Integer> POINTS =
            Option.integer("points", "points for each block; 0 adds them until the tolerance is met", 0, 0, 1 << 30);
    private static final Option<Integer> MOST_POINTS =
            Option.integer("max-points", "where adding points stops; 0 allows some seconds for a pass", 0, 0, 1 << 30);
    private static final Option<Double> TOLERANCE = Option.positive(
            "tolerance",
            "the Monte Carlo error allowed in the log-likelihood, and in each estimate over its standard error",
            0.003);
    private static final Option<String> SEQUENCE =
            Option.choice("sequence", "'sobol', scrambled, or the square roots of 'primes'", "sobol", "primes");
    private static final Option<String> PROPOSAL = Option.choice(
            "proposal", "where points are drawn: near the 'posterior' or from the 'prior'", "posterior", "prior");

    @Override
    public String name() {
        return "qmc";
    }

    @Override
    public String description() {
        return "The exact likelihood by quasi-Monte Carlo, also for crossed or non-normal effects.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(TOLERANCE, MOST_POINTS, POINTS, SEQUENCE, PROPOSAL, FixedPenalty.OPTION);
    }

    @Override
    public boolean takes(EffectsDistribution distribution) {
        return true;
    }

    @Override
    public int preference(Design design) {
        return 15;
    }

    @Override
    public boolean isSlow(Design design) {
        return design.rowCount() > 5000 || largestBlock(design) > 200;
    }

    @Override
    public boolean supports(Feature feature) {
        return Estimator.super.supports(feature)
                || feature.equals(PredictorsLikelihood.FIXED_TERMS)
                || feature.equals(Feature.PER_LEVEL_EFFECTS);
    }

    @Override
    public Optional<String> refusal(Design design) {
        if (design.randomTerms().isEmpty()) {
            return Optional.of("it needs a random term");
        }
        boolean normal = design.effectsDistribution().kind() == EffectsDistribution.Kind.NORMAL;
        return LaplaceFit.refusalToRefine(design)
                .filter(reason -> normal || design.likelihood() instanceof JointLikelihood)
                .or(() -> Draw.refusal(design))
                .or(() -> largestBlock(design) <= ScrambledSobol.MOST_DIMENSIONS
                        ? Optional.empty()
                        : Optional.of("one block connects " + largestBlock(design)
                                + " random effects of " + Names.groups(design.randomTerms())
                                + ", and it integrates at most " + ScrambledSobol.MOST_DIMENSIONS
                                + " together; the method mcml has no such limit"));
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        Workspace workspace = new Workspace(design, settings, settings.get(FixedPenalty.OPTION));
        LaplaceFit laplace = new LaplaceFit(workspace, null);
        Maxima<Optimum<LaplaceLikelihood.State>> maxima = laplace.search(false);
        int dimension = largestBlock(design);
        Sampler sampler = new Sampler(
                settings.get(SEQUENCE).equals("sobol")
                        ? new ScrambledSobol(dimension, settings.seed())
                        : new PrimeRoots(dimension),
                settings.get(PROPOSAL).equals("posterior"));
        SimulatedLikelihood.Integration setup = new SimulatedLikelihood.Integration(
                workspace,
                laplace.layout,
                Block.of(workspace),
                sampler,
                Draw.of(workspace),
                Stream.concat(laplace.layout.parameters().stream(), new EffectsNumbers(design).parameters().stream())
                        .toList());
        int fixed = settings.get(POINTS);
        int most = fixed > 0
                ? fixed
                : settings.get(MOST_POINTS) > 0
                        ? settings.get(MOST_POINTS)
                        : Integer.highestOneBit((int) Math.max(1024, Math.min(1 << 22, WORK / design.rowCount())));
        int few = Math.min(most, !sampler.fromPosterior() ? 16_384 : dimension <= 2 ? 256 : 1024);
        double tolerance = settings.get(TOLERANCE);
        List<RoughFit.End> ends =
                new RoughFit(setup, settings.progress()).from(laplace.startsForRefinement(maxima), few);
        if (ends.isEmpty()) {
            throw QmcFit.undefined(workspace);
        }
        QmcFit.Result result =
                new QmcFit(setup, few, settings.progress()).run(ends.get(0), fixed > 0 ? 0 : tolerance, most);
        LaplaceLikelihood.State near = maxima.best().result().at();
        LaplaceLikelihood.State there = Objects.requireNonNullElse(laplace.evaluate(result.estimates(), near), near);
        FitBuilder fit = new QmcReport(setup, result)
                .build(
                        name(),
                        Objects.requireNonNull(there.expansion())
                                .solution()
                                .fixedCholesky()
                                .inverse(),
                        there.vanishing());
        if (laplace.layout.isExactFit(result.estimates())) {
            fit.notConverged(ResidualBoundary.UNBOUNDED);
        } else {
            new Accuracy(result, dimension, tolerance, fixed > 0)
                    .report(fit, ends.get(0).state().value());
        }
        fit.capability(
                SimulatedSource.class,
                QmcSurface.source(setup, result, ends, new SimulatedSurface.Effort(few, most, tolerance)));
        severalMaxima(laplace, maxima, ends).ifPresent(fit::warning);
        if (!setup.draws().isEmpty() && !design.features().contains(Feature.PER_LEVEL_EFFECTS)) {
            reportBlocks(fit, setup.blocks().size());
        }
        return fit.build();
    }

    /** The maxima are described by the Laplace approximation's working model at each. */
    private static Optional<Warning> severalMaxima(
            LaplaceFit laplace, Maxima<Optimum<LaplaceLikelihood.State>> maxima, List<RoughFit.End> ends) {
        List<Summit<LaplaceLikelihood.State>> summits = new ArrayList<>();
        for (RoughFit.End end : ends.size() > 1 ? ends : List.<RoughFit.End>of()) {
            LaplaceLikelihood.State state =
                    laplace.evaluate(end.state().point(), maxima.best().result().at());
            if (state == null) {
                break;
            }
            summits.add(new Summit<>(
                    state, laplace.layout.theta(state.point()), end.state().value(), Double.NaN, true));
        }
        return summits.isEmpty() || maxima.others().isEmpty()
                ? Optional.empty()
                : new Maxima<>(
                                summits.get(0),
                                summits.subList(1, summits.size()),
                                Optional.empty(),
                                maxima.groups(),
                                maxima.conflicted())
                        .warning(laplace.landscape::sketchOf);
    }

    private static void reportBlocks(FitBuilder fit, int count) {
        MethodNumber.BLOCKS.set(fit, count);
        if (count < DesignNotes.FEW_DRAWS) {
            fit.warning(new Warning(
                    "few-blocks",
                    "All effects in a block of connected rows share one draw of the scale or the "
                            + "component, and these data "
                            + (count == 1 ? "are one block" : "have only " + count + " blocks")
                            + ". The fit therefore says little about the effects' distribution, and "
                            + "is not robust to single outlying levels. To give each level of a group"
                            + " its own draw, name the group with the effects, as in g=t:3."));
        }
    }

    private static int largestBlock(Design design) {
        return Blocks.of(design).levels().stream()
                .mapToInt(levels -> IntStream.range(0, levels.length)
                        .map(t -> levels[t].length
                                * design.randomTerms().get(t).columnNames().size())
                        .sum())
                .max()
                .orElse(0);
    }
}
