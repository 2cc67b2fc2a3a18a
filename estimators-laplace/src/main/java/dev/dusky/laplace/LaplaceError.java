package dev.dusky.laplace;

import dev.dusky.fit.Warning;
import dev.dusky.internal.Buckets;
import dev.dusky.internal.Vectors;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mixed.RowSurface;
import dev.dusky.numerics.mixed.TermBlock;
import dev.dusky.numerics.mixed.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.quadrature.Rule;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.MeanVarianceDensity;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Estimates how far the exact fit lies from the Laplace one. Integrating each effect by quadrature, with the others at
 * their modes, gives a correction to the log-likelihood. Its slope over one standard error of the worst terms' size is,
 * to first order, how many standard errors that size would move.
 */
final class LaplaceError {
    private static final double MATTERS = 0.25;
    private static final double STEP = 0.5;
    /** A larger model is judged from a sample of its levels with about this many rows. */
    private static final int SAMPLE = 10_000;

    private static final Rule RULE = Rule.gaussHermite(6);

    private final Workspace workspace;
    private final ParameterLayout layout;

    private LaplaceError(Workspace workspace, ParameterLayout layout) {
        this.workspace = workspace;
        this.layout = layout;
    }

    static Optional<Warning> check(
            Workspace workspace, ParameterLayout layout, Optimum<LaplaceLikelihood.State> optimum) {
        Curvatures.Covariance covariance = Curvatures.invert(optimum.curvature(), layout::isFixed, optimum.held());
        if (covariance == null || workspace.random.terms().isEmpty() || !(workspace.surface instanceof RowSurface)) {
            return Optional.empty();
        }
        return new LaplaceError(workspace, layout).check(optimum.at(), covariance.matrix());
    }

    private Optional<Warning> check(LaplaceLikelihood.State state, double[][] covariance) {
        double[][][] factors = layout.covariances.factors(layout.theta(state.point()));
        workspace.expand(state.effects(), factors);
        double[] here = IntStream.range(0, factors.length)
                .mapToDouble(t -> correction(t, factors[t]))
                .toArray();
        int worst = IntStream.range(0, here.length)
                .reduce((s, t) -> Math.abs(here[t]) > Math.abs(here[s]) ? t : s)
                .orElseThrow();
        IntPredicate counts = t -> Math.abs(here[t]) > 0.3 * Math.abs(here[worst]);
        double[] size = new double[covariance.length];

        double[] growth = Vectors.sum(
                layout.covariances.scaled(layout.theta(state.point()), t -> counts.test(t) ? 2 : 1),
                -1,
                layout.theta(state.point()));
        IntStream.range(0, growth.length).forEach(j -> size[layout.thetaIndices[j]] = growth[j]);
        double[] direction = Matrices.multiply(covariance, size);
        double error = Math.sqrt(Vectors.dot(size, direction));
        if (!(error > 0) || !(Math.abs(here[worst]) > 0.02)) {
            return Optional.empty();
        }
        double[] point = Vectors.sum(state.point(), -STEP / error, direction);
        double[][][] moved = layout.covariances.factors(layout.theta(point));
        workspace.expand(
                Objects.requireNonNull(state.expansion())
                        .model()
                        .predictMode(layout.effects(point, state.effects().spherical()), moved),
                moved);
        double shift = IntStream.range(0, here.length)
                        .filter(counts)
                        .mapToDouble(t -> here[t] - correction(t, moved[t]))
                        .sum()
                / STEP;

        if (!(Math.abs(shift) > MATTERS)) {
            return Optional.empty();
        }
        String advice = workspace.system.isStochastic()
                ? "The more exact methods cannot fit effects so widely crossed"
                : new QuadratureEstimator().refusal(workspace.design).isEmpty()
                        ? "Use the method " + QuadratureEstimator.NAME
                        : "Use the method qmc, or gibbs if the random effects are too widely connected for it";
        return Optional.of(new Warning(
                "laplace-inaccurate",
                String.format(
                        Locale.ROOT,
                        "The Laplace approximation is poor here: the exact variance for '%s' may differ "
                                + "by roughly %.1f standard errors. %s.",
                        workspace.random.terms().get(worst).term.group(),
                        Math.abs(shift),
                        advice)));
    }

    /** The sum over a term's effects of the log of the expected exponential of what the quadratic leaves out. */
    private double correction(int t, double[][] factor) {
        RowSurface surface = (RowSurface) workspace.surface;
        TermBlock term = workspace.random.terms().get(t);
        int stride = Math.max(1, Math.min(term.levelCount / 30, workspace.design.rowCount() / SAMPLE));
        Buckets levels = Buckets.of(
                Arrays.stream(term.levelOfRows)
                        .map(level -> level % stride == 0 ? level / stride : -1)
                        .toArray(),
                (term.levelCount + stride - 1) / stride);
        Derivatives ignored = new Derivatives();
        double total = 0;
        for (int level = 0; level < levels.count(); level++) {
            int[] rows = levels.bucket(level);
            for (int c = 0; c < term.width; c++) {
                double precision = 1;
                double[] loadings = new double[rows.length];
                for (int i = 0; i < rows.length; i++) {
                    loadings[i] = term.loading(rows[i], factor, c);
                    precision += Math.max(0, surface.weights()[rows[i]]) * loadings[i] * loadings[i];
                }
                // With this much information an effect is as good as normal.
                if (precision > 200 && surface.density() instanceof MeanVarianceDensity) {
                    continue;
                }
                double[] remainders = new double[RULE.nodes().length];
                for (int i = 0; i < rows.length; i++) {
                    int row = rows[i];
                    double base =
                            loadings[i] == 0 ? 0 : surface.density().evaluate(row, workspace.predictor[row], ignored);
                    for (int node = 0; loadings[i] != 0 && node < remainders.length; node++) {
                        double step = loadings[i] * RULE.nodes()[node] / Math.sqrt(precision);
                        remainders[node] += surface.density().evaluate(row, workspace.predictor[row] + step, ignored)
                                - base
                                - step * (surface.score()[row] - step * surface.weights()[row] / 2);
                    }
                }
                total += Math.log(Vectors.dot(
                        RULE.weights(), Arrays.stream(remainders).map(Math::exp).toArray()));
            }
        }
        return total * term.levelCount / levels.count();
    }
}
