package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.internal.resources.Room;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.ArrayList;
import java.util.List;

/** Uncorrelated coefficients. Each parameter is a signed standard deviation times its column's root mean square. */
public final class Diagonal implements CovarianceStructure {
    @Override
    public String name() {
        return "diag";
    }

    @Override
    public String description() {
        return "A variance for each coefficient, and no correlation.";
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        double[] scales = columns.scales();
        Room.require(
                3 * Double.BYTES * Math.pow(scales.length, 3),
                "The " + scales.length + " variances of " + columns.label());
        List<Parameter> parameters = new ArrayList<>();
        List<double[][]> basis = new ArrayList<>();
        for (int j = 0; j < scales.length; j++) {
            parameters.add(
                    Parameter.of("sd " + columns.names().get(j), Parameter.Role.SCALE, 1 / Math.sqrt(scales.length)));
            double[][] matrix = new double[scales.length][scales.length];
            matrix[j][j] = 1 / scales[j];
            basis.add(matrix);
        }
        return new LinearFactor(List.copyOf(parameters), List.copyOf(basis));
    }
}
