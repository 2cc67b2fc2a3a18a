package dev.dusky.numerics.structured;

import dev.dusky.design.Design;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.results.ResidualBoundary;
import dev.dusky.spi.IndependentLikelihood;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The ordinary fit of the fixed effects, which gives a model its origin and its units.
 *
 * @param coefficients of the orthogonal columns
 */
record LeastSquares(Workspace workspace, double[] coefficients, double[] residuals) {
    static LeastSquares of(Workspace workspace) {
        Design design = workspace.design;
        double[] residuals = new double[design.rowCount()];
        Arrays.setAll(residuals, ((IndependentLikelihood) design.likelihood())::observed);
        Vectors.add(residuals, -1, design.offset());
        double total = Vectors.dot(residuals, residuals);
        double[][] columns = workspace.fixed.columns();
        double[] coefficients = new double[columns.length];
        for (int j = 0; j < columns.length; j++) {
            coefficients[j] = Vectors.dot(columns[j], residuals) / residuals.length;
            Vectors.add(residuals, -coefficients[j], columns[j]);
        }
        ResidualBoundary.requireResidual(design, Vectors.dot(residuals, residuals), total);
        return new LeastSquares(workspace, coefficients, residuals);
    }

    /** The mean squared residual, at a weight of 1 if it is weighted. */
    double variance(boolean weighted) {
        double[] weights = workspace.design.response().weights();
        return IntStream.range(0, weights.length)
                        .mapToDouble(row -> (weighted ? weights[row] : 1) * residuals[row] * residuals[row])
                        .sum()
                / weights.length;
    }

    /** See {@link ResidualModel#of}. */
    Sample sample(double variance) {
        return new Sample(workspace.fixed.columns(), residuals, ResidualModel.of(workspace.design, variance));
    }

    /** The coefficients of a constant log variance that is a share of these residuals'. */
    double[] logVariance(ResidualModel model, double share) {
        double[] offset = model.offset();
        double constant = Math.log(share
                * IntStream.range(0, offset.length)
                        .mapToDouble(row -> residuals[row] * residuals[row] / Math.exp(offset[row]))
                        .sum()
                / offset.length);
        return Arrays.stream(model.columns())
                .mapToDouble(column -> constant * Vectors.mean(column))
                .toArray();
    }
}
