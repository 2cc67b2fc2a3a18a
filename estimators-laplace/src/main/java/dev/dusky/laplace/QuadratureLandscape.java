package dev.dusky.laplace;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.search.Landscape;
import dev.dusky.numerics.search.Sketch;
import dev.dusky.numerics.search.Summit;
import dev.dusky.numerics.search.TermDoubt;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The likelihood by quadrature. A climb takes few points, and is finished by adding them until they are enough. */
final class QuadratureLandscape implements Landscape<QuadratureLandscape.Maximum> {
    /** The error allowed in the log-likelihood. */
    static final double TOLERANCE = 1e-3;

    /** The multiply-adds that take as long as one row at one node. */
    private static final double NODE_WORK = 400;

    /** A rule that has not settled may be wrong by many times its last change, and is credited with that much less. */
    private static final double DISTRUST = 20;

    /** How far the first rule may rank a maximum below the best, although more points would put it above. */
    private static final double COULD_WIN = 0.5;

    /** A change in the log-likelihood that shows the rule before to be of no use there. */
    private static final double USELESS = 1;

    /** The share of their size by which a coarse rule may move the covariances of a maximum. */
    private static final double NEAR = 0.4;

    /** Each costs as much as a whole fit. */
    private static final int MOST_FINISHED = 3;

    private final Workspace workspace;
    private final Nesting nesting;
    private final int fewest;
    private final int most;
    private final LaplaceFit rough;

    /** By the rough value from which each was finished; many climbs end at one. */
    private final NavigableMap<Double, Summit<Maximum>> finished = new TreeMap<>();

    /**
     * A maximum under one rule.
     *
     * @param error the change in the log-likelihood from the rule before
     */
    record Maximum(Optimum<LaplaceLikelihood.State> optimum, int points, double error) {}

    QuadratureLandscape(Workspace workspace, Nesting nesting, int fewest, int most) {
        this.workspace = workspace;
        this.nesting = nesting;
        this.fewest = fewest;
        this.most = most;
        rough = with(fewest);
    }

    LaplaceFit with(int points) {
        return new LaplaceFit(workspace, new AdaptiveQuadrature(workspace, nesting, points));
    }

    /** Climbs to the end from where the Laplace approximation suggests; null if the integral is not finite there. */
    @Nullable
    Summit<Maximum> climbFrom(LaplaceLikelihood.State laplace) {
        Optimum<LaplaceLikelihood.State> end = rough.maximiseFrom(laplace, false);
        return end == null ? null : finish(summit(new Maximum(end, fewest, 0), Double.NaN), laplace);
    }

    @Override
    public @Nullable Summit<Maximum> climb(double[] theta) {
        Summit<Optimum<LaplaceLikelihood.State>> end = rough.landscape.climb(theta);
        return end == null || !end.converged() ? null : summit(new Maximum(end.result(), fewest, 0), end.startValue());
    }

    @Override
    public Summit<Maximum> finish(Summit<Maximum> start) {
        return finish(start, null);
    }

    /** The origin, if there is one, is where the climb began. */
    private Summit<Maximum> finish(Summit<Maximum> start, LaplaceLikelihood.@Nullable State origin) {
        Map.Entry<Double, Summit<Maximum>> same = finished.floorEntry(start.value() + TOLERANCE / 20);
        if (same != null && same.getKey() > start.value() - TOLERANCE / 20) {
            return same.getValue();
        }
        // More points are dear, and are spent only on a maximum that could win.
        List<Summit<Maximum>> maxima = finished.values().stream()
                .filter(Summit::converged)
                .sorted(Comparator.comparingDouble(maximum -> -maximum.value()))
                .toList();
        double highest =
                maxima.isEmpty() ? Double.NEGATIVE_INFINITY : maxima.get(0).value();
        Optional<Summit<Maximum>> near = maxima.stream()
                .filter(maximum -> isNear(start.theta(), maximum.theta()))
                .findFirst();
        if (near.isPresent()) {
            return near.get();
        }
        if (start.value() < highest - COULD_WIN) {
            // A coarse rule has maxima of its own, at which the next rule disagrees.
            LaplaceLikelihood.State finer =
                    with(morePoints(fewest)).evaluate(start.result().optimum.at());
            return finer != null && DISTRUST * Math.abs(finer.value() - start.value()) < highest - start.value()
                    ? start
                    : maxima.get(0);
        }
        if (maxima.size() >= MOST_FINISHED) {
            return maxima.get(0);
        }
        Summit<Maximum> end = summit(addPoints(start.result(), origin, highest), start.startValue());
        finished.put(start.value(), end);
        return end;
    }

