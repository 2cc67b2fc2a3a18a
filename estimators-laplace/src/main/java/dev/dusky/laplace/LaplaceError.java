package dev.dusky.laplace;

import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Extremes;
import dev.dusky.numerics.mode.RowSurface;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.Optimum;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Estimates how far the exact fit lies from the Laplace one: by a Newton step along the gradient of the {@link
 * LaplaceCorrection}, measured in standard errors of each fixed effect and of each term's size.
 */
final class LaplaceError {

    /** In standard errors. A bias of this size takes about 0.7 points from a 95% interval's coverage. */
    private static final double MATTERS = 0.25;

    /**
     * In large effects. Outcomes are all but certain given effects of this size, and no local correction is a guide.
     */
    private static final double HUGE = 10;

    private final double[][] covariance;
    private final double[] step;

    private record Shift(String quantity, double standardErrors) {}

    private LaplaceError(double[][] covariance, double[] gradient) {
        this.covariance = covariance;
        step = Matrices.multiply(covariance, gradient);
    }

    static Optional<Warning> check(
            Workspace workspace, ParameterLayout layout, Optimum<LaplaceLikelihood.State> optimum) {
        return byCorrection(workspace, layout, optimum).or(() -> bySize(workspace, layout, optimum.at()));
    }

    private static Optional<Warning> bySize(
            Workspace workspace, ParameterLayout layout, LaplaceLikelihood.State state) {
        double[] theta = layout.theta(state.point());
        double[] sizes = layout.covariances.sizes(theta);
        double huge = HUGE * workspace.design.likelihood().predictorScale();
        List<RandomTerm> terms = IntStream.range(0, sizes.length)
                .filter(t -> sizes[t] > huge)
                .mapToObj(workspace.design.randomTerms()::get)
                .toList();
        if (terms.isEmpty()) {
            return Optional.empty();
        }
        workspace.expand(state.effects(), layout.covariances.factors(theta));
        boolean hasRows = workspace.surface.rows().isPresent();
        return hasRows && !Extremes.fillMostLevels(workspace)
                ? Optional.empty()
                : Optional.of(warning(
                        "the effects of " + Names.groups(terms) + " are so large that they all but decide the outcomes",
                        hasRows ? advice(workspace) : "Simplify the random terms"));
    }

    private static Warning warning(String finding, String advice) {
        return new Warning(
                "laplace-inaccurate", "The Laplace approximation is poor here: " + finding + ". " + advice + ".");
    }

    private static Optional<Warning> byCorrection(
            Workspace workspace, ParameterLayout layout, Optimum<LaplaceLikelihood.State> optimum) {
        LaplaceLikelihood.State state = optimum.at();
        Curvatures.Covariance covariance = layout.invert(optimum.curvature(), state.point(), optimum.held());
        if (covariance == null
                || workspace.random.terms().isEmpty()
                || !(workspace.surface instanceof RowSurface rows)) {
            return Optional.empty();
        }
        LaplaceError error =
                new LaplaceError(covariance.matrix(), LaplaceCorrection.gradient(workspace, rows, layout, state));
        List<Shift> shifts = Stream.of(error.ofVariances(workspace, layout, state), error.ofFixed(workspace, layout))
                .flatMap(ofKind -> ofKind
                        .filter(shift -> shift.standardErrors > MATTERS)
                        .max(Comparator.comparingDouble(Shift::standardErrors))
                        .stream())
                .toList();
        if (shifts.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(warning(
                shifts.stream()
                        .map(shift -> String.format(
                                Locale.ROOT,
                                "the exact %s may differ by roughly %.1f standard errors",
                                shift.quantity,
                                shift.standardErrors))
                        .collect(Collectors.joining(", and ")),
                advice(workspace)));
    }

    private static String advice(Workspace workspace) {
        if (!workspace.random.kernels.isEmpty()) {
            return "The more exact methods cannot fit " + KernelCovariance.FEATURE.description()
                    + "; a simulation study shows the bias";
        }
        if (workspace.system.isStochastic()) {
            return "The more exact methods cannot fit effects so widely crossed";
        }
        return new QuadratureEstimator().refusal(workspace.design).isEmpty()
                ? "Use the method " + QuadratureEstimator.NAME
                : "Use the method qmc, or gibbs if the random effects are too widely connected for it";
    }

    private Stream<Shift> ofFixed(Workspace workspace, ParameterLayout layout) {
        List<String> names = workspace.fixed.names();
        return IntStream.range(0, names.size())
                .mapToObj(j -> shift("estimate of '" + names.get(j) + "'", layout.fixedEffectGradient(j)));
    }

    /** The variance of each coefficient. */
    private Stream<Shift> ofVariances(Workspace workspace, ParameterLayout layout, LaplaceLikelihood.State state) {
        double[] theta = layout.theta(state.point());
        List<double[][]> derivatives = IntStream.range(0, theta.length)
                .mapToObj(j -> layout.covariances.userCovarianceDerivative(theta, j))
                .toList();
        Stream.Builder<Shift> shifts = Stream.builder();
        for (int t = 0; t < workspace.random.terms().size(); t++) {
            for (int c = 0; c < workspace.random.terms().get(t).width; c++) {
                double[] gradient = new double[step.length];
                for (int j = 0; j < theta.length; j++) {
                    gradient[layout.thetaIndices[j]] =
                            layout.covariances.termOf(j) == t ? derivatives.get(j)[c][c] : 0;
                }
                shifts.add(shift(
                        "variance for '" + workspace.random.terms().get(t).term.group() + "'", gradient));
            }
        }
        return shifts.build();
    }

    /** NaN for a quantity that has no standard error. */
    private Shift shift(String quantity, double[] gradient) {
        return new Shift(
                quantity,
                Math.abs(Vectors.dot(gradient, step))
                        / Math.sqrt(Vectors.dot(gradient, Matrices.multiply(covariance, gradient))));
    }
}
