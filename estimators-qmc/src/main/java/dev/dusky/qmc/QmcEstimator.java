package dev.dusky.qmc;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.Warning;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.mixed.Blocks;
import dev.dusky.numerics.mixed.FixedPenalty;
import dev.dusky.numerics.mixed.Workspace;
import dev.dusky.numerics.quadrature.Mixing;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.JointLikelihood;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Maximum likelihood by quasi-Monte Carlo integration, with its error stated. */
public final class QmcEstimator implements Estimator {
    /** By default one pass evaluates at most about this many rows. */
    private static final double WORK = 4e8;

    private static final double DEGENERATE = 0.01;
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
    public Optional<String> refusal(Design design) {
        if (design.randomTerms().isEmpty()) {
            return Optional.of("it needs a random term");
        }
        boolean normal = design.effectsDistribution().kind() == EffectsDistribution.Kind.NORMAL;
        return LaplaceFit.refusalToRefine(design)
                .filter(reason -> normal || design.likelihood() instanceof JointLikelihood)
                .or(() -> largestBlock(design) <= ScrambledSobol.MOST_DIMENSIONS
                        ? Optional.empty()
                        : Optional.of("one block connects " + largestBlock(design)
                                + " random effects, and it integrates at most " + ScrambledSobol.MOST_DIMENSIONS
                                + " together"));
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        Workspace workspace = new Workspace(design, settings, settings.get(FixedPenalty.OPTION));
        LaplaceFit laplace = new LaplaceFit(workspace, null);
        LaplaceLikelihood.State start = laplace.maximise(false).at();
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
                Stream.concat(
                                laplace.layout.parameters().stream(),
                                Mixing.parameters(design.effectsDistribution()).stream())
                        .toList());
        int fixed = settings.get(POINTS);
        int most = fixed > 0
                ? fixed
                : settings.get(MOST_POINTS) > 0
                        ? settings.get(MOST_POINTS)
                        : Integer.highestOneBit((int) Math.max(1024, Math.min(1 << 22, WORK / design.rowCount())));
        int few = Math.min(most, !sampler.fromPosterior() ? 16_384 : dimension <= 2 ? 256 : 1024);
        double tolerance = settings.get(TOLERANCE);
        QmcFit.Result result = new QmcFit(setup, few, settings.progress()).run(start, fixed > 0 ? 0 : tolerance, most);

        FitBuilder fit = new QmcReport(setup, result)
                .build(
                        name(),
                        Objects.requireNonNull(start.expansion())
                                .solution()
                                .fixedCholesky()
                                .inverse());
        double effectiveShare = result.evaluated().blocks().stream()
                .mapToDouble(BlockIntegral::effectiveShare)
                .min()
                .orElseThrow();
        boolean degenerate = effectiveShare < DEGENERATE && effectiveShare * result.points() < 1000;
        if (degenerate || result.worstError() > tolerance) {
            String finding = String.format(
                            Locale.ROOT,
                            "with %d points in blocks of up to %d effects, the Monte Carlo error is "
                                    + "%.2g against a tolerance of %.2g",
                            result.points(),
                            dimension,
                            result.worstError(),
                            tolerance)
                    + (degenerate ? ", and a few points carry nearly all the weight, so even that is understated" : "");
            fit.warning(new Warning("monte-carlo-error", "These are not the exact estimates: " + finding + "."));
            if (fixed == 0) {
                fit.notConverged("the tolerance was not met; raise max-points or tolerance, or use a sampling method");
            }
        } else if (result.stepLength() > 0.5) {
            fit.notConverged("its Newton steps did not settle");
        }
        return fit.build();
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
