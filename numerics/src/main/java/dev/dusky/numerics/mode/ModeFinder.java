package dev.dusky.numerics.mode;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Workers;
import org.jspecify.annotations.Nullable;

/** Maximises the penalised log-likelihood by Newton's method with step halving. The surface ends at the result. */
public final class ModeFinder {

    /** Newton's method needs a few; under separation it gains one unit of the predictor a step. */
    private static final int MOST_ITERATIONS = 150;
    /** A full step from a decrement this small leaves one of about its square. */
    private static final double LAST_STEP = 1e-9;

    private final Workspace workspace;
    private final TermMatrices factors;
    private Effects effects;
    private double value;

    /**
     * A mode in the random effects, with H factored there.
     *
     * @param value the penalised log-likelihood
     * @param matrix Z'BZ
     * @param remainder the Newton step that would remove the last of the error
     */
    public record Mode(Effects effects, double value, double[] matrix, double[] remainder) {}

    /** A joint mode, or the last point on the way to one. */
    public record JointMode(Effects effects, boolean found) {}

    /** Starts at the first of the candidates at which the likelihood is finite. */
    private ModeFinder(Workspace workspace, TermMatrices factors, Effects... candidates) {
        this.workspace = workspace;
        this.factors = factors;
        effects = candidates[0];
        value = workspace.expand(effects, factors);
        for (int i = 1; i < candidates.length && value == Double.NEGATIVE_INFINITY; i++) {
            effects = candidates[i];
            value = workspace.expand(effects, factors);
        }
    }

    /** The mode in u, for given fixed effects; null if there is none. */
    public static @Nullable Mode conditional(Workspace workspace, TermMatrices factors, Effects start) {
        return new ModeFinder(workspace, factors, start, start.withSpherical(new double[start.spherical().length]))
                .conditional();
    }

    /**
     * The mode in the fixed effects and u together.
     *
     * @param tolerance the Newton decrement from which one more step is enough
     * @param starts candidates, of which the last must have a finite likelihood
     */
    public static JointMode joint(Workspace workspace, TermMatrices factors, double tolerance, Effects... starts) {
        return new ModeFinder(workspace, factors, starts).joint(tolerance);
    }

    private @Nullable Mode conditional() {

        double[] noStep = new double[workspace.fixed.size()];
        boolean lastStepTaken = false;
        for (int iteration = 0; iteration < MOST_ITERATIONS && value > Double.NEGATIVE_INFINITY; iteration++) {
            double[] gradient = workspace.sphericalGradient(effects, factors);
            double[] matrix = workspace.surface.projectCurvature();
            double[] step = lastStepTaken && !workspace.system.factor(matrix, factors)
                    ? null
                    : workspace.system.solveRoughly(matrix, factors, gradient);
            if (step != null && (lastStepTaken || Vectors.dot(gradient, step) < 1e-17)) {
                return workspace.system.factor(matrix, factors) ? new Mode(effects, value, matrix, step) : null;
            }
            if (step == null) {
                workspace.surface.makeConcave();
                step = lastStepTaken
                        ? null
                        : workspace.system.solveRoughly(workspace.surface.projectCurvature(), factors, gradient);
            }
            if (step != null && Vectors.dot(gradient, step) < LAST_STEP) {
                step = TrueCurvature.refine(workspace, factors, gradient, step);
            }
            if (step == null || !climb(noStep, step)) {
                return null;
            }
            lastStepTaken = Vectors.dot(gradient, step) < LAST_STEP;
        }
        return null;
    }

    private JointMode joint(double tolerance) {
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            WorkingModel model = new WorkingModel(workspace, effects, factors, workspace.surface.projectCurvature());
            WorkingModel.Solution solution = model.solve(factors);
            if (solution == null) {
                workspace.surface.makeConcave();
                model = new WorkingModel(workspace, effects, factors, workspace.surface.projectCurvature());
                solution = model.solve(factors);
            }
            if (solution == null) {
                break;
            }
            double decrement = model.decrement(solution, factors);
            if (!climb(solution.fixedStep(), Vectors.sum(solution.spherical(), -1, effects.spherical()))) {
                break;
            }
            if (decrement < tolerance) {
                return new JointMode(effects, true);
            }
        }
        workspace.expand(effects, factors);
        return new JointMode(effects, false);
    }

    private boolean climb(double[] fixedStep, double[] sphericalStep) {
        Workers.checkInterrupt();
        double floor = value - 1e-11 * (1000 + Math.abs(value));
        for (double share = 1; share > 1e-12; share /= 2) {
            Effects trial = effects.moved(workspace.fixed, share, fixedStep, sphericalStep);
            double reached = workspace.expand(trial, factors);
            // Only a full step is excused a loss within rounding error; a shortened one must gain.
            if (reached > (share == 1 ? floor : value)) {
                effects = trial;
                value = reached;
                return true;
            }
        }
        return false;
    }
}
