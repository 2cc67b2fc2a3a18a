package org.example.plugin;

import dev.dusky.design.TermColumns;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;

/** Uncorrelated coefficients with one variance, written {@code iso(0 + f | g)}. */
public final class Isotropic implements CovarianceStructure {
    @Override
    public String name() {
        return "iso";
    }

    @Override
    public String description() {
        return "One variance for all coefficients, and no correlation.";
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        // In this unit a parameter of 1 adds a variance of 1 to an average row.
        double unit = 1
                / Math.sqrt(Arrays.stream(columns.scales())
                        .map(scale -> scale * scale)
                        .sum());
        return new ScaledIdentity(columns.names().size(), unit);
    }

    private record ScaledIdentity(int size, double unit) implements TermCovariance {
        @Override
        public List<Parameter> parameters() {
            return List.of(Parameter.of("sd", Parameter.Role.SCALE, 1));
        }

        @Override
        public double[][] factor(double[] parameters) {
            return diagonal(unit * parameters[0]);
        }

        @Override
        public double[][] factorDerivative(double[] parameters, int parameter) {
            return diagonal(unit);
        }

        private double[][] diagonal(double value) {
            return MatrixUtils.createRealIdentityMatrix(size)
                    .scalarMultiply(value)
                    .getData();
        }
    }
}
