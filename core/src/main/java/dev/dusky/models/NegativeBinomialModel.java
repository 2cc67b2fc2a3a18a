package dev.dusky.models;

import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Model;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.ParameterDerivatives;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * Counts with mean m and variance m + m^2 / theta. The parameter is the signed root of alpha = 1 / theta, so that the
 * Poisson limit is an ordinary point.
 */
public final class NegativeBinomialModel implements Model {
    @Override
    public String name() {
        return "negative-binomial";
    }

    @Override
    public String description() {
        return "Overdispersed counts, with variance mean + mean^2 / theta.";
    }

    @Override
    public boolean tendsTo(Model simpler) {
        return simpler instanceof PoissonModel;
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("nbinom2", "log", "negative.binomial", "log");
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.COUNTS);
    }

    @Override
    public List<String> links() {
        return List.of("log", "sqrt", "identity");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return PositiveLink.named(link)::meanInRange;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        return new Overdispersed(Counts.of(response, name(), link));
    }

    private record Overdispersed(Counts data) implements IndependentLikelihood {
        @Override
        public List<Parameter> parameters() {
            double mean = Vectors.mean(data.values());
            double alpha = (Vectors.variance(data.values()) - mean) / (2 * mean * mean);
            return List.of(Parameter.of(
                    "1 / sqrt(theta)", Parameter.Role.SCALE, Math.sqrt(Math.min(1, Math.max(0.2 / mean, alpha)))));
        }

        @Override
        public double observed(int row) {
            return data.values()[row];
        }

        @Override
        public double startingPredictor(int row) {
            return data.startingPredictor(row);
        }

        @Override
        public double predictorScale() {
            return data.predictorScale();
        }

        @Override
        public Map<String, Double> report(double[] parameters) {
            return Map.of("theta", 1 / (parameters[0] * parameters[0]));
        }

        @Override
        public OptionalDouble fromReport(int parameter, Map<String, Double> reported) {
            return OptionalDouble.of(1 / Math.sqrt(reported.getOrDefault("theta", Double.NaN)));
        }

        @Override
        public List<Warning> warnings(double[] parameters) {
            return parameters[0] != 0
                    ? List.of()
                    : List.of(new Warning(
                            "poisson-limit",
                            "The counts show no overdispersion: theta is infinite, and the fit "
                                    + "is that of the Poisson family."));
        }

        @Override
        public Density given(double[] parameters) {
            return new Rows(data, parameters[0]);
        }
    }

    /**
     * The log-density is the saturated Poisson one, plus an excess that depends on the count and alpha alone, plus
     * y log(m / y) - (m - y) f(z), where f(z) = log(1 + z) / z and z = alpha (m - y) / (1 + alpha y).
     */
    private static final class Rows implements MeanVarianceDensity {
        /** The excess is remembered up to this count, and beyond it Stirling's series is short. */
        private static final int TABLE = 48;

        private final Counts data;
        private final double root;
        private final double alpha;

        /** With their slopes in alpha. The entry after the last count holds the part that all larger ones share. */
        private final Memo excesses;

        Rows(Counts data, double root) {
            this.data = data;
            this.root = root;
            alpha = root * root;
            Jet shifted = Jet.parameter(alpha);
            excesses = new Memo(
                    TABLE + 2,
                    y -> y > TABLE ? Series.stirlingRemainder(shifted).times(-1) : NegativeBinomial.excess(y, shifted));
        }

        @Override
        public double evaluate(int row, double predictor, Derivatives derivatives) {
            double logMean = data.link().logMean(predictor);
            if (Double.isNaN(logMean)) {
                return Double.NEGATIVE_INFINITY;
            }
            double y = data.values()[row];
            double mean = Math.exp(logMean);
            double weight = data.weights()[row];
            double inflation = 1 + alpha * mean;
            double curvature = weight * mean * (1 + alpha * y) / (inflation * inflation);
            data.link()
                    .chain(
                            predictor,
                            weight * (y - mean) / inflation,
                            curvature,
                            curvature * (2 - inflation) / inflation,
                            derivatives);
            double gap = (mean - y) / (1 + alpha * y);
            double f = f(alpha * gap, inflation / (1 + alpha * y));
            double logRatio = logMean - data.logValues()[row];
            if (y <= TABLE) {
                return weight * (data.saturated()[row] + excesses.get((int) y).value() + y * logRatio - (mean - y) * f);
            }
            // At a huge count the last two terms cancel, so y log(1 + z) is moved from one to the other.
            double share = (mean - y) / (y * inflation);
            double log = share > -0.5 ? Math.log1p(share) : logRatio - alpha * gap * f;
            return weight * (data.saturated()[row] + excesses.get(TABLE + 1).value() + stirling(y) + y * log - gap * f);
        }

        @Override
        public void differentiate(int row, double predictor, ParameterDerivatives derivatives) {
            double y = data.values()[row];
            double mean = mean(predictor);
            double chain = 2 * root * data.weights()[row];
            double inflation = 1 + alpha * mean;
            double gap = (mean - y) / (1 + alpha * y);
            double excess = y <= TABLE
                    ? excesses.get((int) y).valueShift()
                    : excesses.get(TABLE + 1).valueShift() + stirlingSlope(y);
            Derivatives inPredictor = new Derivatives();
            data.link()
                    .chain(
                            predictor,
                            chain * mean * (mean - y) / (inflation * inflation),
                            chain * mean * (y - 2 * mean - alpha * y * mean) / (inflation * inflation * inflation),
                            0,
                            inPredictor);
            derivatives.first(
                    0,
                    chain * (excess - gap * gap * fSlope(alpha * gap, inflation / (1 + alpha * y))),
                    inPredictor.score(),
                    inPredictor.curvature());
        }

        @Override
        public double expectedCurvature(int row, double predictor) {
            return data.poissonCurvature(row, predictor) / (1 + alpha * mean(predictor));
        }

        @Override
        public double mean(double predictor) {
            return data.link().mean(predictor);
        }

        @Override
        public double meanSlope(double predictor) {
            return data.link().meanSlope(predictor);
        }

        @Override
        public double response(int row) {
            return data.values()[row];
        }

        @Override
        public double variance(int row, double mean) {
            return mean * (1 + alpha * mean) / data.weights()[row];
        }

        @Override
        public double simulate(int row, double predictor, RandomGenerator random) {
            return Sampling.poisson(
                    mean(predictor) * (alpha == 0 ? 1 : alpha * Sampling.gamma(1 / alpha, random)), random);
        }

        private double stirling(double y) {
            return Special.stirlingRemainder(alpha / (1 + alpha * y)) - Math.log1p(alpha * y) / 2;
        }

        private double stirlingSlope(double y) {
            double inflation = 1 + alpha * y;
            double square = Math.pow(alpha / inflation, 2);
            return (1.0 / 12 - square * (1.0 / 120 - square / 252)) / (inflation * inflation) - y / inflation / 2;
        }

        /** The caller gives 1 + z too, which it can form without cancellation. */
        private static double f(double z, double onePlusZ) {
            return Math.abs(z) < 1e-3
                    ? 1 - z * (0.5 - z * (1.0 / 3 - z * (0.25 - z / 5)))
                    : (Math.abs(z) < 0.1 ? Math.log1p(z) : Math.log(onePlusZ)) / z;
        }

        private static double fSlope(double z, double onePlusZ) {
            return Math.abs(z) < 1e-3
                    ? -0.5 + z * (2.0 / 3 - z * (0.75 - z * (0.8 - z * 5 / 6)))
                    : (1 / onePlusZ - f(z, onePlusZ)) / z;
        }
    }
}
