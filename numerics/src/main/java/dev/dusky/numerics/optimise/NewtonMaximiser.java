package dev.dusky.numerics.optimise;

import dev.dusky.fit.OptimiserTrace;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A trust-region Newton method with lower bounds. Its curvature is the objective's approximate information plus a
 * correction learned from successive gradients (symmetric rank one). The observed curvature replaces both when progress
 * is poor and when convergence is in doubt. Convergence is judged by the gain that a further step would bring, which
 * does not depend on the parameters' scales.
 */
public final class NewtonMaximiser<E extends Evaluation> {
    /** A remaining gain this small leaves every estimate within 0.00005 standard errors of the maximum. */
    public static final double TOLERANCE = 1e-9;

    private static final Logger LOG = LoggerFactory.getLogger(NewtonMaximiser.class);
    /** A regular climb takes ten or twenty; one along a flat ridge can need a hundred or more. */
    private static final int MOST_TRIALS = 300;

    /** A side climb is one of many, and only has to find its basin. */
    private static final int MOST_EXPLORING_TRIALS = 100;

    /** A climb that is still going after so many steps is likely to be on a curved ridge. */
    private static final int SLOW_FROM = 10;

    /** At this radius a step can quadruple a standard deviation, beyond which no quadratic holds. */
    private static final double LARGEST_RADIUS = 4;

    /** At this radius a step leaves a third of a standard deviation, and so cannot leap over a basin. */
    private static final double EXPLORING_RADIUS = 0.9;
    /** The observed curvature stays valid over this many standard errors. */
    private static final double SAME_PLACE = 2e-3;

    private final Objective<E> objective;
    private final List<Parameter> parameters;
    private final double tolerance;
    private final List<OptimiserTrace.Step> trace = new ArrayList<>();
    private E current;
    private double[][] correction;
    private double radius = 1;
    private double largestRadius = LARGEST_RADIUS;
    private int mostTrials = MOST_TRIALS;
    private IntPredicate fixed = j -> false;
    private double movedSinceObserved = Double.POSITIVE_INFINITY;
    private int trialsSinceObserved;
    private int setbacks;
    private int steps;

    private NewtonMaximiser(Objective<E> objective, E start, double tolerance) {
        this.objective = objective;
        this.tolerance = Math.max(tolerance, objective.noise() * objective.noise());
        parameters = objective.parameters();
        current = start;
        trace.add(traced(start));
        correction = new double[parameters.size()][parameters.size()];
    }

    /**
     * Maximises from an evaluation that has its information.
     *
     * @param observe whether the result must carry the observed curvature
     */
    public static <E extends Evaluation> Optimum<E> maximise(
            Objective<E> objective, E start, double tolerance, boolean observe) {
        return new NewtonMaximiser<>(objective, start, tolerance).run(observe);
    }

    /**
     * Climbs by short steps to the maximum whose basin holds the start, and gives up sooner.
     *
     * @param fixed the parameters that keep their values
     */
    public static <E extends Evaluation> Optimum<E> explore(
            Objective<E> objective, E start, double tolerance, IntPredicate fixed) {
        NewtonMaximiser<E> maximiser = new NewtonMaximiser<>(objective, start, tolerance);
        maximiser.radius = EXPLORING_RADIUS / 2;
        maximiser.largestRadius = EXPLORING_RADIUS;
        maximiser.mostTrials = MOST_EXPLORING_TRIALS;
        maximiser.fixed = fixed;
        return maximiser.run(false);
    }

    private Optimum<E> run(boolean observe) {
        for (int trial = 0; trial < mostTrials; trial++) {
            Workers.checkInterrupt();
            double[][] curvature = curvature();
            double[] step = step(curvature);
            double predicted = gain(curvature, step);
            boolean observed = movedSinceObserved < SAME_PLACE;
            LOG.debug("step {}: value {}, predicted gain {}, radius {}", steps, current.value(), predicted, radius);
            if (!(predicted > tolerance)) {
                if (observed || (!observe && isPlainlyConverged())) {
                    return finish();
                }
                observe();
                radius = Math.max(radius, 0.25);
            } else if (!observed && (setbacks >= 3 || trialsSinceObserved > 10 + parameters.size())) {
                observe();
            } else {
                attempt(step, curvature);
            }
        }
        return new Optimum<>(
                current,
                curvature(),
                new boolean[parameters.size()],
                steps,
                Optional.of("it was still moving after " + mostTrials + " steps"),
                trace);
    }

    private static OptimiserTrace.Step traced(Evaluation at) {
        return new OptimiserTrace.Step(at.value(), Math.sqrt(Vectors.dot(at.gradient(), at.gradient())));
    }

    private double[][] curvature() {
        return Matrices.sum(current.information(), 1, correction);
    }

