package dev.dusky.numerics.laplace;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How far the exact fit lies from an approximate one: a Newton step along the gradient of what the approximation leaves
 * out, measured in standard errors of each fixed effect and of each variance.
 */
public final class ExactShift {
    /** In standard errors. A bias of this size takes about 0.7 points from a 95% interval's coverage. */
    private static final double MATTERS = 0.25;

    /** The squared error of a fixed effect, in large effects, that has run off under separation. */
    private static final double RUN_OFF = 1e5;

    private final double[][] covariance;
    private final double[] step;

    private record Shift(String quantity, double standardErrors) {}

    private ExactShift(double[][] covariance, double[] gradient) {
        this.covariance = covariance;
        step = Matrices.multiply(covariance, gradient);
    }

    /** The largest shifts as a clause; empty if none matters. */
    public static Optional<String> finding(
            Workspace workspace,
            ParameterLayout layout,
            LaplaceLikelihood.State state,
            double[][] covariance,
            double[] gradient) {
        ExactShift error = new ExactShift(covariance, gradient);
        return Optional.of(Stream.of(error.ofVariances(workspace, layout, state), error.ofFixed(workspace, layout))
                        .flatMap(ofKind -> ofKind
                                .filter(shift -> shift.standardErrors > MATTERS)
                                .max(Comparator.comparingDouble(Shift::standardErrors))
                                .stream())
                        .map(shift -> String.format(
                                Locale.ROOT,
                                "the exact %s may differ by roughly %.1f standard errors",
                                shift.quantity,
                                shift.standardErrors))
                        .collect(Collectors.joining(", and ")))
                .filter(clause -> !clause.isEmpty());
    }

    private Stream<Shift> ofFixed(Workspace workspace, ParameterLayout layout) {
        List<String> names = workspace.fixed.names();
        return IntStream.range(0, names.size())
                .filter(j -> !hasRunOff(layout.fixedEffectGradient(j)))
                .mapToObj(j -> shift("estimate of '" + names.get(j) + "'", layout.fixedEffectGradient(j)));
    }

    private boolean hasRunOff(double[] gradient) {
        return Vectors.form(gradient, covariance, gradient) > RUN_OFF * Vectors.dot(gradient, gradient);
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
                Math.abs(Vectors.dot(gradient, step)) / Math.sqrt(Vectors.form(gradient, covariance, gradient)));
    }
}
