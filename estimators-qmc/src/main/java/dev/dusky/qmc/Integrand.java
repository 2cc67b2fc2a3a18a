package dev.dusky.qmc;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The joint density of one block's rows and spherical effects, in one component of the effects' distribution. */
final class Integrand {
    final Block block;
    final Density density;
    final int width;
    /** What a shift of 1 in each draw adds to each row's predictor. */
    final double[][] shiftLoadings;

    private final double[] base;
    /** For each row and entry of Z, the derivative of the predictor in that spherical effect. */
    private final double[] loadings;

    Integrand(Workspace workspace, Block block, Point point, int component) {
        this.block = block;
        density = point.density;
        width = workspace.random.entriesPerRow();
        base = new double[block.rows.length];
        shiftLoadings = new double[point.draws.size()][base.length];
        loadings = new double[block.places.length];
        for (int i = 0, at = 0; i < base.length; i++) {
            for (int t = 0; t < point.factors.termCount(); t++) {
                TermBlock term = workspace.random.terms().get(t);
                for (int c = 0; c < term.width; c++) {
                    loadings[at++] = point.components.scales()[component][t]
                            * term.loading(block.rows[i], point.factors.get(t), c);
                    for (int d = 0; d < shiftLoadings.length; d++) {
                        shiftLoadings[d][i] += term.columns[c][block.rows[i]]
                                * point.draws.get(d).directions().get(t)[c];
                    }
                }
            }
            base[i] = point.fixedPart[block.rows[i]];
            for (int d = 0; d < shiftLoadings.length; d++) {
                base[i] += point.components.shifts()[component][d] * shiftLoadings[d][i];
            }
        }
    }

    double predictor(int i, double[] spherical) {
        double sum = base[i];
        for (int at = i * width; at < (i + 1) * width; at++) {
            sum += loadings[at] * spherical[block.places[at]];
        }
        return sum;
    }

    /** The log-density less its normal constant; sets each row's score, and its curvature if there is room. */
    double evaluate(double[] spherical, Derivatives derivatives, double[] scores, double[] curvatures) {
        double sum = (block.precisionLogDeterminant - Vectors.dot(spherical, block.precisionTimes(spherical))) / 2;
        for (int i = 0; i < base.length; i++) {
            sum += density.evaluate(block.rows[i], predictor(i, spherical), derivatives);
            scores[i] = derivatives.score();
            if (curvatures.length > 0) {
                curvatures[i] = derivatives.curvature();
            }
        }
        return Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : sum;
    }

    /**
     * No effects, unless the data are then impossible, as a large count is under an underdispersed family with a small
     * mean. The predictors are then raised or lowered together until they are not, if that helps.
     */
    double[] possiblePoint() {
        double[] zero = new double[block.effects.length];
        if (isPossible(zero)) {
            return zero;
        }
        double[] ones = new double[base.length];
        Arrays.fill(ones, 1);
        DenseCholesky cholesky = curvature(ones);
        double[] rise = cholesky == null ? zero : cholesky.solve(gradient(zero, ones));
        for (double size = 0.25; size <= 64; size *= 2) {
            for (double multiple : new double[] {size, -size}) {
                double[] point = Vectors.sum(zero, multiple, rise);
                if (isPossible(point)) {
                    return point;
                }
            }
        }
        return zero;
    }

    private boolean isPossible(double[] spherical) {
        return evaluate(spherical, new Derivatives(), new double[base.length], new double[0])
                > Double.NEGATIVE_INFINITY;
    }

    /** The gradient in the effects that follows from the rows' scores. */
    double[] gradient(double[] spherical, double[] scores) {
        double[] gradient = new double[spherical.length];
        addGradient(spherical, scores, 1, gradient);
        return gradient;
    }

    void addGradient(double[] spherical, double[] scores, double multiple, double[] target) {
        Vectors.add(target, -multiple, block.precisionTimes(spherical));
        for (int i = 0; i < scores.length; i++) {
            for (int at = i * width; at < (i + 1) * width; at++) {
                target[block.places[at]] += loadings[at] * (multiple * scores[i]);
            }
        }
    }

    /** Factors minus the Hessian in the effects that follows from the rows' curvatures; null if it overflows. */
    @Nullable
    DenseCholesky curvature(double[] curvatures) {
        int size = block.effects.length;
        double[][] matrix = block.precision == null ? Matrices.identity(size) : Vectors.copy(block.precision);
        for (int at = 0; at < loadings.length; at++) {
            double weighted = Math.max(0, curvatures[at / width]) * loadings[at];
            for (int other = at - at % width; other < at - at % width + width; other++) {
                matrix[block.places[at]][block.places[other]] += weighted * loadings[other];
            }
        }
        DenseCholesky cholesky = new DenseCholesky(matrix, Workers.SERIAL);
        return cholesky.factor() < 0 ? cholesky : null;
    }

    /** The variance of a row's predictor when the effects have this covariance. */
    double predictorVariance(int i, double[][] covariance) {
        double sum = 0;
        for (int at = i * width; at < (i + 1) * width; at++) {
            for (int other = i * width; other < (i + 1) * width; other++) {
                sum += loadings[at] * loadings[other] * covariance[block.places[at]][block.places[other]];
            }
        }
        return sum;
    }
}
