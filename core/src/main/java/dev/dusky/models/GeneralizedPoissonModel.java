package dev.dusky.models;

import dev.dusky.fit.Warning;
import java.util.List;
import java.util.Map;

/** Counts with mean m and variance phi m, on either side of the Poisson; see {@link GeneralizedPoisson}. */
public final class GeneralizedPoissonModel extends CountModel {
    public GeneralizedPoissonModel() {
        super(new Family());
    }

    @Override
    public String name() {
        return "generalized-poisson";
    }

    @Override
    public String description() {
        return "Overdispersed or underdispersed counts, with variance phi mean.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("genpois", "log");
    }

    record Family() implements CountFamily {
        @Override
        public List<OwnParameter> own() {
            return List.of(OwnParameter.positive("phi"));
        }

        @Override
        public double[] starts(double mean, double variance) {
            return new double[] {Math.max(1.2, variance / mean / 2)};
        }

        @Override
        public boolean isExponential() {
            return false;
        }

        @Override
        public CountDistribution at(double logMean, Jet[] parameters) {
            return new GeneralizedPoisson(Jet.predictor(logMean), parameters[0]);
        }

        @Override
        public List<Warning> warnings(double mean, double[] parameters, boolean truncated) {
            if (parameters[0] >= 0) {
                return List.of();
            }
            Jet[] own = {Jet.constant(parameters[0])};
            double logMean = truncated
                    ? Roots.ofIncreasing(x -> new ZeroTruncated(at(x, own)).mean(), mean, -10, Math.log(mean))
                    : Math.log(mean);
            return Math.abs(new GeneralizedPoisson(Jet.constant(logMean), own[0]).total() - 1) < 0.005
                    ? List.of()
                    : List.of(new Warning(
                            "improper-distribution",
                            "For counts so small and so underdispersed, the generalized Poisson probabilities do not "
                                    + "sum to 1, so the likelihood and the means are inexact. Those of the "
                                    + "Conway-Maxwell-Poisson family always do."));
        }
    }
}
