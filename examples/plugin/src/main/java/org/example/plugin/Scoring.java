package org.example.plugin;

import dev.dusky.InputException;
import dev.dusky.design.Design;
import dev.dusky.spi.MeanVarianceDensity;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** One state of Fisher scoring: the weighted least-squares problem at a linear predictor. */
final class Scoring {
    private final MeanVarianceDensity density;
    private final RealMatrix columns;
    private final RealVector offset;
    private final RealMatrix scores;
    private final RealMatrix inverseInformation;
    private final RealVector coefficients;
    private final double decrement;

    private Scoring(MeanVarianceDensity density, RealMatrix columns, RealVector offset, RealVector predictor) {
        this.density = density;
        this.columns = columns;
        this.offset = offset;
        RealMatrix weighted = columns.copy();
        scores = columns.copy();
        RealVector working = predictor.subtract(offset);
        RealVector total = MatrixUtils.createRealVector(new double[columns.getColumnDimension()]);
        for (int row = 0; row < predictor.getDimension(); row++) {
            double mean = density.mean(predictor.getEntry(row));
            double slope = density.meanSlope(predictor.getEntry(row));
            double residual = (density.response(row) - mean) / slope;
            weighted.setRowVector(
                    row, columns.getRowVector(row).mapMultiply(slope * slope / density.variance(row, mean)));
            scores.setRowVector(row, weighted.getRowVector(row).mapMultiply(residual));
            total = total.add(scores.getRowVector(row));
            working.addToEntry(row, residual);
        }
        DecompositionSolver solver =
                new LUDecomposition(weighted.transpose().multiply(columns), Double.MIN_NORMAL).getSolver();
        if (!solver.isNonSingular() || total.isNaN()) {
            throw new InputException(
                    "The GLM has no finite estimate. Look for a predictor that separates the responses.");
        }
        inverseInformation = solver.getInverse();
        coefficients = solver.solve(weighted.preMultiply(working));
        decrement = total.dotProduct(solver.solve(total));
    }

    static Scoring start(Design design, MeanVarianceDensity density) {
        return new Scoring(
                density,
                MatrixUtils.createRealMatrix(design.fixedColumns()).transpose(),
                MatrixUtils.createRealVector(design.offset()),
                MatrixUtils.createRealVector(IntStream.range(0, design.rowCount())
                        .mapToDouble(design.likelihood()::startingPredictor)
                        .toArray()));
    }

    Scoring next() {
        return new Scoring(
                density, columns, offset, columns.operate(coefficients).add(offset));
    }

    /** The Newton decrement does not depend on the predictors' units. */
    boolean isConverged() {
        return decrement < 1e-14;
    }

    double[] coefficients() {
        return coefficients.toArray();
    }

    RealMatrix inverseInformation() {
        return inverseInformation;
    }

    /** Each row's contribution to the score, by row and then coefficient. */
    RealMatrix scores() {
        return scores;
    }
}