    private void observe() {
        correction = Matrices.sum(Curvatures.observed(objective, current), -1, current.information());
        movedSinceObserved = 0;
        trialsSinceObserved = 0;
        setbacks = 0;
    }

    /** The best step within the trust region, holding each parameter that it would push through its bound. */
    private double[] step(double[][] curvature) {
        int[] free = free();
        while (true) {
            double[] sizes = Arrays.stream(free).mapToDouble(this::size).toArray();
            double[][] scaled = Matrices.select(curvature, free);
            double[] gradient = Matrices.select(current.gradient(), free);
            for (int i = 0; i < free.length; i++) {
                gradient[i] *= sizes[i];
                for (int j = 0; j < free.length; j++) {
                    scaled[i][j] *= sizes[i] * sizes[j];
                }
            }
            double[] solved = TrustStep.solve(scaled, gradient, radius);
            double[] step = new double[parameters.size()];
            for (int i = 0; i < free.length; i++) {
                step[free[i]] = solved[i] * sizes[i];
            }
            int[] moving = Arrays.stream(free)
                    .filter(j -> !isOnBound(j) || step[j] >= 0)
                    .toArray();
            if (moving.length == free.length) {
                return step;
            }
            free = moving;
        }
    }

    private void attempt(double[] fullStep, double[][] curvature) {
        double[] point = stopAtBound(fullStep);
        double[] step = Vectors.sum(point, -1, current.point());
        double predicted = gain(curvature, step);
        double length = length(step);
        E next = objective.evaluate(point, current, true);
        if (next != null && steps >= SLOW_FROM && next.value() - current.value() < 0.75 * predicted) {
            next = recentred(next);
            step = Vectors.sum(next.point(), -1, current.point());
        }
        trialsSinceObserved++;
        double actual = next == null ? Double.NEGATIVE_INFINITY : next.value() - current.value();
        if (next != null && predicted < 100 * noise() && actual > -100 * noise()) {
            // The values cannot resolve so small a gain, but the gradients can.
            actual = Vectors.dot(step, Vectors.sum(current.gradient(), 1, next.gradient())) / 2;
        }
        if (!(actual > 0.25 * predicted)) {
            radius = length / 4;
            setbacks++;
        } else if (actual > 0.75 * predicted) {
            radius = Math.max(radius, Math.min(2 * length, largestRadius));
        }
        if (next != null && actual > 0) {
            learn(step, next);
            movedSinceObserved += Math.max(length, Math.sqrt(2 * Math.abs(predicted)));
            current = next;
            trace.add(traced(next));
            steps++;
            leap();
        }
    }

    /** A leap that fails costs an evaluation, so it is tried only now and then. */
    private void leap() {
        E far = steps % 3 == 0 && IntStream.range(0, parameters.size()).noneMatch(fixed)
                ? objective.leap(current)
                : null;
        if (far != null) {
            current = far;
            correction = new double[parameters.size()][parameters.size()];
            movedSinceObserved = Double.POSITIVE_INFINITY;
        }
    }

    private double length(double[] step) {
        return Math.sqrt(IntStream.range(0, step.length)
                .mapToDouble(j -> Math.pow(step[j] / size(j), 2))
                .sum());
    }

    /**
     * A straight step leaves a curved ridge, such as that of a factor whose first variance is near zero. A damped
     * Newton step climbs back across the ridge without moving along it.
     */
    private E recentred(E trial) {
        double[][] damped = Vectors.copy(trial.information());
        IntStream.range(0, damped.length).forEach(j -> damped[j][j] = 1.01 * damped[j][j] + 0.01);
        DenseCholesky cholesky = DenseCholesky.of(damped);
        if (cholesky == null) {
            return trial;
        }
        double[] point =
                Vectors.sum(trial.point(), 1, cholesky.solve(trial.gradient().clone()));
        Arrays.setAll(
                point,
                j -> isFixed(j)
                        ? trial.point()[j]
                        : Math.max(point[j], parameters.get(j).lowerBound()));
        E back = objective.evaluate(point, trial, true);
        return back != null && back.value() > trial.value() ? back : trial;
    }

    private double[] stopAtBound(double[] step) {
        double[] from = current.point();
        double share = 1;
        for (int j = 0; j < step.length; j++) {
            if (step[j] < 0) {
                share = Math.min(share, (parameters.get(j).lowerBound() - from[j]) / step[j]);
            }
        }
        double[] point = Vectors.sum(from, share, step);
        for (int j = 0; j < step.length; j++) {
            if (step[j] < 0 && point[j] < parameters.get(j).lowerBound() + 1e-12) {
                point[j] = parameters.get(j).lowerBound();
            }
        }
        return point;
    }

