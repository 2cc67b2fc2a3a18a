package dev.dusky.reml;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.profile.ProfileRefusal;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/** What the four methods of Drum and McCullagh (1993) share. */
abstract class CellEstimator implements Estimator {
    private static final int MOST_ROUNDS = 200;

    @Override
    public Optional<String> refusal(Design design) {
        return CellLayout.refusal(design);
    }

    @Override
    public int preference(Design design) {
        return -5;
    }

    /** The residual likelihood at variances of zero, where V is diagonal. */
    static ResidualLikelihood.State atZero(CellLayout layout) {
        return Objects.requireNonNull(new ResidualLikelihood(layout, TaylorCovariance::new, layout.cellProportions)
                .evaluate(new double[layout.levels.length]));
    }

    /** Solves linear equations for variances. A negative one is set to zero, and the others solved again without it. */
    static double[] solveNonNegative(CellLayout layout, double[][] matrix, double[] side) {
        int[] free = IntStream.range(0, side.length).toArray();
        double[] variances = new double[side.length];
        while (free.length > 0) {
            DecompositionSolver solver = new LUDecomposition(
                            MatrixUtils.createRealMatrix(Matrices.select(matrix, free)),
                            1e-10 * Math.sqrt(Matrices.dot(matrix, matrix)))
                    .getSolver();
            if (!solver.isNonSingular()) {
                throw new InputException(
                        Code.NOT_ESTIMABLE,
                        "The data cannot tell apart the variances of "
                                + Names.list(layout.design.randomTerms().stream()
                                        .map(RandomTerm::group)
                                        .toList()) + ".");
            }
            double[] solved = solver.solve(MatrixUtils.createRealVector(Matrices.select(side, free)))
                    .toArray();
            int least = IntStream.range(0, solved.length)
                    .reduce((i, j) -> solved[j] < solved[i] ? j : i)
                    .orElseThrow();
            if (solved[least] >= 0) {
                for (int i = 0; i < free.length; i++) {
                    variances[free[i]] = solved[i];
                }
                break;
            }
            int dropped = free[least];
            free = Arrays.stream(free).filter(factor -> factor != dropped).toArray();
        }
        return variances;
    }

    /** Adds what profiles need of a fit that maximises a residual likelihood, or else the reason why it has none. */
    FitBuilder withProfiles(FitBuilder fit, CellLayout layout, ResidualLikelihood likelihood, double[] variances) {
        return fit.capability(
                ProfileRefusal.class,
                new ProfileRefusal(
                        "The Taylor covariance stops being positive definite as the variances grow, so its residual "
                                + "likelihood falls too steeply and the intervals would be too short. Use"
                                + " reml-exact."));
    }

    /** The same for variances that maximise nothing. */
    static FitBuilder withoutProfiles(FitBuilder fit) {
        return fit.capability(
                ProfileRefusal.class,
                new ProfileRefusal("Its variances solve linear equations, and are not the maximum of a likelihood. Use"
                        + " reml-exact."));
    }

    /** Alternates REML for the variances with weighted least squares for the means (section 2.4). */
    Fit alternate(Design design, Settings settings, PairCovariance.Factory kind) {
        CellLayout layout = CellLayout.of(design, settings);
        double[] means = layout.cellProportions;
        double[] variances = new double[layout.levels.length];
        for (int round = 1; ; round++) {
            ResidualLikelihood likelihood = new ResidualLikelihood(layout, kind, means);
            ResidualLikelihood.State start = likelihood.evaluate(variances);
            start = start == null ? Objects.requireNonNull(likelihood.evaluate(new double[variances.length])) : start;
            Optimum<ResidualLikelihood.State> optimum = NewtonMaximiser.maximise(likelihood, start, 1e-11, false);
            ResidualLikelihood.State state = optimum.at();
            variances = state.point();
            double[] moved = Vectors.sum(state.weightedMeans(), -1, means);
            boolean settled = IntStream.range(0, moved.length)
                    .allMatch(cell -> moved[cell] * moved[cell] < 1e-12 * state.meanCovariance()[cell][cell]);
            boolean inRange = Arrays.stream(state.weightedMeans()).allMatch(mean -> mean > 0 && mean < 1);
            if (settled || !inRange || round == MOST_ROUNDS) {
                Curvatures.Covariance covariance = Curvatures.invert(state.information(), j -> false, optimum.held());
                FitBuilder fit = new CellFit(layout, kind, means, variances)
                        .report(
                                name(),
                                state,
                                covariance != null && covariance.identified() ? covariance.matrix() : null)
                        .iterations(round);
                optimum.failure()
                        .or(() -> settled
                                ? Optional.empty()
                                : Optional.of(
                                        inRange
                                                ? "the means were still changing after " + MOST_ROUNDS + " rounds"
                                                : "a weighted mean left the range from 0 to 1"))
                        .ifPresent(fit::notConverged);
                return withProfiles(fit, layout, likelihood, variances).build();
            }
            means = state.weightedMeans();
        }
    }
}
