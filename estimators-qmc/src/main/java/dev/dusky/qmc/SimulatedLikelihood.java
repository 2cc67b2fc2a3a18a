package dev.dusky.qmc;

import dev.dusky.design.EffectsDistribution;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.numerics.quadrature.Mixing;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood estimated with proposals made at one anchor and a fixed set of points. It is a smooth function of the
 * parameters, and its gradient is exact.
 */
final class SimulatedLikelihood implements Objective<SimulatedLikelihood.State> {

    /** The differenced functions are smooth and exact, so a small step loses little to rounding. */
    private static final double STEP = 1e-6;

    /** The logarithm of a share of a block's likelihood that the scales past the largest may be left to have. */
    private static final double NEGLIGIBLE = -11;

    /** The density there is near the smallest double. */
    private static final double DEEPEST = 600;

    private final Mixture mixture;
    private final Integration setup;
    private final Workspace workspace;
    private final double[] anchor;
    private final double[] steps;
    private final int points;
    private final double[][] information;
    private final List<List<Stratum>> strata = new ArrayList<>();

    /** The estimate at one point, with its blocks' parts. */
    record State(double[] point, double value, double[] gradient, double[][] information, List<BlockIntegral> blocks)
            implements Evaluation {}

    /** One component's integral over one block, and its number of points in each replicate. */
    private record Stratum(int component, Proposal proposal, int count) {}

    /** What stays the same through a fit. */
    record Integration(
            Workspace workspace,
            ParameterLayout layout,
            List<Block> blocks,
            Sampler sampler,
            List<Draw> draws,
            List<Parameter> parameters) {
        /** Whether some group has t effects for each level. */
        boolean hasTailsOfLevels() {
            return workspace.design.effectsDistribution().groups().values().stream()
                    .anyMatch(plain -> plain.kind() == EffectsDistribution.Kind.T);
        }

        /** The numbers of the effects' distribution, which end a point. */
        double[] numbers(double[] point) {
            return Arrays.copyOfRange(point, layout.parameters().size(), point.length);
        }
    }

    /**
     * Makes the proposals.
     *
     * @param points how many evaluations each block is to have
     * @param information an approximation, which every evaluation passes on
     */
    SimulatedLikelihood(Integration setup, double[] anchor, int points, double[][] information) {
        this.setup = setup;
        this.anchor = anchor;
        this.points = points;
        this.information = information;
        workspace = setup.workspace;
        // Beside a gross outlier, which sets the unit, the other levels' scale is minute.
        boolean relative = setup.hasTailsOfLevels();
        steps = IntStream.range(0, anchor.length)
                .mapToDouble(a -> relative
                                && anchor[a] != 0
                                && Arrays.binarySearch(setup.layout.thetaIndices, a) >= 0
                                && setup.parameters.get(a).role() == Parameter.Role.SCALE
                        ? STEP * Math.max(STEP, Math.min(1, Math.abs(anchor[a])))
                        : STEP)
                .toArray();
        setup.blocks.forEach(block -> strata.add(List.of()));
        // A gross outlier is explained by a scale that is far out in the t's tail.
        Mixture laidOut;
        double depth = Mixing.DEPTH;
        do {
            laidOut = new Mixture(setup, setup.numbers(anchor), depth);
            depth *= 2;
        } while (stratify(laidOut) && depth < DEEPEST);
        mixture = laidOut;
    }

    /** Makes every block's strata, and returns whether some block needs a larger scale than those laid out. */
    private boolean stratify(Mixture laidOut) {
        Point here = new Point(setup, laidOut, anchor);
        List<Point> nudged = IntStream.range(0, anchor.length)
                .mapToObj(a -> new Point(setup, laidOut, nudge(anchor, a, steps[a])))
                .toList();
        Thread owner = Thread.currentThread();
        workspace.workers.run(strata.size(), b -> {
            Workers.checkInterrupt(owner);
            strata.set(b, stratify(setup.blocks.get(b), here, nudged));
        });
        ToDoubleFunction<Stratum> log =
                stratum -> here.components.logWeights()[stratum.component] + stratum.proposal.logMass();
        return strata.stream()
                .anyMatch(parts -> parts.stream()
                        .filter(stratum -> laidOut.isOutermost(stratum.component))
                        .anyMatch(outer -> parts.stream()
                                .allMatch(other -> log.applyAsDouble(outer) - log.applyAsDouble(other) > NEGLIGIBLE)));
    }

    @Override
    public List<Parameter> parameters() {
        return setup.parameters;
    }

    @Override
    public @Nullable State evaluate(double[] values, State near, boolean withInformation) {
        return evaluate(values, (task, share) -> {});
    }

    @Nullable
    State evaluate(double[] values, Progress progress) {
        Point point = new Point(setup, mixture, values);
        double[] numbers = setup.numbers(values);
        Scorer scorer = new Scorer(
                setup,
                point,
                IntStream.range(0, numbers.length)
                        .mapToObj(n -> mixture.at(nudge(numbers, n, STEP))
                                .slopesFrom(mixture.at(nudge(numbers, n, -STEP)), 2 * STEP))
                        .toList());
        BlockIntegral[] blocks = new BlockIntegral[strata.size()];
        Thread owner = Thread.currentThread();
        // With few blocks it is the replicates that are shared out.
        boolean few = blocks.length < 32;
        (few ? Workers.SERIAL : workspace.workers).run(blocks.length, b -> {
            blocks[b] = integrate(b, point, scorer, few ? workspace.workers : Workers.SERIAL, owner);
            if (Thread.currentThread().equals(owner)) {
                progress.report("qmc, " + points + " points, blocks", b + 1, blocks.length);
            }
        });
        double value = -workspace.penalty.value(point.effects.coefficients());
        double[] penalty = new double[point.effects.coefficients().length];
        workspace.penalty.adjust(penalty, point.effects.coefficients());
        double[] gradient =
                Arrays.copyOf(setup.layout.packGradient(penalty, new double[0], new double[0]), values.length);
        for (BlockIntegral block : blocks) {
            value += block.value();
            Vectors.add(gradient, 1, block.gradient());
        }
        return Double.isFinite(value + Vectors.dot(gradient, gradient))
                ? new State(values, value, gradient, information, List.of(blocks))
                : null;
    }

