package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.List;

/** Uncorrelated coefficients with one variance. */
public final class HomogeneousDiagonal implements CovarianceStructure {
    @Override
    public String name() {
        return "homdiag";
    }

    @Override
    public String description() {
        return "One variance, and no correlation.";
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        int size = columns.names().size();
        double[][] identity = new double[size][size];
        double unit = Occasions.unit(columns);
        for (int j = 0; j < size; j++) {
            identity[j][j] = unit;
        }
        return new LinearFactor(List.of(Parameter.of("sd", Parameter.Role.SCALE, 1)), List.<double[][]>of(identity));
    }
}
