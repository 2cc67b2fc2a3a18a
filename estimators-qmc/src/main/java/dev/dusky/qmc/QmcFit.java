package dev.dusky.qmc;

import dev.dusky.InputException;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.internal.Vectors;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.quadrature.Mixing;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Maximises with few points, then adds points and takes Newton steps until the Monte Carlo error is small enough. */
final class QmcFit {
    private static final Logger LOG = LoggerFactory.getLogger(QmcFit.class);
    /** A last Newton step of this many standard errors needs no new evaluation. */
    private static final double SHORT_STEP = 0.1;

    private static final int MOST_PASSES = 12;

    private final SimulatedLikelihood.Integration setup;
    private final Progress progress;
    private final int fewPoints;
    private double[][] information = {};
    private boolean[] held = {};
    private int steps;

    /**
     * Where a fit ended.
     *
     * @param evaluated the last evaluation, a short Newton step from the estimates
     * @param covariance of the estimates; null if the curvature is not positive definite
     * @param errors the covariance of their Monte Carlo errors
     * @param worstError the largest Monte Carlo error: of the log-likelihood, or of an estimate over its standard error
     */
    record Result(
            double[] estimates,
            double value,
            SimulatedLikelihood.State evaluated,
            Mixing mixing,
            Curvatures.@Nullable Covariance covariance,
            double[][] errors,
            double valueError,
            double worstError,
            double stepLength,
            int points,
            int steps) {}

    QmcFit(SimulatedLikelihood.Integration setup, int fewPoints, Progress progress) {
        this.setup = setup;
        this.fewPoints = fewPoints;
        this.progress = progress;
    }

    /** Adds points up to a limit; a tolerance of zero goes straight to the limit. */
    Result run(LaplaceLikelihood.State laplace, double tolerance, int mostPoints) {
        SimulatedLikelihood.State state = null;
        List<double[]> starts = starts(laplace.point());
        for (double[] start : starts) {
            information = startingInformation(laplace.information());
            SimulatedLikelihood.State reached = approach(start, fewPoints);
            state = state == null || reached.value() > state.value() ? reached : state;
        }
        double[] point = Objects.requireNonNull(state).point();
        // The information and the held parameters must be those of the best start.
        point = starts.size() > 1 ? approach(point, fewPoints).point() : point;
        Result result = step(point, fewPoints, false);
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
                            : approach(result.evaluated().point(), result.points())
                                    .point(),
                    points,
                    true);
        }
        return result;
    }

    /** Maximises, moving the proposals along, until a round hardly moves the estimates. */
    private SimulatedLikelihood.State approach(double[] start, int points) {
        double[] point = start;
        for (int round = 1; ; round++) {
            SimulatedLikelihood likelihood = new SimulatedLikelihood(setup, point, points, information);
            SimulatedLikelihood.State first = require(likelihood.evaluate(point, progress));
            Optimum<SimulatedLikelihood.State> optimum = NewtonMaximiser.maximise(likelihood, first, 2e-4, false);
            steps += optimum.steps();
            held = optimum.held();
            point = optimum.at().point();
            information = DenseCholesky.of(optimum.curvature()) == null ? information : optimum.curvature();
            if (optimum.at().value() - first.value() < 0.5
                    || round == 20
                    || !setup.sampler().fromPosterior()) {
                return optimum.at();
            }
        }
    }

    /** One evaluation with many points and a Newton step. The Hessian needs fewer, and is taken where the step ends. */
    private Result step(double[] point, int points, boolean observe) {
        SimulatedLikelihood likelihood = new SimulatedLikelihood(setup, point, points, information);
        SimulatedLikelihood.State state = require(likelihood.evaluate(point, progress));
        Curvatures.Covariance covariance = Curvatures.invert(information, setup.layout()::isFixed, held);
        if (observe || covariance == null) {
            double[] ahead = moved(state, covariance);
            SimulatedLikelihood fewer = new SimulatedLikelihood(
                    setup,
                    ahead,
                    setup.sampler().fromPosterior() ? Math.max(fewPoints, points / 16) : points,
                    information);
            double[][] observed = Curvatures.observed(fewer, require(fewer.evaluate(ahead, progress)));
            covariance = Curvatures.invert(observed, setup.layout()::isFixed, held);
            information = covariance == null ? information : observed;
        }

        double[] estimates = moved(state, covariance);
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
        double worst = Math.max(
                valueError,
                IntStream.range(0, point.length)
                        .filter(j -> inverse[j][j] > 0)
                        .mapToDouble(j -> Math.sqrt(errors[j][j] / inverse[j][j]))
                        .max()
                        .orElse(0));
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
                likelihood.mixing,
                covariance,
                errors,
                valueError,
                worst,
                Math.sqrt(2 * Math.abs(gain)),
                points,
                ++steps);
    }

    private double[] moved(SimulatedLikelihood.State state, Curvatures.@Nullable Covariance covariance) {
        double[] step = covariance == null
                ? new double[state.point().length]
                : Matrices.multiply(covariance.matrix(), state.gradient());
        double[] point = Vectors.sum(
                state.point(), Math.min(1, 1.5 / Math.sqrt(Math.abs(Vectors.dot(step, state.gradient())))), step);
        Arrays.setAll(point, j -> Math.max(setup.parameters().get(j).lowerBound(), point[j]));
        return point;
    }

    /** The Laplace estimates, with any variance of zero freed. A mixture may lean either way, so both are tried. */
    private List<double[]> starts(double[] laplace) {
        double[] start =
                setup.parameters().stream().mapToDouble(Parameter::start).toArray();
        for (int j = 0; j < laplace.length; j++) {
            start[j] = laplace[j] == 0 && setup.parameters().get(j).role() == Parameter.Role.SCALE ? 0.1 : laplace[j];
        }
        if (setup.workspace().design.effectsDistribution().kind() != EffectsDistribution.Kind.MIXTURE) {
            return List.of(start);
        }
        double size = Math.sqrt(
                Arrays.stream(setup.layout().covariances.factors(setup.layout().theta(start)))
                        .mapToDouble(factor -> Matrices.dot(factor, factor))
                        .sum());
        double[] theta = setup.layout().covariances.scaled(setup.layout().theta(start), t -> 0.75);
        IntStream.range(0, theta.length).forEach(j -> start[setup.layout().thetaIndices[j]] = theta[j]);
        start[laplace.length] = 1.5
                * size
                / setup.workspace().random.entriesPerRow()
                / setup.workspace().design.likelihood().predictorScale();
        double[] mirrored = start.clone();
        mirrored[laplace.length] *= -1;
        return List.of(start, mirrored);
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

    private static SimulatedLikelihood.State require(SimulatedLikelihood.@Nullable State state) {
        if (state == null) {
            throw new InputException("The likelihood cannot be integrated: in some block no point gives the data a "
                    + "positive probability. Choose a link that has no edge.");
        }
        return state;
    }
}
