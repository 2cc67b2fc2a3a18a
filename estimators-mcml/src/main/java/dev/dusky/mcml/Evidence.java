package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Roots;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A log-likelihood with its Monte Carlo error, by bridge sampling (Meng and Wong 1996) from a frame's normal
 * approximation to the posterior. Where the two are far apart, densities in between take it there in stages.
 */
record Evidence(double value, double error) {
    private static final int FIRST_DRAWS = 4 * Jackknife.BATCHES;

    /** A model on which half of those would exceed the budget has only that half. */
    private static final int FEWEST_DRAWS = FIRST_DRAWS / 2;

    private static final int MOST_STAGES = 16;

    /** Past this variance of the log ratio two samples hardly overlap, and the ratio is as good as normal. */
    private static final double APART = 16;

    /** More draws are taken while the error is above the tolerance, up to this many evaluations of a row. */
    private static final double BUDGET = 1e8;

    /** What integrating the separate effects costs, in evaluations of each row. */
    private static final int NODES = 16;

    /** What a draw of the chain costs in the same units. */
    private static final int DRAW = 8;

    /** From a posterior sample, and any more draws that the tolerance needs. */
    static Evidence of(Frame frame, Chain chain, Sample posterior, double tolerance) {
        Workspace workspace = frame.model.workspace;
        Optional<CollapsedExcess> collapsed = CollapsedExcess.of(frame);
        ToDoubleFunction<Draw> excess =
                draw -> collapsed.map(each -> each.at(draw)).orElseGet(() -> frame.excess(frame.place(draw)))
                        - frame.logChance(draw);
        if (collapsed.filter(CollapsedExcess::isWhole).isPresent()) {
            return new Evidence(excess.applyAsDouble(posterior.spaced(0, 1)), 0);
        }
        Map<Integer, Double> known = new HashMap<>();
        IntFunction<double[]> ofPosterior = count -> IntStream.range(0, count)
                .mapToDouble(i -> known.computeIfAbsent(
                        posterior.place(i, count), place -> excess.applyAsDouble(posterior.spaced(i, count))))
                .toArray();
        // The densities in between are those of all the effects, so a collapsed excess has one stage.
        int stages = collapsed.isPresent()
                ? 1
                : (int) Math.max(
                        1,
                        Math.min(MOST_STAGES, Math.ceil(Math.sqrt(Vectors.variance(ofPosterior.apply(FEWEST_DRAWS))))));
        double each = workspace.design.rowCount() * (collapsed.isPresent() ? 2.0 * NODES + DRAW : stages * DRAW);
        double[][] samples = new double[stages + 1][0];
        for (int count = FEWEST_DRAWS * each > BUDGET ? FEWEST_DRAWS : FIRST_DRAWS; ; count *= 2) {
            for (int stage = stages; stage >= 0; stage--) {
                workspace
                        .settings
                        .progress()
                        .report("mcml, log-likelihood from " + count + " draws", 1 - (stage + 1.0) / (stages + 1));
                int more = count - samples[stage].length;
                samples[stage] = stage == stages && count <= posterior.count()
                        ? ofPosterior.apply(count)
                        : DoubleStream.concat(
                                        Arrays.stream(samples[stage]),
                                        draws(frame, chain, (double) stage / stages, more)
                                                .mapToDouble(excess))
                                .toArray();
            }
            Evidence evidence = joining(List.of(samples));
            if (!(evidence.error > tolerance)
                    || 2 * count > Math.min(BUDGET / each, MonteCarloEstimator.mostStored(workspace))) {
                return evidence;
            }
        }
    }

    private static Stream<Draw> draws(Frame frame, Chain chain, double power, int count) {
        return power == 0
                ? Stream.generate(() -> chain.approximate(frame)).limit(count)
                : chain.draw(frame, power, count, draw -> {}).draws().stream().map(Draw.Stored::open);
    }

    /** From the excess under evenly spaced powers, from 0 to 1. */
    private static Evidence joining(List<double[]> samples) {
        int stages = samples.size() - 1;
        List<double[]> ratios = samples.stream()
                .map(sample ->
                        Arrays.stream(sample).map(excess -> excess / stages).toArray())
                .toList();
        IntToDoubleFunction total = batch -> IntStream.range(0, stages)
                .mapToDouble(stage -> link(
                        Jackknife.without(ratios.get(stage), batch),
                        Jackknife.without(ratios.get(stage + 1), batch),
                        Vectors.variance(ratios.get(stage + 1)) > APART))
                .sum();
        double[][] deviations = Jackknife.deviations(batch -> new double[] {total.applyAsDouble(batch)});
        return new Evidence(total.applyAsDouble(-1), Math.sqrt(Matrices.dot(deviations, deviations)));
    }

    /** The log ratio of two densities' masses, from that of the densities at as many draws of each. */
    private static double link(double[] lower, double[] upper, boolean areApart) {
        // The trapezoid rule for the mean along the path between them, corrected by its slopes, which are the
        // variances.
        double normal = (Vectors.mean(lower) + Vectors.mean(upper)) / 2
                + (Vectors.variance(lower) - Vectors.variance(upper)) / 12;
        if (areApart && Double.isFinite(normal)) {
            return normal;
        }
        DoubleUnaryOperator balance = log -> Arrays.stream(upper)
                        .map(ratio -> 1 / (1 + Math.exp(ratio - log)))
                        .sum()
                - Arrays.stream(lower)
                        .map(ratio -> 1 / (1 + Math.exp(log - ratio)))
                        .sum();
        DoubleSummaryStatistics range = Stream.of(lower, upper)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .summaryStatistics();
        return Roots.between(balance, range.getMin() - 20, range.getMax() + 20, 1e-7);
    }
}
