package dev.dusky.models;

import dev.dusky.fit.Warning;
import dev.dusky.spi.Model;
import java.util.List;
import java.util.Map;

/** Counts with mean m and variance m + m^2 / theta, given that they are not zero. */
public final class TruncatedNegativeBinomialModel extends TruncatedModel {
    /** As theta and the mean go to zero together, the counts tend to Fisher's logarithmic series. */
    private static final OwnParameter THETA = OwnParameter.diverging(
                    "theta",
                    new Warning(
                            "poisson-limit",
                            "The counts show no overdispersion: theta is infinite, and the fit is that of "
                                    + "Poisson counts."))
            .stoppingAt(
                    0.001,
                    new Warning(
                            "log-series-limit",
                            "The counts are as overdispersed as this family allows: theta is at its bound of "
                                    + "0.001, and they follow the logarithmic series. The intercept then tells "
                                    + "only the ratio of the mean to theta."));

    public TruncatedNegativeBinomialModel() {
        super(new Family());
    }

    @Override
    public String name() {
        return "truncated-negative-binomial";
    }

    @Override
    public String description() {
        return "Negative binomial counts that cannot be zero.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("truncated_nbinom2", "log");
    }

    @Override
    public boolean tendsTo(Model simpler) {
        return simpler instanceof TruncatedPoissonModel;
    }

    private record Family() implements CountFamily {
        @Override
        public List<OwnParameter> own() {
            return List.of(THETA);
        }

        @Override
        public double[] starts(double mean, double variance) {
            return new double[] {1 / Math.min(1, Math.max(0.2 / mean, (variance - mean) / (2 * mean * mean)))};
        }

        @Override
        public CountDistribution at(double logMean, Jet[] parameters) {
            Jet log = Jet.predictor(logMean);
            return new NegativeBinomial(log, parameters[0].squared().times(log.exp()));
        }
    }
}
