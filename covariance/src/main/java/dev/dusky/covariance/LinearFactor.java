package dev.dusky.covariance;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.List;

/** A factor that is a linear combination of fixed matrices, one for each parameter. */
record LinearFactor(List<Parameter> parameters, List<double[][]> basis) implements TermCovariance {
    @Override
    public double[][] factor(double[] values) {
        int size = basis.get(0).length;
        double[][] factor = new double[size][size];
        for (int parameter = 0; parameter < values.length; parameter++) {
            double[][] matrix = basis.get(parameter);
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    factor[i][j] += values[parameter] * matrix[i][j];
                }
            }
        }
        return factor;
    }

    @Override
    public double[][] factorDerivative(double[] values, int parameter) {
        return Vectors.copy(basis.get(parameter));
    }
}
