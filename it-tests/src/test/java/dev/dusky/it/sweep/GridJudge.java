package dev.dusky.it.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Finds the highest log-likelihood by a grid over the covariance, whose peaks the simplex method then polishes. A point
 * holds asinh(sd / least) for each standard deviation, any correlation's arcsine, the logarithm of any family
 * parameter, and then shifts of the fixed effects.
 */
public final class GridJudge {
    private static final int PEAKS = 4;

    /** The largest standard deviation, on the link scale or in tens of a Gaussian response's own. */
    public static final double LARGEST = 20;

    private final HardTrial trial;
    private final boolean restricted;
    private final PlainLaplace likelihood;
    private final int dimension;
    private final double least;
    private final double widest;
    private Peak best = new Peak(new double[0], Double.NEGATIVE_INFINITY);

    private record Peak(double[] point, double value) {}

    /**
     * The highest point found.
     *
     * @param covariance the standard deviations and any correlation there
     */
    public record Verdict(double logLikelihood, double[] covariance) {}

    private GridJudge(HardTrial trial, boolean restricted) {
        this.trial = trial;
        this.restricted = restricted;
        likelihood = new PlainLaplace(trial);
        dimension = trial.layout().deviations + (trial.layout().correlated ? 1 : 0);
        double spread = Math.sqrt(StatUtils.variance(trial.y()));
        least = switch (trial.family()) {
            case GAUSSIAN -> 1e-3 * spread;
            case BINOMIAL, ORDINAL, COX -> 0.2;
            default -> 0.01;
        };
        widest = Math.log(2 * LARGEST * (trial.family() == Family.GAUSSIAN ? 10 * spread : 1) / least);
    }

    public static Verdict of(HardTrial trial, boolean restricted) {
        GridJudge judge = new GridJudge(trial, restricted);
        judge.peaks().forEach(judge::polish);
        judge.polish(judge.best);
        return new Verdict(judge.best.value, judge.covariance(judge.best.point));
    }

    private List<Peak> peaks() {
        int sizes = dimension == 1 ? 40 : dimension == 2 ? 14 : 9;
        int[] counts = IntStream.range(0, dimension)
                .map(axis -> axis < trial.layout().deviations ? sizes : 7)
                .toArray();
        List<Peak> grid = new ArrayList<>();
        double own = trial.family() == Family.GAUSSIAN ? Math.log(StatUtils.variance(trial.y())) : 0;
        for (int node = 0; node < Arrays.stream(counts).reduce(1, (a, b) -> a * b); node++) {
            double[] point = new double[dimension + 1];
            for (int axis = 0, digits = node; axis < dimension; digits /= counts[axis++]) {
                double share = digits % counts[axis] / (counts[axis] - 1.0);
                point[axis] = axis < trial.layout().deviations ? widest * share : Math.PI * (share - 0.5);
            }
            likelihood.setCovariance(covariance(point));
            point[dimension] = node == 0 ? own : grid.get(node - (node % sizes == 0 ? sizes : 1)).point[dimension];
            grid.add(new Peak(point, profile(point)));
        }
        return IntStream.range(0, grid.size())
                .filter(node -> isPeak(grid, counts, node))
                .mapToObj(grid::get)
                .sorted(Comparator.comparingDouble(peak -> -peak.value))
                .limit(PEAKS)
                .toList();
    }

    /** Of equal neighbours only the last counts, as a correlation is idle at a variance of zero. */
    private static boolean isPeak(List<Peak> grid, int[] counts, int node) {
        double value = grid.get(node).value;
        for (int axis = 0, stride = 1; axis < counts.length; stride *= counts[axis++]) {
            int place = node / stride % counts[axis];
            if ((place > 0 && grid.get(node - stride).value > value + 1e-6)
                    || (place + 1 < counts[axis] && grid.get(node + stride).value > value - 1e-6)) {
                return false;
            }
        }
        return Double.isFinite(value);
    }

    /** Moves the point's family parameter to its best by steps and a parabola, and returns the value there. */
    private double profile(double[] point) {
        DoubleUnaryOperator at = own -> value(own, new double[0]);
        double middle = at.applyAsDouble(point[dimension]);
        if (!trial.family().hasParameter()) {
            return middle;
        }
        double step = 0.5;
        double ahead = at.applyAsDouble(point[dimension] + step);
        double behind = ahead > middle ? middle : at.applyAsDouble(point[dimension] - step);
        if (behind > middle) {
            double swapped = ahead;
            ahead = behind;
            behind = swapped;
            step = -step;
        }
        while (ahead > middle + 1e-4) {
            point[dimension] += step;
            behind = middle;
            middle = ahead;
            ahead = at.applyAsDouble(point[dimension] + step);
        }
        double bend = 2 * middle - ahead - behind;
        return bend > 1e-3 && Double.isFinite(bend) ? middle + Math.pow(ahead - behind, 2) / (8 * bend) : middle;
    }

    private void polish(Peak peak) {
        int size = dimension + 1 + (trial.family() == Family.GAUSSIAN ? 0 : likelihood.fixedCount());
        ObjectiveFunction objective = new ObjectiveFunction(point -> {
            likelihood.setCovariance(covariance(point));
            double value = value(point[dimension], Arrays.copyOfRange(point, dimension + 1, size));
            best = value > best.value ? new Peak(point.clone(), value) : best;
            return Math.max(-1e300, value);
        });
        try {
            new SimplexOptimizer(new SimpleValueChecker(0, 1e-5, 500))
                    .optimize(
                            MaxEval.unlimited(),
                            objective,
                            GoalType.MAXIMIZE,
                            new InitialGuess(Arrays.copyOf(peak.point, size)),
                            new NelderMeadSimplex(size, 0.4));
        } catch (MathIllegalStateException stopped) {
            throw new AssertionError("The simplex method failed.", stopped);
        }
    }

    /** The family's parameter is kept where these plain formulas do not lose their digits. */
    private double value(double logOwn, double[] shifts) {
        double centre = trial.family() == Family.GAUSSIAN ? Math.log(least) * 2 : 0;
        double value = Math.abs(logOwn - centre) > 16
                ? Double.NaN
                : likelihood.logLikelihood(Math.exp(logOwn), restricted, shifts);
        return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
    }

    private double[] covariance(double[] point) {
        return IntStream.range(0, dimension)
                .mapToDouble(axis -> axis < trial.layout().deviations
                        ? least * Math.sinh(Math.min(widest, Math.abs(point[axis])))
                        : Math.sin(point[axis]))
                .toArray();
    }
}
