package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.fit.Warning;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Kernel;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * A stationary first-order autoregression over equally spaced occasions: covariance s^2 rho^|i - j|. With rho the sine
 * of an angle, a correlation of 1 or -1 is an interior point.
 */
public final class Autoregressive implements CovarianceStructure {
    @Override
    public String name() {
        return "ar1";
    }

    @Override
    public String description() {
        return "One variance, and correlation rho^lag; as in ar1(0 + factor(time)|g).";
    }

    @Override
    public boolean isOrdered() {
        return true;
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        Occasions.require(name(), columns);
        return new Factor(
                columns.names().size(),
                Occasions.unit(columns),
                Spacing.check(name(), columns).stream().toList());
    }

    @Override
    public Optional<Kernel> kernel(Kernel.Extent extent) {
        return Optional.of(new Powers(extent.nearest()));
    }

    /**
     * The correlation rho^lag.
     *
     * @param step the usual lag between neighbours that have data
     */
    private record Powers(double step) implements Kernel {
        @Override
        public List<Parameter> parameters() {
            return List.of(Parameter.of("asin(rho)", Parameter.Role.SHAPE, angle(0.4)));
        }

        @Override
        public double correlation(double[] parameters, double distance, double[] gradient) {
            double lag = Math.rint(distance);
            double rho = Math.sin(parameters[0]);
            double lower = lag <= 1 ? 1 : Math.pow(rho, lag - 1);
            gradient[0] = lag * lower * Math.cos(parameters[0]);
            return lag == 0 ? 1 : rho * lower;
        }

        @Override
        public boolean isMarkov() {
            return true;
        }

        @Override
        public List<double[]> otherStarts() {
            return DoubleStream.of(-0.9, -0.4, 0.8, 0.95, 0.995)
                    .mapToObj(correlation -> new double[] {angle(correlation)})
                    .toList();
        }

        @Override
        public Map<String, Double> report(double[] parameters) {
            return Map.of("rho", Math.sin(parameters[0]));
        }

        /** The parameter at which neighbours have about this correlation. */
        private double angle(double correlation) {
            return Math.copySign(Math.asin(Math.pow(Math.abs(correlation), 1 / step)), correlation);
        }
    }

    private record Factor(int size, double unit, List<Warning> warnings) implements TermCovariance {
        @Override
        public List<Parameter> parameters() {
            return List.of(
                    Parameter.of("sd", Parameter.Role.SCALE, 1), Parameter.of("asin(rho)", Parameter.Role.SHAPE, 0.4));
        }

        @Override
        public double[][] factor(double[] parameters) {
            return fill(parameters[0], parameters[1], false);
        }

        @Override
        public double[][] factorDerivative(double[] parameters, int parameter) {
            return fill(parameter == 0 ? 1 : parameters[0], parameters[1], parameter == 1);
        }

        @Override
        public Map<String, Double> report(double[] parameters, double multiple) {
            return Map.of("rho", Math.sin(parameters[1]));
        }

        /** Entry (i, j) is rho^(i - j), times the cosine for every innovation after the first. */
        private double[][] fill(double deviation, double angle, boolean differentiate) {
            double rho = Math.sin(angle);
            double cosine = Math.cos(angle);
            double[][] factor = new double[size][size];
            for (int j = 0; j < size; j++) {
                double value = j == 0 ? 1 : cosine;
                double slope = j == 0 ? 0 : -rho;
                for (int i = j; i < size; i++) {
                    factor[i][j] = unit * deviation * (differentiate ? slope : value);
                    slope = slope * rho + value * cosine;
                    value *= rho;
                }
            }
            return factor;
        }
    }
}
