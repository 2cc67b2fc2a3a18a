package dev.dusky.qmc;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Extremes;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Maximises with few points, then adds points and takes Newton steps until the Monte Carlo error is small enough. */
final class QmcFit {
    private static final Logger LOG = LoggerFactory.getLogger(QmcFit.class);
    /** A last Newton step of this many standard errors needs no new evaluation. */
    private static final double SHORT_STEP = 0.1;

    private static final int MOST_PASSES = 12;

    /** A scale this many standard errors from zero is zero, which Newton's steps only approach. */
    private static final double AS_ZERO = 0.02;

    /**
     * Added to the information. Under separation there is none, and rounding error would decide a step that is never
     * checked.
     */
    private static final double DAMPING = 1e-6;

    private final SimulatedLikelihood.Integration setup;
    private final Progress progress;
    private final int fewPoints;
    private double[][] information = {};
    private boolean[] held = {};
    private int steps;
    private double informationError;

    /**
     * Where a fit ended.
     *
     * @param evaluated the last evaluation, a short Newton step from the estimates
     * @param covariance of the estimates; null if the curvature is not positive definite
     * @param errors the covariance of their Monte Carlo errors
     * @param estimateError the largest Monte Carlo error of an estimate, over its standard error
     * @param informationError see {@link ObservedInformation}
     */
    record Result(
            double[] estimates,
            double value,
            SimulatedLikelihood.State evaluated,

            Curvatures.@Nullable Covariance covariance,
            double[][] errors,
            double valueError,
            double estimateError,
            double informationError,
            double stepLength,
            int points,
            int steps) {
        double worstError() {
            return Math.max(valueError, estimateError);
        }
    }

    QmcFit(SimulatedLikelihood.Integration setup, int fewPoints, Progress progress) {
        this.setup = setup;
        this.fewPoints = fewPoints;
        this.progress = progress;
    }

