package dev.dusky.covariance;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.TermColumns;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * One correlation for all pairs, through the matrix's symmetric root. The matrix of order k has the eigenvalue k cos^2
 * along the ones and k sin^2 / (k - 1) across them, so one angle covers every valid correlation.
 */
record CommonCorrelation(List<Parameter> parameters, int size) implements Correlation {
    static CommonCorrelation of(String structure, TermColumns columns) {
        int size = columns.names().size();
        if (size < 2) {
            throw new InputException(
                    Code.FORMULA,
                    structure + " needs at least two coefficients, as in " + structure
                            + "(0 + factor(time) | group), not " + columns.label() + ".");
        }
        double start = Math.acos(Math.sqrt((1 + 0.2 * (size - 1)) / size));
        return new CommonCorrelation(List.of(Parameter.of("correlation angle", Parameter.Role.SHAPE, start)), size);
    }

    @Override
    public double[][] root(double[] shape) {
        double along = Math.sqrt(size) * Math.cos(shape[0]);
        double across = Math.sqrt(size / (size - 1.0)) * Math.sin(shape[0]);
        double[][] root = new double[size][size];
        for (int i = 0; i < size; i++) {
            Arrays.fill(root[i], (along - across) / size);
            root[i][i] += across;
        }
        return root;
    }

    @Override
    public double[][] rootDerivative(double[] shape, int parameter) {
        return root(new double[] {shape[0] + Math.PI / 2});
    }

    @Override
    public Map<String, Double> report(double[] shape) {
        return Map.of("rho", (size * Math.pow(Math.cos(shape[0]), 2) - 1) / (size - 1));
    }
}