    /** Updates the correction so that the curvature along the step matches the change in the gradient. */
    private void learn(double[] step, E next) {
        double[][] information = Matrices.scale(Matrices.sum(current.information(), 1, next.information()), 0.5);
        double[] missed = Vectors.sum(current.gradient(), -1, next.gradient());
        Vectors.add(missed, -1, Matrices.multiply(Matrices.sum(information, 1, correction), step));
        double along = Vectors.dot(missed, step);
        // Measured in units of each parameter's information, the miss must not be nearly at right angles to the step.
        double missedSize = 0;
        double stepSize = 0;
        for (int j = 0; j < step.length; j++) {
            double unit = information[j][j] + Math.abs(correction[j][j]) + 1e-3;
            missedSize += missed[j] * missed[j] / unit;
            stepSize += step[j] * step[j] * unit;
        }
        if (along * along > 1e-3 * missedSize * stepSize) {
            double[][] updated = Vectors.copy(correction);
            for (int j = 0; j < step.length; j++) {
                Vectors.add(updated[j], missed[j] / along, missed);
            }
            // After a long step the miss is mostly of third order, and would feign a flat direction.
            boolean isLong = next.value() - current.value() > 1;
            if (!isLong || DenseCholesky.of(Matrices.sum(updated, 0.7, next.information())) != null) {
                correction = updated;
            }
        }
    }

    /** Whether the information alone, which cannot hide a saddle behind a wrong correction, agrees. */
    private boolean isPlainlyConverged() {
        int[] free = free();
        DenseCholesky cholesky = DenseCholesky.of(Matrices.select(current.information(), free));
        double[] gradient = Matrices.select(current.gradient(), free);
        return cholesky != null && Vectors.dot(gradient, cholesky.solve(gradient.clone())) < 20 * tolerance;
    }

    private Optimum<E> finish() {
        double[][] curvature = curvature();
        boolean stationary = Arrays.stream(free())
                .allMatch(j -> Math.pow(current.gradient()[j], 2)
                        < 1e-5 * (Math.abs(curvature[j][j]) + 1e-2 / (size(j) * size(j))));
        if (stationary) {
            settleOnZero(curvature);
        }
        boolean[] held = new boolean[parameters.size()];
        for (int j = 0; j < held.length; j++) {
            held[j] = isFixed(j) || isOnBound(j) || (isScale(j) && current.point()[j] == 0);
        }
        return new Optimum<>(
                current,
                curvature,
                held,
                steps,
                stationary ? Optional.empty() : Optional.of("no step improves it, though it is not at a maximum"),
                trace);
    }

    /** Puts at exactly zero the scale parameters that lose nothing there: all together, or else one by one. */
    private void settleOnZero(double[][] curvature) {
        double[] point = current.point();
        int[] near = IntStream.range(0, point.length)
                .filter(j -> isScale(j)
                        && !isFixed(j)
                        && point[j] != 0
                        && Math.abs(curvature[j][j]) * point[j] * point[j] < Math.max(1e-5, 100 * tolerance))
                .toArray();
        double floor = current.value() - Math.max(10 * TOLERANCE, 3 * tolerance) - noise();
        if (near.length > 0 && !tryZero(near, floor) && near.length > 1) {
            Arrays.stream(near).forEach(j -> tryZero(new int[] {j}, floor));
        }
    }

    private boolean tryZero(int[] indices, double floor) {
        double[] point = current.point().clone();
        Arrays.stream(indices).forEach(j -> point[j] = 0);
        E there = objective.evaluate(point, current, true);
        if (there == null || there.value() < floor) {
            return false;
        }
        current = there;
        return true;
    }

    private int[] free() {
        return IntStream.range(0, parameters.size())
                .filter(j -> !isFixed(j) && (!isOnBound(j) || current.gradient()[j] >= 0))
                .toArray();
    }

    private boolean isFixed(int j) {
        return fixed.test(j) || objective.isAtLimit(current, j);
    }

    private boolean isOnBound(int j) {
        return current.point()[j] <= parameters.get(j).lowerBound();
    }

    private boolean isScale(int j) {
        return parameters.get(j).role() == Parameter.Role.SCALE;
    }

    /** The change in a parameter that a radius of 1 allows. */
    private double size(int j) {
        return isScale(j)
                ? Math.max(0.25, 0.75 * Math.abs(current.point()[j]))
                : Math.max(1, 0.25 * Math.abs(current.point()[j]));
    }

    private double noise() {
        return objective.noise() + current.rounding() + 1e-13 * (100 + Math.abs(current.value()));
    }

    private double gain(double[][] curvature, double[] step) {
        return Vectors.dot(current.gradient(), step) - Vectors.dot(step, Matrices.multiply(curvature, step)) / 2;
    }
}
