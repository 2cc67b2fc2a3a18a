package dev.dusky.models;

import dev.dusky.fit.Warning;
import dev.dusky.spi.Model;
import java.util.List;
import java.util.Map;

/** The negative binomial of type 1, with mean m and variance m (1 + phi) (Hardin and Hilbe 2007). */
public final class NegativeBinomial1Model extends CountModel {
    public NegativeBinomial1Model() {
        super(new Family());
    }

    @Override
    public String name() {
        return "negative-binomial-1";
    }

    @Override
    public String description() {
        return "Overdispersed counts, with variance mean (1 + phi).";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("nbinom1", "log");
    }

    @Override
    public boolean tendsTo(Model simpler) {
        return simpler instanceof PoissonModel;
    }

    record Family() implements CountFamily {
        @Override
        public List<OwnParameter> own() {
            return List.of(OwnParameter.vanishing(
                    "phi",
                    new Warning(
                            "poisson-limit",
                            "The counts show no overdispersion: phi is zero, and the fit is that of Poisson counts.")));
        }

        @Override
        public double[] starts(double mean, double variance) {
            return new double[] {Math.max(0.2, (variance / mean - 1) / 2)};
        }

        @Override
        public boolean isExponential() {
            return false;
        }

        @Override
        public CountDistribution at(double logMean, Jet[] parameters) {
            return new NegativeBinomial(Jet.predictor(logMean), parameters[0].squared());
        }
    }
}
