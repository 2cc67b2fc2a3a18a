package dev.dusky.models;

import java.util.List;
import java.util.Map;

/** Poisson counts given that they are not zero. */
public final class TruncatedPoissonModel extends TruncatedModel {
    public TruncatedPoissonModel() {
        super(new Family());
    }

    @Override
    public String name() {
        return "truncated-poisson";
    }

    @Override
    public String description() {
        return "Poisson counts that cannot be zero.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("truncated_poisson", "log");
    }

    private record Family() implements CountFamily {
        @Override
        public List<OwnParameter> own() {
            return List.of();
        }

        @Override
        public double[] starts(double mean, double variance) {
            return new double[0];
        }

        @Override
        public CountDistribution at(double logMean, Jet[] parameters) {
            return new NegativeBinomial(Jet.predictor(logMean), Jet.ZERO);
        }
    }
}