    /** Adds points up to a limit; a tolerance of zero goes straight to the limit. */
    Result run(RoughFit.End start, double tolerance, int mostPoints) {
        Result result = step(adopt(start), fewPoints, false);
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            // The error falls at least as fast as the root of the number of points, and in few dimensions much faster.
            double growth = tolerance == 0
                    ? Double.POSITIVE_INFINITY
                    : Math.min(16, Math.pow(result.worstError() / tolerance, 1.6));
            // The error is itself an estimate, so a bare pass is not aimed for.
            growth *= growth > 1 || pass == 0 ? 1.5 : 1;
            int points = growth <= 1
                    ? result.points()
                    : (int) Math.min(
                            mostPoints, Math.pow(2, Math.ceil(Math.log(result.points() * growth) / Math.log(2))));
            if (pass > 0 && points == result.points() && result.stepLength() < SHORT_STEP) {
                break;
            }
            result = step(
                    result.stepLength() < 1
                            ? result.estimates()
                            : adopt(require(new RoughFit(setup, progress)
                                    .climb(result.evaluated().point(), information, result.points()))),
                    points,
                    true);
        }
        return result;
    }

    private double[] adopt(RoughFit.End end) {
        information = end.information();
        held = end.held().clone();
        steps += end.steps();
        return end.state().point();
    }

    /** One evaluation with many points and a Newton step. The Hessian needs fewer, and is taken where the step ends. */
    private Result step(double[] point, int points, boolean observe) {
        SimulatedLikelihood likelihood = new SimulatedLikelihood(setup, point, points, information);
        SimulatedLikelihood.State state = require(likelihood.evaluate(point, progress));
        Curvatures.Covariance covariance = Curvatures.invert(information, setup.layout()::isFixed, held);
        if (observe || covariance == null) {
            double[] ahead = moved(state, covariance);
            int few = setup.sampler().fromPosterior() ? Math.max(fewPoints, points / 16) : points;
            SimulatedLikelihood fewer = new SimulatedLikelihood(setup, ahead, few, information);
            ObservedInformation observed = ObservedInformation.of(
                    fewer,
                    require(fewer.evaluate(ahead, progress)),
                    new FollowingLikelihood(setup, few, information, progress),
                    held);
            informationError = observed.error();
            LOG.debug("The information's error is {}", informationError);
            covariance = Curvatures.invert(observed.matrix(), setup.layout()::isFixed, held);
            information = covariance == null ? information : observed.matrix();
        }

        double[] estimates = moved(state, covariance);
        if (observe && settleOnZero(estimates)) {
            covariance = Curvatures.invert(information, setup.layout()::isFixed, held);
        }
        double gain = Vectors.dot(state.gradient(), Vectors.sum(estimates, -1, point)) / 2;
        double[][] inverse = covariance == null ? new double[point.length][point.length] : covariance.matrix();
        double[][] deviations = state.blocks().stream()
                .flatMap(block -> Arrays.stream(block.errors()))
                .toArray(double[][]::new);
        double[][] moves = Matrices.transpose(Matrices.outer(deviations, inverse));
        double[][] errors = Matrices.outer(moves, moves);
        double valueError = Math.sqrt(Arrays.stream(deviations)
                .mapToDouble(row -> row[point.length] * row[point.length])
                .sum());
        double worst = IntStream.range(0, point.length)
                .filter(j -> inverse[j][j] > 0)
                .mapToDouble(j -> Math.sqrt(errors[j][j] / inverse[j][j]))
                .max()
                .orElse(0);
        LOG.debug(
                "{} points: log-likelihood {}, its error {}, worst error {}, step {}",
                points,
                state.value() + gain,
                valueError,
                worst,
                Math.sqrt(2 * gain));
        return new Result(
                estimates,
                state.value() + gain,
                state,
                covariance,
                errors,
                valueError,
                worst,
                informationError,
                Math.sqrt(2 * Math.abs(gain)),
                points,
                ++steps);
    }

    private double[] moved(SimulatedLikelihood.State state, Curvatures.@Nullable Covariance covariance) {
        double[][] damped = Matrices.sum(information, DAMPING, Matrices.identity(information.length));
        Curvatures.Covariance inverse =
                covariance == null ? null : Curvatures.invert(damped, setup.layout()::isFixed, held);
        double[] step = inverse == null
                ? new double[state.point().length]
                : Matrices.multiply(inverse.matrix(), state.gradient());
        double[] point = Vectors.sum(
                state.point(), Math.min(1, 1.5 / Math.sqrt(Math.abs(Vectors.dot(step, state.gradient())))), step);
        Arrays.setAll(point, j -> Math.max(setup.parameters().get(j).lowerBound(), point[j]));
        return point;
    }

    /**
     * Puts at zero, and holds, each of the effects' own numbers and each term whose scales are all as good as there.
     */
    private boolean settleOnZero(double[] estimates) {
        ParameterLayout layout = setup.layout();
        List<int[]> groups = Stream.concat(
                        IntStream.range(0, setup.workspace().random.terms().size())
                                .mapToObj(t -> IntStream.range(0, layout.thetaIndices.length)
                                        .filter(j -> layout.covariances.termOf(j) == t)
                                        .map(j -> layout.thetaIndices[j])),
                        IntStream.range(layout.parameters().size(), estimates.length)
                                .mapToObj(IntStream::of))
                .map(indices -> indices.filter(j -> setup.parameters().get(j).role() == Parameter.Role.SCALE)
                        .toArray())
                .filter(indices -> Arrays.stream(indices)
                        .allMatch(j -> Math.abs(estimates[j]) * Math.sqrt(1 + Math.abs(information[j][j])) < AS_ZERO))
                .toList();
        int[] zeros = groups.stream().flatMapToInt(Arrays::stream).toArray();
        for (int j : zeros) {
            estimates[j] = 0;
            held[j] = true;
        }
        return zeros.length > 0;
    }

    /** The error for a likelihood that has no value. */
    static InputException undefined(Workspace workspace) {
        return new InputException(
                Code.NOT_ESTIMABLE,
                "The likelihood cannot be integrated: in some block no point gives the data a positive probability."
                        + (Extremes.linkHasEdge(workspace) ? " Choose a link that has no edge." : ""));
    }

    private <T> T require(@Nullable T value) {
        if (value == null) {
            throw undefined(setup.workspace());
        }
        return value;
    }
}
