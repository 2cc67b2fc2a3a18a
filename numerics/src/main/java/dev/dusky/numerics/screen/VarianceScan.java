package dev.dusky.numerics.screen;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.WorkingModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A working model's log-likelihood in the variance v along one axis, with all other effects held and the fixed effects
 * free. Levels are then independent: with d a level's information, r its score and c its row of Z'BX, and k = v / (1 +
 * v d), the fit explains sum(k r^2) + g' inverse(X'BX - sum(k c c')) g, where g = X'Bz - sum(k r c), at a cost of
 * sum(log(1 + v d)) / 2. For a linear model with one scalar term this is exact.
 */
final class VarianceScan {
    /** From one variance to the next. */
    private static final double RATIO = 3;

    /** The product of a variance and an information at which effects are as good as fixed. */
    private static final double AS_FIXED = 1e10;

    private final Axis axis;
    private final double[] scores;
    private final double[] fixedSide;
    private final double[][] fixedCurvature;
    private final Residual residual;
    private final double explainedHere;

    /**
     * The working model's residual variance.
     *
     * @param freedom the degrees of freedom with which it is estimated; infinite if it is known
     * @param restricted whether the fixed effects are integrated out
     */
    record Residual(double variance, double freedom, boolean restricted) {}

    private record Point(double explained, double cost) {}

    /** The effects are the predicted ones, and the score is Z'B times the residuals that they leave. */
    VarianceScan(WorkingModel model, Axis axis, double[] effects, double[] score, Residual residual) {
        this.axis = axis;
        this.residual = residual;
        double[] own = axis.along(effects);
        scores = axis.along(score);
        Arrays.setAll(scores, level -> scores[level] + axis.information()[level] * own[level]);
        fixedSide = Matrices.multiply(axis.cross(), own);
        fixedCurvature = axis.fixedCurvature(model);
        explainedHere = at(axis.variance()).explained;
    }

    /** The variances at the peaks, from zero until no more can be gained. */
    List<Double> peaks(double least, double typicalInformation) {
        double most = gain(at(AS_FIXED / typicalInformation));
        List<Double> peaks = new ArrayList<>();
        Point previous = at(0);
        double previousVariance = 0;
        boolean rising = true;
        for (double variance = least; variance * typicalInformation < AS_FIXED; variance *= RATIO) {
            Point point = at(variance);
            double change = gain(point) - point.cost - (gain(previous) - previous.cost);
            if (rising && change < 0) {
                peaks.add(previousVariance);
            }
            rising = change >= 0;
            // The cost of each further step is at least that of this one.
            if (!rising && most - gain(point) < point.cost - previous.cost) {
                break;
            }
            previous = point;
            previousVariance = variance;
        }
        if (rising) {
            peaks.add(previousVariance);
        }
        return peaks;
    }

    private double gain(Point point) {
        double squares = (point.explained - explainedHere) / residual.variance;
        return Double.isInfinite(residual.freedom)
                ? squares / 2
                : -residual.freedom / 2 * Math.log(Math.max(1e-12, 1 - squares / residual.freedom));
    }

    private Point at(double variance) {
        double[] shrinkage = new double[scores.length];
        double explained = 0;
        double logDeterminant = 0;
        double product = 1;
        for (int level = 0; level < scores.length; level++) {
            double growth = 1 + variance * Math.max(0, axis.information()[level]);
            shrinkage[level] = variance / growth;
            explained += shrinkage[level] * scores[level] * scores[level];
            // One logarithm serves many levels.
            product *= growth;
            if (product > 1e200) {
                logDeterminant += Math.log(product);
                product = 1;
            }
        }
        logDeterminant += Math.log(product);
        double[] side = fixedSide.clone();
        double[][] information = Vectors.copy(fixedCurvature);
        double[] weighted = new double[scores.length];
        for (int j = 0; j < side.length; j++) {
            double[] column = axis.cross()[j];
            for (int level = 0; level < weighted.length; level++) {
                weighted[level] = shrinkage[level] * column[level];
            }
            side[j] -= Vectors.dot(weighted, scores);
            for (int k = 0; k <= j; k++) {
                information[j][k] -= Vectors.dot(weighted, axis.cross()[k]);
                information[k][j] = information[j][k];
            }
            information[j][j] += 1e-13 * fixedCurvature[j][j];
        }
        DenseCholesky cholesky = DenseCholesky.of(information);
        if (cholesky != null) {
            explained += Vectors.dot(side, cholesky.solve(side.clone()));
            logDeterminant += residual.restricted ? cholesky.logDeterminant() : 0;
        }
        return new Point(explained, logDeterminant / 2);
    }
}
