package dev.dusky.numerics.laplace;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * The information of the working model, as a stand-in for that of a marginal likelihood. It has no part between the
 * fixed effects, the family's other parameters and theta.
 */
public record WorkingInformation(double[][] matrix, LaplaceLikelihood.Expansion expansion) {
    /**
     * From the workspace's surface as it stands; null if no working model there is positive definite.
     *
     * @param curvature Z'BZ
     * @param ofFamily the information on each of the family's own parameters
     */
    public static @Nullable WorkingInformation of(
            Workspace workspace,
            ParameterLayout layout,
            Effects effects,
            double[] theta,
            double[] curvature,
            double[] ofFamily) {
        TermMatrices factors = layout.covariances.factors(theta);
        WorkingModel model = new WorkingModel(workspace, effects, factors, curvature);
        WorkingModel.Solution solution = model.solve(factors);
        if (solution == null) {
            // Under a mixture or heavy tails the likelihood is defined where it is not concave in the fixed effects.
            workspace.surface.makeConcave();
            model = new WorkingModel(workspace, effects, factors, workspace.surface.projectCurvature());
            solution = model.solve(factors);
        }
        if (solution == null) {
            return null;
        }
        double[][] information =
                new double[layout.parameters().size()][layout.parameters().size()];
        for (int j = 0; j < layout.ownIndices.length; j++) {
            information[layout.ownIndices[j]][layout.ownIndices[j]] = ofFamily[j];
        }
        Matrices.place(information, layout.fixedIndices, layout.timesUnit(solution.fixedInformation()));
        Matrices.place(
                information,
                layout.thetaIndices,
                model.averageInformation(layout.covariances, theta, effects.spherical(), model.randomScore, null));
        return new WorkingInformation(information, new LaplaceLikelihood.Expansion(model, solution));
    }
}
