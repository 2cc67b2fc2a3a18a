package dev.dusky.engine;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The Laplace approximation to one design's log-likelihood, with its exact gradient. For a Gaussian response it is the
 * likelihood itself. An instance holds scratch space, and belongs to one thread.
 *
 * <p>A point holds the coefficients of an orthogonal basis of the fixed columns, the family's parameters, and then each
 * random term's. The reported fixed effects are linear in it: see {@link #fixedEffectMap}.
 */
public final class Laplace {
    private final Workspace workspace;
    private final LaplaceFit fit;
    private final LaplaceLikelihood.State highest;

    /** The search for a mode starts from the last one that was found. */
    private LaplaceLikelihood.State latest;

    private Laplace(Workspace workspace) {
        this.workspace = workspace;
        fit = new LaplaceFit(workspace, null);
        highest = fit.maximise(false).at();
        latest = highest;
    }

    /**
     * Analyses a design and finds the approximation's highest maximum.
     *
     * @throws InputException if the design has effects that are not normal or a feature of a third party's, or allows
     * no estimate
     */
    public static Laplace of(Design design, Settings settings) {
        design.features().stream()
                .filter(feature -> !feature.equals(PredictorsLikelihood.FIXED_TERMS)
                        && !feature.equals(PredictorsLikelihood.RANDOM_TERMS))
                .filter(feature -> !feature.equals(Feature.RELATED_LEVELS))
                .findFirst()
                .ifPresent(feature -> {
                    throw new InputException(
                            Code.NOT_APPLICABLE, "The Laplace approximation cannot fit " + feature.description() + ".");
                });
        return new Laplace(new Workspace(design, settings));
    }

    public List<Parameter> parameters() {
        return List.copyOf(fit.layout.parameters());
    }

    /** The point of the highest maximum, which is a good start for a related function. */
    public double[] estimates() {
        return highest.point().clone();
    }

    /** The matrix that takes a point to the fixed effects, in the order of {@code Fit.fixedEffects}. */
    public double[][] fixedEffectMap() {
        return IntStream.range(0, workspace.fixed.size())
                .mapToObj(fit.layout::fixedEffectGradient)
                .toArray(double[][]::new);
    }

    /** A random term's covariance at a point, in the user's units. */
    public double[][] covariance(double[] point, int term) {
        double[][] factor = fit.layout.covariances.userFactor(fit.layout.theta(checked(point)), term);
        return Matrices.outer(factor, factor);
    }

    /** The log-likelihood at a point; empty where the effects have no mode. */
    public Optional<Expansion> logLikelihood(double[] point) {
        return state(point)
                .map(state ->
                        new Expansion(state.value(), state.gradient().clone(), Vectors.copy(state.information())));
    }

    /** The mode of a term's effects at a point, by level and then coefficient; empty where there is none. */
    public Optional<double[][]> mode(double[] point, int term) {
        TermBlock block = workspace.random.terms().get(term);
        return state(point)
                .map(state -> workspace.random.toUser(workspace.random.factorTimes(
                        fit.layout.covariances.factors(fit.layout.theta(point)), state.predicted())))
                .map(effects -> IntStream.range(0, block.levelCount)
                        .mapToObj(level -> Arrays.copyOfRange(
                                effects, block.offset + level * block.width, block.offset + (level + 1) * block.width))
                        .toArray(double[][]::new));
    }

    /**
     * A complete fit at the maximum of some function of these parameters, with standard errors from that function's
     * curvature. Its log-likelihood is the approximation's there if that is also the approximation's own maximum;
     * otherwise it has none, since tests and AIC would be wrong.
     */
    public FitBuilder report(String method, Maximum maximum) {
        Optimum<?> end = maximum.optimum;
        LaplaceLikelihood.State state = state(maximum.point())
                .orElseThrow(() -> new IllegalArgumentException("The effects have no mode at this maximum."));
        Optimum<LaplaceLikelihood.State> optimum =
                new Optimum<>(state, end.curvature(), end.held(), end.steps(), end.failure(), end.trace());
        // Two climbs to one maximum agree to a few times their tolerance.
        return state.value() > highest.value() - 1e3 * NewtonMaximiser.TOLERANCE
                ? fit.report(method, optimum)
                : fit.reportEstimates(method, optimum);
    }

    private Optional<LaplaceLikelihood.State> state(double[] point) {
        Optional<LaplaceLikelihood.State> state = Optional.ofNullable(fit.evaluate(checked(point), latest));
        state.ifPresent(found -> latest = found);
        return state;
    }

    private double[] checked(double[] point) {
        if (point.length != fit.layout.parameters().size()) {
            throw new IllegalArgumentException(
                    "A point has " + fit.layout.parameters().size() + " entries, not " + point.length + ".");
        }
        return point;
    }
}
