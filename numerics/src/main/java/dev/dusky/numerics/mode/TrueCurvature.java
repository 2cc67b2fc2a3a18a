package dev.dusky.numerics.mode;

import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.Border;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Where H rests on a baseline hazard with too few knots to be exact, makes up for the difference or measures it. */
public final class TrueCurvature {
    private static final int MOST_ITERATIONS = 50;
    /** The relative error, squared, at which a solve stops. */
    private static final double TOLERANCE = 1e-18;

    private static final int PROBES = 16;
    /** An error in the log-likelihood that would go unseen in its printed digits. */
    private static final double UNSEEN = 1e-4;
    /** One that could change a comparison of models. */
    private static final double NOTABLE = 0.1;

    private TrueCurvature() {}

    /** Solves with the true H at the surface's expansion, by conjugate gradients if the one factored differs. */
    public static double[] solve(Workspace workspace, TermMatrices factors, double[] side) {
        double[] direction = workspace.system.solve(side);
        if (workspace.pattern.border().map(border -> border.baseline.isExact()).orElse(true)) {
            return direction;
        }
        double[] solution = new double[side.length];
        double[] residual = side.clone();
        double error = Vectors.dot(residual, direction);
        double target = TOLERANCE * error;
        for (int iteration = 0; iteration < MOST_ITERATIONS && error > target; iteration++) {
            double[] image = times(workspace, factors, direction);
            double length = error / Vectors.dot(direction, image);
            Vectors.add(solution, length, direction);
            Vectors.add(residual, -length, image);
            double[] preconditioned = workspace.system.solve(residual);
            double next = Vectors.dot(residual, preconditioned);
            direction = Vectors.sum(preconditioned, next / error, direction);
            error = next;
        }
        return solution;
    }

    /**
     * States in a fit how far the knots and rounding move half the log-determinant of H. With E the excess of H over
     * the true one, that is trace(inverse(H) E) / 2 to first order, or the mean of x'Ex / 2 over draws x of precision H.
     *
     * @param predicted the whitened random effects
     */
    public static void report(
            Workspace workspace, Effects effects, double[] predicted, TermMatrices factors, FitBuilder fit) {
        Border border = workspace.pattern.border().orElse(null);
        if (border == null) {
            return;
        }
        workspace.expand(
                effects.withSpherical(predicted),
                TermMatrices.of(factors.termCount(), t -> Matrices.identity(factors.get(t).length)));
        double[] matrix = workspace.surface.projectCurvature();
        double error = workspace.system.factor(matrix, factors)
                ? (Math.abs(excess(workspace, border, matrix, factors)) + border.rounding(matrix)) / 2
                : Double.NaN;
        String size = Double.isFinite(error) ? String.format(Locale.ROOT, "about %.1g", error) : "an unknown amount";
        if (!border.baseline.isExact() || !(error < UNSEEN)) {
            fit.note("The frailties' curvature follows the baseline hazard at " + border.baseline.knotCount()
                    + " knots, which moves its part of the log-likelihood by " + size
                    + ". The partial likelihood itself is exact.");
            if (Double.isFinite(error)) {
                fit.parameter("curvatureError", error);
            }
        }
        if (!(error < NOTABLE)) {
            fit.warning(new Warning(
                    "coarse-curvature",
                    "The frailties' curvature is off by " + size + " on the scale of the log-likelihood. "
                            + (border.rounding(matrix) < NOTABLE
                                    ? "Raise the option knots, and see whether the variances move."
                                    : "The cause is rounding: the risks grow by many orders of magnitude over time."
                                            + " Take the trend that all subjects share out of the predictors and"
                                            + " the offset, as the baseline hazard holds it.")));
        }
    }

    private static double excess(Workspace workspace, Border border, double[] matrix, TermMatrices factors) {
        int size = workspace.random.columnCount();
        RandomGenerator random = new SplittableRandom(workspace.settings.seed());
        double sum = 0;
        for (int probe = 0; probe < PROBES; probe++) {
            double[] signs = new double[size + border.baseline.knotCount()];
            Arrays.setAll(signs, unknown -> random.nextBoolean() ? 1 : -1);
            double[] draw = Arrays.copyOf(workspace.system.correlate(signs), size);
            sum += Vectors.dot(
                    draw,
                    Vectors.sum(workspace.system.times(matrix, factors, draw), -1, times(workspace, factors, draw)));
        }
        return sum / PROBES;
    }

    private static double[] times(Workspace workspace, TermMatrices factors, double[] vector) {
        RandomDesign random = workspace.random;
        double[] shifts = workspace.rowVector();
        double[] weighted = workspace.rowVector();
        random.addTimes(random.factorTimes(factors, vector), shifts);
        workspace.surface.curvatureTimes(shifts, weighted);
        return Vectors.sum(
                random.factorTransposeTimes(factors, random.transposeTimes(weighted)),
                1,
                random.precisionTimes(vector));
    }
}
