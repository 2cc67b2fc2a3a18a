package dev.dusky.numerics.mode;

import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.effects.Border;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.linear.Matrices;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Where H rests on a baseline hazard with too few knots to be exact, makes up for the difference or measures it. */
public final class TrueCurvature {
    private static final int MOST_ITERATIONS = 50;
    /** The relative error, squared, at which a solve stops. */
    private static final double TOLERANCE = 1e-16;

    private static final int PROBES = 16;
    /** An error in the log-likelihood that would go unseen in its printed digits. */
    private static final double UNSEEN = 1e-4;
    /** One that could change a comparison of models. */
    private static final double NOTABLE = 0.1;

    /** A smaller standard deviation is judged as this one, lest knots that push a variance to zero seem harmless. */
    private static final double LEAST_DEVIATION = 0.1;

    private TrueCurvature() {}

    /**
     * Turns a solution with the H of the knots into one with the true H at the surface's expansion, by conjugate
     * gradients that the latest factorisation preconditions. It is returned as it is if the two do not differ.
     */
    public static double[] refine(Workspace workspace, TermMatrices factors, double[] side, double[] rough) {
        if (workspace.pattern.border().map(border -> border.baseline.isExact()).orElse(true)) {
            return rough;
        }
        double[] solution = rough.clone();
        double[] residual = Vectors.sum(side, -1, times(workspace, factors, rough));
        double[] direction = workspace.system.solve(residual);
        double error = Vectors.dot(residual, direction);
        double target = TOLERANCE * Vectors.dot(side, rough);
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
     * the true one, that is trace(inverse(H) E) / 2 to first order, or the mean of x'Ex / 2 over draws x of precision
     * H.
     *
     * @param predicted the whitened random effects
     */
    public static void report(
            Workspace workspace, Effects effects, double[] predicted, TermMatrices estimated, FitBuilder fit) {
        Border border = workspace.pattern.border().orElse(null);
        if (border == null) {
            return;
        }
        TermMatrices units = TermMatrices.of(estimated.termCount(), t -> Matrices.identity(estimated.get(t).length));
        workspace.expand(effects.withSpherical(predicted), units);
        TermMatrices factors = TermMatrices.of(
                units.termCount(),
                t -> Matrices.dot(estimated.get(t), estimated.get(t)) < LEAST_DEVIATION * LEAST_DEVIATION
                        ? Matrices.scale(units.get(t), LEAST_DEVIATION)
                        : estimated.get(t));
        double[] matrix = workspace.surface.projectCurvature();
        double error = workspace.system.factor(matrix, factors)
                ? (Math.abs(excess(workspace, border, matrix, factors)) + border.rounding(matrix)) / 2
                : Double.NaN;
        String size = Double.isFinite(error)
                ? "up to about "
                        + Names.number(
                                new BigDecimal(error).round(new MathContext(2)).doubleValue())
                : "an unknown amount";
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
                                    ? "The variances may be too small. Raise the option knots, and see whether"
                                            + " they move."
                                    : "The cause is rounding, as the risks differ by many orders of magnitude."
                                            + " Look for extreme predictors, offsets or weights.")));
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
