package dev.dusky.covariance;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.TermColumns;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.ArrayList;
import java.util.List;

/**
 * Any covariance. The parameters are the Cholesky factor for the whitened columns, so a fit does not depend on the
 * predictors' origin or units. Their signs are free, which makes a zero variance or a perfect correlation an interior
 * point.
 */
public final class Unstructured implements CovarianceStructure {

    /** That is 465 parameters, each of which costs a solve in every step. */
    private static final int MOST_COEFFICIENTS = 30;

    @Override
    public String name() {
        return DEFAULT;
    }

    @Override
    public String description() {
        return "Any variances and correlations; the structure of a bare (x|g).";
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        double[][] whitening = columns.whitening();
        int size = whitening.length;
        if (size > MOST_COEFFICIENTS) {
            throw new InputException(
                    Code.TOO_LARGE,
                    "The random term " + columns.label() + " has " + size
                            + " coefficients for each level, and an unstructured covariance allows " + MOST_COEFFICIENTS
                            + ". If the factor before the bar is meant as a group, move it after the bar.");
        }
        List<Parameter> parameters = new ArrayList<>();
        List<double[][]> basis = new ArrayList<>();
        for (int j = 0; j < size; j++) {
            for (int i = j; i < size; i++) {
                parameters.add(
                        Parameter.of("L[" + i + "," + j + "]", Parameter.Role.SCALE, i == j ? 1 / Math.sqrt(size) : 0));
                double[][] matrix = new double[size][size];
                for (int row = 0; row < size; row++) {
                    matrix[row][j] = whitening[row][i];
                }
                basis.add(matrix);
            }
        }
        return new LinearFactor(List.copyOf(parameters), List.copyOf(basis));
    }
}
