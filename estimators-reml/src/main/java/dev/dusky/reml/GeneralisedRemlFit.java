package dev.dusky.reml;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.DegreesOfFreedom;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.LikelihoodSource;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.search.Maxima;
import dev.dusky.numerics.structured.FreedomMethod;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * REML for a model that is not linear and normal. The variances and the family's parameters maximise a {@link
 * JointLaplace}. The fixed effects then maximise the ordinary Laplace likelihood, as in Lee and Nelder (2001), since
 * those at the joint mode are shrunk towards zero as PQL's are.
 */
final class GeneralisedRemlFit {
    /** The differences in the gradient allow no less. */
    private static final double TOLERANCE = 1e-8;

    /** As a share of its usual start, where a scale begins that is zero by maximum likelihood. */
    private static final double OFF_ZERO = 0.3;

    private final Workspace workspace;
    private final LaplaceFit laplace;
    private final ParameterLayout layout;
    private final JointLaplace restricted;

    GeneralisedRemlFit(Design design, Settings settings) {
        workspace = new Workspace(design, settings);
        laplace = new LaplaceFit(workspace, null);
        layout = laplace.layout;
        restricted = new JointLaplace(workspace, layout);
    }

    Fit fit(String method, FreedomMethod freedom) {
        Maxima<Optimum<LaplaceLikelihood.State>> maxima = laplace.search(false);
        requireFinite(method, maxima.best().result());
        Optimum<JointLaplace.State> optimum = laplace.startsForRefinement(maxima).stream()
                .map(start -> restricted.evaluate(offZero(start.point()), start))
                .filter(Objects::nonNull)
                .map(start -> NewtonMaximiser.maximise(restricted, start, TOLERANCE, true))
                .max(Comparator.comparing((Optimum<JointLaplace.State> end) ->
                                end.failure().isEmpty())
                        .thenComparingDouble(end -> end.at().value()))
                .orElseThrow(this::noMode);
        Optimum<LaplaceLikelihood.State> whole = withFixedEffects(optimum);
        FitBuilder fit = laplace.reportEstimates(method, whole)
                .restrictedLogLikelihood(optimum.at().value())
                .capability(
                        LikelihoodSource.class,
                        laplace.source(maxima.all(), other -> new LaplaceLikelihood(other, null)));
        maxima.warning(laplace.landscape::sketch).ifPresent(fit::warning);
        if (whole.failure().isEmpty() && freedom != FreedomMethod.NONE) {
            fit.capability(
                    DegreesOfFreedom.class, new WorkingFreedom(workspace, layout, restricted, optimum).smallSample());
        }
        return fit.build();
    }

    private double[] offZero(double[] point) {
        double[] moved = point.clone();
        for (int j : layout.thetaIndices) {
            Parameter parameter = layout.parameters().get(j);
            moved[j] =
                    parameter.role() == Parameter.Role.SCALE && point[j] == 0 ? OFF_ZERO * parameter.start() : point[j];
        }
        return moved;
    }

    /** The integral over a fixed effect that has no finite estimate is infinite. */
    private void requireFinite(String method, Optimum<LaplaceLikelihood.State> unrestricted) {
        if (laplace.reportEstimates(method, unrestricted).build().warnings().stream()
                .anyMatch(warning -> warning.code().equals("separation"))) {
            throw new InputException(
                            Code.NOT_ESTIMABLE,
                            "There is no restricted likelihood, because the effects predict some outcomes"
                                    + " perfectly. The method laplace names them, and with a penalty it gives a"
                                    + " finite fit.")
                    .withSettings("method");
        }
    }

    private InputException noMode() {
        return new InputException(
                        Code.NOT_ESTIMABLE,
                        "The restricted likelihood cannot be approximated: " + workspace.modeFailure()
                                + ". Use the method laplace.")
                .withSettings("method");
    }

    /**
     * Its curvature is the unrestricted one where a fixed effect has a part, and leaves the restricted one for the rest
     * once those are eliminated. So the fixed effects' errors include that of the variances.
     */
    private Optimum<LaplaceLikelihood.State> withFixedEffects(Optimum<JointLaplace.State> optimum) {
        JointLaplace.State at = optimum.at();
        LaplaceLikelihood likelihood = new LaplaceLikelihood(workspace, null);
        LaplaceLikelihood.State start = likelihood.evaluate(at.mode().effects(), restricted.theta(at.point()));
        if (start == null) {
            throw noMode();
        }
        Optimum<LaplaceLikelihood.State> end = NewtonMaximiser.explore(
                likelihood, start, NewtonMaximiser.TOLERANCE, j -> Arrays.binarySearch(restricted.outer, j) >= 0);
        double[][] curvature = Curvatures.observed(likelihood, end.at());
        DenseCholesky ofFixed = DenseCholesky.of(Matrices.select(curvature, restricted.integrated));
        double[][] links = Arrays.stream(restricted.outer)
                .mapToObj(j -> Matrices.select(curvature[j], restricted.integrated))
                .toArray(double[][]::new);
        if (ofFixed != null) {
            Arrays.setAll(links, j -> ofFixed.standardise(links[j]));
            Matrices.place(
                    curvature, restricted.outer, Matrices.sum(optimum.curvature(), 1, Matrices.outer(links, links)));
        }
        boolean[] held = new boolean[curvature.length];
        IntStream.range(0, restricted.outer.length).forEach(j -> held[restricted.outer[j]] = optimum.held()[j]);
        return new Optimum<>(
                end.at(), curvature, held, optimum.steps(), optimum.failure().or(end::failure), optimum.trace());
    }
}
