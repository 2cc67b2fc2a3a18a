package dev.dusky.gibbs;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes the effects as z, standardised by a normal approximation to their distribution given the spreads. It belongs
 * to one workspace.
 */
final class Standardisation {
    final ParameterLayout layout;
    private final Workspace workspace;
    private final Spreads spreads;
    private final WorkingModel expansion;
    private final double expansionLogDispersion;

    /** The standardisation at some spreads; the log-density is the prior's plus the log of the Jacobian. */
    record Frame(
            double[] spreads,
            double[] point,
            TermMatrices factors,
            WorkingModel model,
            WorkingModel.Solution solution,
            Effects centre,
            double logDensity) {}

    /** Some z in a frame, the fixed effects' part first. */
    record Position(double[] fixed, double[] random, Effects effects, double logDensity) {}

    /** Expands the likelihood about the given effects. */
    Standardisation(Workspace workspace, Spreads spreads, Effects effects, TermMatrices factors) {
        this.workspace = workspace;
        this.spreads = spreads;
        layout = new ParameterLayout(workspace);
        workspace.expand(effects, factors);
        workspace.surface.makeConcave();
        expansion = new WorkingModel(workspace, effects, factors, workspace.surface.projectCurvature());
        expansionLogDispersion = logDispersion(effects.parameters());
    }

    /** Leaves H factored for the frame; null where the posterior has no density. */
    @Nullable
    Frame frame(double[] values) {
        Spreads.Point point = spreads.at(values);
        if (!Double.isFinite(point.logPrior())) {
            return null;
        }
        TermMatrices factors = layout.covariances.factors(layout.theta(point.parameters()));
        double[] own = Matrices.select(point.parameters(), layout.ownIndices);
        // Following the dispersion keeps z standard even where the residual variance runs towards zero.
        WorkingModel model = expansion.weighted(Math.exp(expansionLogDispersion - logDispersion(own)));
        WorkingModel.Solution solution = model.solve(factors);
        if (solution == null) {
            return null;
        }
        Effects centre = model.effects(solution);
        Arrays.stream(workspace.fixed.locations()).forEach(j -> own[j] = centre.parameters()[j]);
        double logDeterminant =
                workspace.system.logDeterminant() + solution.fixedCholesky().logDeterminant();
        return new Frame(
                values,
                point.parameters(),
                factors,
                model,
                solution,
                centre.withParameters(own),
                point.logPrior() - logDeterminant / 2);
    }

    /** H must be factored for this frame. */
    Position place(Frame in, double[] fixed, double[] standard) {
        double[] fixedStep = in.solution.fixedCholesky().correlate(fixed.clone());
        double[] step = workspace.system.correlate(standard);
        in.solution.slopes().subtractFrom(step, fixedStep);
        Effects effects = in.centre.moved(workspace.fixed, 1, fixedStep, step);
        return new Position(fixed, standard, effects, workspace.expand(effects, in.factors));
    }

    /** The log-density where z is zero, which approximates that of the spreads alone. */
    double height(double[] values) {
        Frame frame = frame(values);
        return frame == null
                ? Double.NEGATIVE_INFINITY
                : frame.logDensity + workspace.expand(frame.centre, frame.factors);
    }

    private double logDispersion(double[] own) {
        for (int j = 0; j < own.length; j++) {
            if (layout.parameters().get(layout.ownIndices[j]).role() == Parameter.Role.DISPERSION) {
                return own[j];
            }
        }
        return 0;
    }
}
