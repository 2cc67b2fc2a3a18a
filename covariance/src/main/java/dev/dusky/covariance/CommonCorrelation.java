package dev.dusky.covariance;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.TermColumns;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Standard deviations times the symmetric root of an equicorrelation matrix. The matrix of order k has the eigenvalue
 * k cos^2 along the ones and k sin^2 / (k - 1) across them, so one angle covers every valid correlation. The angle is
 * the last parameter.
 *
 * @param units what each coefficient's standard deviation is measured in
 */
record CommonCorrelation(List<Parameter> parameters, double[] units) implements TermCovariance {
    static CommonCorrelation of(String structure, TermColumns columns, boolean oneVariance) {
        int size = columns.names().size();
        if (size < 2) {
            throw new InputException(
                    Code.FORMULA,
                    structure + " needs at least two coefficients, as in " + structure
                            + "(0 + factor(time) | group), not " + columns.label() + ".");
        }
        // A standard deviation of the wrong sign would turn its correlations round.
        List<Parameter> parameters = new ArrayList<>(
                oneVariance
                        ? List.of(Parameter.of("sd", Parameter.Role.SCALE, 1))
                        : columns.names().stream()
                                .map(name -> Parameter.of("sd " + name, Parameter.Role.SCALE, 1)
                                        .atLeast(0))
                                .toList());
        parameters.add(Parameter.of(
                "correlation angle", Parameter.Role.SHAPE, Math.acos(Math.sqrt((1 + 0.2 * (size - 1)) / size))));
        return new CommonCorrelation(
                List.copyOf(parameters),
                Arrays.stream(columns.scales())
                        .map(scale -> oneVariance ? Occasions.unit(columns) : 1 / (scale * Math.sqrt(size)))
                        .toArray());
    }

    @Override
    public double[][] factor(double[] values) {
        return fill(values, values[values.length - 1]);
    }

    @Override
    public double[][] factorDerivative(double[] values, int parameter) {
        double angle = values[values.length - 1];
        if (parameter == values.length - 1) {
            return fill(values, angle + Math.PI / 2);
        }
        double[] unitVector = new double[values.length];
        unitVector[parameter] = 1;
        return fill(unitVector, angle);
    }

    @Override
    public Map<String, Double> report(double[] values, double multiple) {
        return Map.of(
                "rho", (units.length * Math.pow(Math.cos(values[values.length - 1]), 2) - 1) / (units.length - 1));
    }

    private double[][] fill(double[] deviations, double angle) {
        int size = units.length;
        double along = Math.sqrt(size) * Math.cos(angle);
        double across = Math.sqrt(size / (size - 1.0)) * Math.sin(angle);
        double[][] factor = new double[size][size];
        for (int i = 0; i < size; i++) {
            double deviation = units[i] * deviations[Math.min(i, deviations.length - 2)];
            for (int j = 0; j < size; j++) {
                factor[i][j] = deviation * ((along - across) / size + (i == j ? across : 0));
            }
        }
        return factor;
    }
}
