package dev.dusky.qmc;

import dev.dusky.design.EffectsDistribution;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.profile.SimulatedSource;
import dev.dusky.numerics.profile.SimulatedSurface;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A fit's likelihood away from its estimates. Every patch has proposals of its own, but the same points of the cube
 * as the maximum that it is measured from, so that the errors of the two partly cancel.
 */
final class QmcSurface implements SimulatedSurface {
    /** The rows that one pass of few points evaluates, times the square of the parameters, if curves take seconds. */
    private static final double QUICK = 3e7;
    /** A t's many components each need a proposal, and some points. */
    private static final int COST_OF_T = 4;
    /** The t's scale is cut off at e to this power, which loses about exp(-9 df) of its probability. */
    private static final int LARGEST_LOG_SCALE = 9;

    private final SimulatedLikelihood.Integration setup;
    private final Top top;
    private final Map<Integer, Optional<SimulatedLikelihood.State>> tops = new HashMap<>();

    /** What is kept of a fit. */
    private record Top(
            List<double[]> maxima, double[][] information, double @Nullable [][] covariance, Effort effort) {}

    private QmcSurface(SimulatedLikelihood.Integration setup, Top top) {
        this.setup = setup;
        this.top = top;
    }

    /** What lets a fit be profiled. It does not keep the workspace alive. */
    static SimulatedSource source(
            SimulatedLikelihood.Integration setup, QmcFit.Result result, List<RoughFit.End> ends, Effort asked) {
        Curvatures.Covariance covariance = result.covariance();
        // A limit lies where the integrals are harder, and need not be more exact than the fit could be made.
        double tolerance = Math.min(ACCURATE / 2, Math.max(2 * asked.tolerance(), result.worstError()));
        Top top = new Top(
                Stream.concat(
                                Stream.of(result.estimates()),
                                ends.stream().skip(1).map(end -> end.state().point()))
                        .toList(),
                result.evaluated().information(),
                covariance == null ? null : covariance.matrix(),
                new Effort(asked.few(), asked.most(), tolerance));
        Sampler sampler = setup.sampler();
        List<Parameter> parameters = setup.parameters();
        double work =
                (double) asked.few() * setup.workspace().design.rowCount() * parameters.size() * parameters.size();
        return new SimulatedSource(
                workspace -> new QmcSurface(
                        new SimulatedLikelihood.Integration(
                                workspace, new ParameterLayout(workspace), Block.of(workspace), sampler, parameters),
                        top),
                work * (isT(setup) ? COST_OF_T : 1) <= QUICK && result.worstError() <= ACCURATE / 2);
    }

    @Override
    public ParameterLayout layout() {
        return setup.layout();
    }

    @Override
    public Effort effort() {
        return top.effort;
    }

    @Override
    public List<double[]> maxima() {
        return top.maxima;
    }

    @Override
    public double @Nullable [][] covariance() {
        return top.covariance;
    }

    /** The normal model is always a stationary point, and a mixture may lean either way. */
    @Override
    public List<double[]> rivals(double[] point) {
        List<double[]> rivals = new ArrayList<>();
        for (int j = layout().parameters().size(); j < point.length; j++) {
            double start = 1.5 * setup.parameters().get(j).start();
            double[] values =
                    Math.abs(point[j]) < start / 10 ? new double[] {start, -start} : new double[] {0, -point[j]};
            for (double value : Arrays.copyOf(values, isT(setup) ? 1 : 2)) {
                double[] rival = point.clone();
                rival[j] = value;
                rivals.add(rival);
            }
        }
        return rivals;
    }

    @Override
    public @Nullable Patch around(double[] anchor, int points, int shaping) {
        SimulatedLikelihood shape = new SimulatedLikelihood(setup, anchor, Math.min(points, shaping), top.information);
        SimulatedLikelihood.State rough = evaluate(shape, anchor);
        SimulatedLikelihood.State fine = points <= shaping ? rough : centred(anchor, points);
        SimulatedLikelihood.State summit = tops.computeIfAbsent(
                        points, count -> Optional.ofNullable(centred(top.maxima.get(0), count)))
                .orElse(null);
        if (rough == null || fine == null || summit == null) {
            return null;
        }
        boolean degenerate = Accuracy.isDegenerate(fine, points) || Accuracy.isDegenerate(summit, points);
        return new TiltedLikelihood(
                shape,
                rough,
                new TiltedLikelihood.Value(anchor, fine.value() - summit.value(), fine.gradient(), top.information),
                degenerate ? Double.POSITIVE_INFINITY : errorOfDifference(fine, summit) + truncation(anchor));
    }

    private SimulatedLikelihood.@Nullable State centred(double[] point, int points) {
        return evaluate(new SimulatedLikelihood(setup, point, points, top.information), point);
    }

    private static SimulatedLikelihood.@Nullable State evaluate(SimulatedLikelihood likelihood, double[] point) {
        return likelihood.evaluate(point, (task, share) -> {});
    }

    /** The two share each replicate's scrambling, so their deviations are subtracted in pairs. */
    private static double errorOfDifference(SimulatedLikelihood.State first, SimulatedLikelihood.State second) {
        int value = first.point().length;
        double squares = 0;
        for (int b = 0; b < first.blocks().size(); b++) {
            double[][] here = first.blocks().get(b).errors();
            double[][] there = second.blocks().get(b).errors();
            for (int replicate = 0; replicate < here.length; replicate++) {
                squares += Math.pow(here[replicate][value] - there[replicate][value], 2);
            }
        }
        return Math.sqrt(squares);
    }

    /** The error that no replicate shows, where estimated degrees of freedom fall below one. */
    private double truncation(double[] point) {
        int place = layout().parameters().size();
        return isT(setup) && point.length > place
                ? setup.blocks().size() * Math.exp(-LARGEST_LOG_SCALE / (point[place] * point[place]))
                : 0;
    }

    private static boolean isT(SimulatedLikelihood.Integration setup) {
        return setup.workspace().design.effectsDistribution().kind() == EffectsDistribution.Kind.T;
    }
}