    /** Shares a block's points among the components according to their posterior probabilities. */
    private List<Stratum> stratify(Block block, Point here, List<Point> nudged) {
        double[] logWeights = here.components.logWeights();
        List<Stratum> found = new ArrayList<>();
        for (int k = 0; k < logWeights.length; k++) {
            int component = k;
            Proposal proposal = setup.sampler.fromPosterior()
                    ? Proposal.posterior(
                            new Integrand(workspace, block, here, k),
                            a -> new Integrand(workspace, block, nudged.get(a), component),
                            steps)
                    : null;
            found.add(new Stratum(
                    k,
                    proposal == null ? Proposal.prior(block) : proposal,
                    proposal == null && setup.sampler.fromPosterior() ? 0 : 1));
        }
        double[] logs = found.stream()
                .mapToDouble(stratum ->
                        stratum.count == 0 ? -1e300 : logWeights[stratum.component] + stratum.proposal.logMass())
                .toArray();
        double largest = Arrays.stream(logs).max().orElseThrow();
        // An integral's error falls faster than the root of its points, so a light component is given more than its
        // share.
        double total =
                Arrays.stream(logs).map(log -> Math.exp(0.6 * (log - largest))).sum();
        double each = (double) points / Sampler.REPLICATES / setup.sampler.copies();
        return found.stream()
                .filter(stratum -> logs[stratum.component] > largest - 16 || logs.length <= 2)
                .map(stratum -> {
                    double wanted = each * Math.exp(0.6 * (logs[stratum.component] - largest)) / total;
                    return new Stratum(
                            stratum.component,
                            stratum.proposal,
                            logs.length == 1
                                    ? (int) Math.ceil(each)
                                    : Integer.highestOneBit((int) Math.max(2, 1.5 * wanted)));
                })
                .toList();
    }

    private BlockIntegral integrate(int b, Point point, Scorer scorer, Workers workers, Thread owner) {
        Block block = setup.blocks.get(b);
        List<Stratum> parts = strata.get(b);
        double[] step = Vectors.sum(point.values, -1, anchor);
        List<Integrand> integrands = parts.stream()
                .map(stratum -> new Integrand(workspace, block, point, stratum.component))
                .toList();
        List<Proposal> proposals =
                parts.stream().map(stratum -> stratum.proposal.after(step)).toList();
        long streams = Math.max(1000, point.components.logWeights().length);
        Sums[][] sums = new Sums[Sampler.REPLICATES][parts.size()];
        workers.run(Sampler.REPLICATES, replicate -> {
            for (int s = 0; s < parts.size(); s++) {
                Stratum stratum = parts.get(s);
                sums[replicate][s] = new Sums(integrands.get(s), point.effects.parameters().length);
                setup.sampler.run(
                        sums[replicate][s],
                        proposals.get(s),
                        setup.sampler
                                .points()
                                .open(block.effects.length, streams * b + stratum.component, replicate, stratum.count),
                        stratum.count,
                        point.components.logWeights()[stratum.component],
                        owner);
            }
        });
        double logUnit = Arrays.stream(sums)
                .flatMap(Arrays::stream)
                .mapToDouble(part -> part.logUnit + Math.log(part.weight))
                .max()
                .orElseThrow();
        int size = anchor.length;
        double[][] replicates = new double[Sampler.REPLICATES][size + 1];
        double[] totals = new double[size + 1];
        double squares = 0;
        double[] means = new double[block.effects.length];
        double[][] products = new double[means.length][];
        for (int replicate = 0; replicate < Sampler.REPLICATES; replicate++) {
            for (int s = 0; s < parts.size(); s++) {
                Sums part = sums[replicate][s];
                part.rescale(logUnit);
                Vectors.add(
                        replicates[replicate], 1, scorer.score(part, parts.get(s).component, proposals.get(s)), size);
                replicates[replicate][size] += part.weight;
                squares += part.squaredWeight;
                scorer.addMoments(part, parts.get(s).component, means, products);
            }
            Vectors.add(totals, 1, replicates[replicate]);
        }
        double weight = totals[size];
        Vectors.scale(totals, 1 / weight);
        for (double[] replicate : replicates) {
            double own = replicate[size];
            Vectors.add(replicate, -own, totals);
            replicate[size] = own - weight / Sampler.REPLICATES;
            Vectors.scale(replicate, Math.sqrt(Sampler.REPLICATES / (Sampler.REPLICATES - 1.0)) / weight);
        }
        Vectors.scale(means, 1 / weight);
        return new BlockIntegral(
                logUnit + Math.log(weight / Sampler.REPLICATES),
                Arrays.copyOf(totals, size),
                replicates,
                weight * weight / squares / points,
                means,
                Matrices.scale(products, 1 / weight));
    }

    private static double[] nudge(double[] values, int index, double step) {
        double[] moved = values.clone();
        moved[index] += step;
        return moved;
    }
}
