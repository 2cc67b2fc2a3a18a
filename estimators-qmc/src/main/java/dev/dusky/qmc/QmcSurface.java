package dev.dusky.qmc;

import dev.dusky.design.EffectsDistribution;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.profile.SimulatedSource;
import dev.dusky.numerics.profile.SimulatedSurface;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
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

    private static final String FREEDOM =
            EffectsDistribution.studentT().parameter().orElseThrow();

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
        // A t's parameter enters by its size alone. Proposals cannot follow it through zero, so it is kept positive.
        List<Parameter> parameters = setup.parameters().stream()
                .map(parameter -> isFreedom(parameter) ? parameter.atLeast(0) : parameter)
                .toList();
        double[][] signs = Matrices.identity(parameters.size());
        IntStream.range(0, signs.length)
                .filter(j -> isFreedom(parameters.get(j)) && result.estimates()[j] < 0)
                .forEach(j -> signs[j][j] = -1);
        Top top = new Top(
                Stream.concat(
                                Stream.of(result.estimates()),
                                ends.stream().skip(1).map(end -> end.state().point()))
                        .map(point -> folded(parameters, point))
                        .toList(),
                Matrices.congruence(signs, result.evaluated().information()),
                covariance == null ? null : Matrices.congruence(signs, covariance.matrix()),
                new Effort(asked.few(), asked.most(), tolerance));
        Sampler sampler = setup.sampler();
        List<Draw> draws = setup.draws();
        double work =
                (double) asked.few() * setup.workspace().design.rowCount() * parameters.size() * parameters.size();
        return new SimulatedSource(
                workspace -> new QmcSurface(
                        new SimulatedLikelihood.Integration(
                                workspace,
                                new ParameterLayout(workspace),
                                Block.of(workspace),
                                sampler,
                                draws,
                                parameters),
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
        double[] sizes = layout().covariances.sizes(layout().theta(point));
        // Components this far apart would explain all the spread of the effects.
        double apart = 2
                * Math.sqrt(Vectors.dot(sizes, sizes))
                / setup.workspace().random.entriesPerRow()
                / setup.workspace().design.likelihood().predictorScale();
        List<double[]> rivals = new ArrayList<>();
        for (int j = layout().parameters().size(); j < point.length; j++) {
            double start = setup.parameters().get(j).start();
            boolean isFreedom = isFreedom(setup.parameters().get(j));
            if (Math.abs(point[j]) > start / 5) {
                rivals.add(changed(point, j, 0, 1));
                if (!isFreedom) {
                    rivals.add(changed(point, j, -point[j], 1));
                }
            } else if (isFreedom) {
                rivals.add(changed(point, j, 2 * start, 0.6));
            } else {
                rivals.add(changed(point, j, Math.max(apart, start / 2), 0.4));
                rivals.add(changed(point, j, -Math.max(apart, start / 2), 0.4));
            }
        }
        return rivals;
    }

    /** A point with another value in one place, and with all its effects scaled. */
    private double[] changed(double[] point, int place, double value, double multiple) {
        double[] changed = point.clone();
        changed[place] = value;
        double[] theta = layout().covariances.scaled(layout().theta(point), t -> multiple);
        IntStream.range(0, theta.length).forEach(j -> changed[layout().thetaIndices[j]] = theta[j]);
        return changed;
    }

    @Override
    public @Nullable Patch around(double[] point, int points, int shaping) {
        double[] anchor = folded(setup.parameters(), point);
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
                degenerate ? Double.POSITIVE_INFINITY : errorOfDifference(fine, summit),
                Math.max(truncation(anchor), truncation(summit.point())));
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
        int draws =
                isT(setup) ? setup.blocks().size() : setup.workspace().random.columnCount();
        return IntStream.range(0, point.length)
                .filter(j -> isFreedom(setup.parameters().get(j)))
                .mapToDouble(j -> draws * Math.exp(-LARGEST_LOG_SCALE / (point[j] * point[j])))
                .sum();
    }

    private static double[] folded(List<Parameter> parameters, double[] point) {
        return IntStream.range(0, point.length)
                .mapToDouble(j -> isFreedom(parameters.get(j)) ? Math.abs(point[j]) : point[j])
                .toArray();
    }

    /** Whether a parameter is one over the root of a t's degrees of freedom. */
    private static boolean isFreedom(Parameter parameter) {
        return parameter.role() == Parameter.Role.SCALE && parameter.name().equals(FREEDOM);
    }

    private static boolean isT(SimulatedLikelihood.Integration setup) {
        return setup.workspace().design.effectsDistribution().kind() == EffectsDistribution.Kind.T;
    }
}
