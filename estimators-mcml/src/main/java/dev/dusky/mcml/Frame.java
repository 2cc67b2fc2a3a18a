package dev.dusky.mcml;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.EffectsSystem;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The joint density of the data and the effects at one point, seen through u = centre + R z for a normal approximation
 * to the effects' posterior. The likelihood is then the mean of exp(excess) over standard normal z, and the excess is
 * constant where the approximation is exact. So one sample of z serves at every point nearby, with nearly equal
 * weights.
 *
 * @param centre the fixed effects and the family's parameters, with the approximation's mean of u
 * @param constant the log-determinants of R and of the root of Q
 */
record Frame(Workspace workspace, Effects centre, TermMatrices factors, Spread spread, double constant) {
    /** The frame that a working model gives at a point of the layout; null if it gives no distribution. */
    static @Nullable Frame at(
            Elimination elimination, ParameterLayout layout, LaplaceLikelihood.State near, double[] point) {
        WorkingModel model = Objects.requireNonNull(near.expansion()).model();
        Workspace workspace = model.workspace;
        TermMatrices factors = layout.covariances.factors(layout.theta(point));
        EffectsSystem.Entries entries = workspace.system.entries(model.matrix, factors);
        Spread spread = entries == null
                ? null
                : Spread.of(
                        elimination, entries.values(), vector -> workspace.system.times(model.matrix, factors, vector));
        return entries == null || spread == null
                ? null
                : new Frame(
                        workspace,
                        model.predictMode(layout.effects(point, near.effects().spherical()), factors),
                        factors,
                        spread,
                        spread.logDeterminant(0, workspace.random.columnCount())
                                + entries.precisionLogDeterminant() / 2);
    }

    Effects effects(double[] standard) {
        double[] spherical = spread.times(standard);
        Vectors.add(spherical, 1, centre.spherical());
        return centre.withSpherical(spherical);
    }

    /** The logarithm of the joint density over the approximation's; negative infinity where the data are impossible. */
    double excess(double[] standard) {
        return excess(standard, effects(standard));
    }

    /** The same, and sets its gradient in z. */
    double excess(double[] standard, double[] gradient) {
        Effects effects = effects(standard);
        double excess = excess(standard, effects);
        double[] ofDensity = spread.transposeTimes(workspace.sphericalGradient(effects, factors));
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] = ofDensity[j] + standard[j];
        }
        return excess;
    }

    private double excess(double[] standard, Effects effects) {
        return workspace.expand(effects, factors) + constant + Vectors.dot(standard, standard) / 2;
    }
}
