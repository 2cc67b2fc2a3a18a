package dev.dusky.qmc;

import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Feature;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Maximises the likelihood with few points, from each place where the highest maximum may lie. */
record RoughFit(SimulatedLikelihood.Integration setup, Progress progress) {
    private static final double TOLERANCE = 2e-4;
    private static final int MOST_ROUNDS = 20;

    /** A gain that the roughness of a {@link FollowingLikelihood} does not hide. */
    private static final double ROUGH_TOLERANCE = 0.05;

    /** In large effects: where a scale parameter of zero starts, as its gradient there is zero too. */
    private static final double FREED = 0.1;

    /** Two ends within so many standard errors of each other are one maximum, seen through Monte Carlo error. */
    private static final double SAME_MAXIMUM = 2;

    /**
     * Where one climb ended.
     *
     * @param information an approximation, which is positive definite
     * @param held the parameters on a bound or at zero
     */
    record End(SimulatedLikelihood.State state, double[][] information, boolean[] held, int steps) {}

    /** The distinct maxima that are reached from some of Laplace's, the highest first; none if no start has a value. */
    List<End> from(List<LaplaceLikelihood.State> laplace, int points) {
        List<End> ends = new ArrayList<>();
        for (LaplaceLikelihood.State state : laplace) {
            for (double[] start : starts(state.point())) {
                End end = climb(start, startingInformation(state.information()), points);
                if (end != null) {
                    ends.add(end);
                }
            }
        }
        ends.sort(Comparator.comparingDouble(end -> -end.state.value()));
        List<End> distinct = new ArrayList<>();
        for (End end : ends) {
            if (distinct.stream().allMatch(higher -> distance(higher, end) > SAME_MAXIMUM)) {
                distinct.add(end);
            }
        }
        return distinct;
    }

    /** Maximises, moving the proposals along, until a round hardly moves the estimates; null if it cannot begin. */
    @Nullable
    End climb(double[] start, double[][] startingInformation, int points) {
        End end = null;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double[] point = end == null ? start : end.state.point();
            double[][] information = end == null ? startingInformation : end.information;
            // An outlying level puts the maximum far from the normal model's.
            boolean follows = round % 4 == 0 && setup.hasTailsOfLevels();
            SimulatedLikelihood likelihood = new SimulatedLikelihood(setup, point, points, information);
            SimulatedLikelihood.State first = likelihood.evaluate(point, progress);
            if (first == null) {
                break;
            }

            Optimum<SimulatedLikelihood.State> optimum = follows
                    ? NewtonMaximiser.maximise(
                            new FollowingLikelihood(setup, points, information, progress),
                            first,
                            ROUGH_TOLERANCE,
                            false)
                    : NewtonMaximiser.maximise(likelihood, first, TOLERANCE, false);
            int steps = optimum.steps() + (end == null ? 0 : end.steps);
            if (!follows && isNearZero(optimum)) {
                // The approximate information is positive definite, and so cannot see that a zero is a saddle.
                optimum = NewtonMaximiser.maximise(likelihood, optimum.at(), TOLERANCE, true);
                steps += optimum.steps();
            }
            end = new End(
                    optimum.at(),
                    DenseCholesky.of(optimum.curvature()) == null ? information : optimum.curvature(),
                    optimum.held(),
                    steps);
            if ((!follows && optimum.at().value() - first.value() < 0.5)
                    || !setup.sampler().fromPosterior()) {
                break;
            }
        }
        return end;
    }

    /** Whether a scale parameter lies within a standard error of zero. */
    private boolean isNearZero(Optimum<SimulatedLikelihood.State> optimum) {
        double[] point = optimum.at().point();
        return IntStream.range(0, point.length)
                .anyMatch(j -> isScale(j) && point[j] * point[j] * optimum.curvature()[j][j] < 1);
    }

    /** In standard errors. A scale parameter's sign may be idle, so only its size counts. */
    private double distance(End higher, End lower) {
        double[] gap = new double[setup.parameters().size()];
        double[] here = higher.state.point();
        double[] there = lower.state.point();
        Arrays.setAll(gap, j -> here[j] - (isScale(j) ? Math.copySign(there[j], here[j]) : there[j]));
        return Math.sqrt(Vectors.dot(gap, Matrices.multiply(higher.information, gap)));
    }

    /** The Laplace estimates, with any variance of zero freed. A mixture may lean either way, so both are tried. */
    private List<double[]> starts(double[] laplace) {
        double[] start =
                setup.parameters().stream().mapToDouble(Parameter::start).toArray();
        for (int j = 0; j < laplace.length; j++) {
            start[j] = laplace[j] == 0 && isScale(j) ? FREED : laplace[j];
        }
        if (setup.workspace().design.features().contains(Feature.PER_LEVEL_EFFECTS)) {
            List<double[]> starts = List.of(start);
            for (Draw draw : setup.draws()) {
                starts = starts.stream()
                        .flatMap(one -> draw.isMixture() ? separated(one, draw) : Stream.of(one))
                        .toList();
            }
            return starts;
        }
        if (setup.workspace().design.effectsDistribution().kind() != EffectsDistribution.Kind.MIXTURE) {
            return List.of(start);
        }
        ParameterLayout layout = setup.layout();
        double[] sizes = layout.covariances.sizes(layout.theta(start));
        double[] theta = layout.covariances.scaled(layout.theta(start), t -> 0.75);
        IntStream.range(0, theta.length).forEach(j -> start[layout.thetaIndices[j]] = theta[j]);
        start[laplace.length] = 1.5
                * Math.sqrt(Vectors.dot(sizes, sizes))
                / setup.workspace().random.entriesPerRow()
                / setup.workspace().design.likelihood().predictorScale();
        double[] mirrored = start.clone();
        mirrored[laplace.length] *= -1;
        return List.of(start, mirrored);
    }

    /** Points at which a group's mixture explains a half, or most, of its variance, leaning either way. */
    private Stream<double[]> separated(double[] start, Draw draw) {
        ParameterLayout layout = setup.layout();
        double p = draw.distribution().value().orElseThrow();
        int shifted = draw.terms().stream()
                .filter(t -> Arrays.stream(draw.directions().get(t)).anyMatch(entry -> entry != 0))
                .findFirst()
                .orElseThrow();
        double size = layout.covariances.sizes(layout.theta(start))[shifted]
                / setup.workspace().design.likelihood().predictorScale();
        return DoubleStream.of(0.7, 0.95, 0.99, -0.7, -0.95, -0.99)
                .filter(root -> root > 0 || p != 0.5)
                .mapToObj(root -> {
                    double[] point = start.clone();
                    double[] theta = layout.covariances.scaled(
                            layout.theta(start), t -> t == shifted ? Math.sqrt(1 - root * root) : 1);
                    IntStream.range(0, theta.length).forEach(j -> point[layout.thetaIndices[j]] = theta[j]);
                    point[layout.parameters().size() + draw.parameter()] = root * size / Math.sqrt(p * (1 - p));
                    return point;
                });
    }

    private double[][] startingInformation(double[][] laplace) {
        int size = setup.parameters().size();
        double[][] matrix = new double[size][size];
        Matrices.place(matrix, IntStream.range(0, laplace.length).toArray(), laplace);
        for (int j = 0; j < size; j++) {
            matrix[j][j] += j >= laplace.length
                    ? 1 + setup.blocks().size() / 10.0
                    : setup.layout().isFixed(j) ? 0 : 0.5;
        }
        return matrix;
    }

    private boolean isScale(int parameter) {
        return setup.parameters().get(parameter).role() == Parameter.Role.SCALE;
    }
}