    @Override
    public List<TermDoubt> doubts(Maximum summit) {
        return rough.landscape.doubts(summit.optimum);
    }

    /** A rule that the user fixed is not checked against a finer one, and can fail as Laplace's does. */
    @Override
    public boolean isArtefact(Summit<Maximum> rival, Summit<Maximum> best) {
        return fewest == most
                && new LaplaceFit(workspace, null)
                        .landscape.isArtefact(
                                rival.result().optimum.at(),
                                best.result().optimum.at());
    }

    @Override
    public Sketch sketch(Maximum summit) {
        return rough.landscape.sketch(summit.optimum);
    }

    @Override
    public double work() {
        return rough.landscape.work()
                + NODE_WORK * workspace.design.rowCount() * Math.pow(fewest, nesting.entries.length);
    }

    @Override
    public double noise() {
        return TOLERANCE / 30;
    }

    /** Until they are enough, or the maximum is plainly lower than another. */
    private Maximum addPoints(Maximum start, LaplaceLikelihood.@Nullable State origin, double highest) {
        Maximum reached = start;
        while (true) {
            int points = morePoints(reached.points);
            workspace
                    .settings
                    .progress()
                    .report(QuadratureEstimator.NAME + ", " + points + " points", (double) points / most);
            LaplaceFit finer = with(points);
            LaplaceLikelihood.State there = finer.evaluate(reached.optimum.at());
            if (there == null) {
                return reached;
            }
            double error = Math.abs(there.value() - reached.optimum.at().value());
            // Too few points overstate the likelihood at large variances, and draw a climb out there.
            boolean misled = error > USELESS;
            if (there.value() + (misled ? -3 : 2) * error + TOLERANCE < highest) {
                Optional<String> failure =
                        misled ? Optional.of("the quadrature is too coarse") : reached.optimum.failure();
                return new Maximum(
                        new Optimum<>(there, reached.optimum.curvature(), reached.optimum.held(), 0, failure),
                        points,
                        error);
            }
            boolean enough = error < TOLERANCE / 2 || points == most;
            LaplaceLikelihood.State from = misled && origin != null && !enough
                    ? Objects.requireNonNullElse(finer.evaluate(origin), there)
                    : there;
            Optimum<LaplaceLikelihood.State> end = enough ? finer.maximise(from, true) : finer.approach(from);
            // Two rules can agree at a point by chance; if they truly agree, so do their maxima.
            reached = new Maximum(end, points, Math.max(error, end.at().value() - there.value()));
            if (reached.error < TOLERANCE / 2 || points == most) {
                return reached;
            }
        }
    }

    private int morePoints(int points) {
        return Math.min(most, points + 2 * (points / 3 + 1));
    }

    private boolean isNear(double[] theta, double[] other) {
        TermMatrices here = rough.layout.covariances.factors(theta);
        TermMatrices there = rough.layout.covariances.factors(other);
        double distance = 0;
        double size = 0;
        for (int t = 0; t < here.termCount(); t++) {
            double[][] covariance = Matrices.outer(there.get(t), there.get(t));
            double[][] difference = Matrices.sum(Matrices.outer(here.get(t), here.get(t)), -1, covariance);
            distance += Matrices.dot(difference, difference);
            size += Matrices.dot(covariance, covariance);
        }
        return distance <= NEAR * NEAR * size;
    }

    private Summit<Maximum> summit(Maximum maximum, double startValue) {
        Summit<Optimum<LaplaceLikelihood.State>> plain = rough.landscape.summit(maximum.optimum, startValue);
        double distrust = maximum.error < TOLERANCE / 2 ? 0 : DISTRUST * maximum.error;
        return new Summit<>(maximum, plain.theta(), plain.value() - distrust, startValue, plain.converged());
    }
}
