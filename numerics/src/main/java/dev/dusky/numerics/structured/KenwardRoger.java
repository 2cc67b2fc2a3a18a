package dev.dusky.numerics.structured;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.internal.fits.SmallSample;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.util.MathArrays;

/**
 * Kenward and Roger's (1997) adjustment, without the second derivatives of V, so that it depends on no
 * parameterisation. With W the inverse of the observed information, the covariance Phi of the fixed effects becomes
 * Phi + 2 Phi (sum of W[i][j] X' inverse(V) V_i P V_j inverse(V) X) Phi. Along the columns of a root of W the double
 * sum is a single one, and each of its terms takes one solve for each fixed effect.
 *
 * @param covariance that of the inner fixed effects, adjusted if that was asked for
 */
public record KenwardRoger(double[][] covariance, SmallSample smallSample) {
    /** What the fit says of its standard errors. */
    public static final String NOTE = "Standard errors and degrees of freedom are Kenward and Roger's.";

    /**
     * For independent residuals of one variance, at a restricted fit's estimates.
     *
     * @param theta at which the covariances are the effects' own, not relative ones
     * @param held the parameters on a boundary, which are taken as known; the last is the residual variance
     */
    public static KenwardRoger at(
            Workspace workspace, CovarianceParameters covariances, double[] theta, double variance, boolean[] held) {
        StructuredModel model = new StructuredModel(
                workspace, covariances, LeastSquares.of(workspace).sample(variance), true);
        double[] point = MathArrays.concatenate(theta, new double[] {Math.log(variance)});
        StructuredModel.State state = model.evaluate(point, true);
        return of(
                model,
                point,
                Optional.ofNullable(state)
                        .flatMap(at -> ObservedInformation.at(model, at, held))
                        .orElseThrow(KenwardRoger::undefined),
                true);
    }

    static InputException undefined() {
        return new InputException(
                        Code.NOT_ESTIMABLE,
                        "The variances' information is not positive definite, or is lost in rounding, so"
                                + " Kenward and Roger's adjustment is undefined.")
                .withSettings("df");
    }

    /** Satterthwaite's derivatives and, if it is asked for, the adjustment. */
    static KenwardRoger of(StructuredModel model, double[] point, ObservedInformation information, boolean adjust) {
        StructuredModel.Solution solution = Objects.requireNonNull(model.solve(point));
        // In the basis of the solution's columns, Phi is the identity.
        double[][] root = Matrices.transpose(solution.root());
        double[][] adjusted = Matrices.identity(root.length);
        List<double[][]> derivatives = new ArrayList<>();
        for (double[] direction : information.root()) {
            Workers.checkInterrupt();
            UnaryOperator<double[]> change = solution.marginal().derivative(direction);
            List<double[]> images = solution.columns().stream()
                    .map(column -> change.apply(column.score()))
                    .toList();
            derivatives.add(Matrices.congruence(root, solution.alongColumns(images)));
            adjusted = adjust ? Matrices.sum(adjusted, 2, solution.projectedProducts(images)) : adjusted;
        }
        return new KenwardRoger(
                Matrices.symmetrised(Matrices.congruence(root, adjusted)),
                new SmallSample(
                        new InnerCovariance(
                                model.workspace.fixed.toUser(),
                                solution.cholesky().inverse()),
                        derivatives,
                        adjust));
    }
}
