package dev.dusky.models;

import dev.dusky.fit.Warning;
import java.util.List;
import java.util.Map;

/** {@link ConwayMaxwellPoisson} counts by their mean, with phi = 1 / nu. The variance is roughly phi times the mean. */
public final class ConwayMaxwellPoissonModel extends CountModel {
    public ConwayMaxwellPoissonModel() {
        super(new Family());
    }

    @Override
    public String name() {
        return "conway-maxwell-poisson";
    }

    @Override
    public String description() {
        return "Underdispersed or overdispersed counts, with variance near phi mean.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("compois", "log");
    }

    record Family() implements CountFamily {
        @Override
        public List<OwnParameter> own() {
            return List.of(OwnParameter.diverging(
                    "phi",
                    new Warning(
                            "geometric-limit",
                            "The counts are as overdispersed as this family allows: phi is infinite, and the fit "
                                    + "is that of geometric counts. A negative binomial family allows more.")));
        }

        @Override
        public double[] starts(double mean, double variance) {
            return new double[] {Math.max(1.2, variance / mean / 2)};
        }

        @Override
        public CountDistribution at(double logMean, Jet[] parameters) {
            return new ConwayMaxwellPoisson(logMean, parameters[0].squared());
        }

        @Override
        public List<Warning> warnings(double mean, double[] parameters, boolean truncated) {
            // The logarithm of p(k) p(k + 2) / p(k + 1)^2, which is tiny where only two counts have any probability.
            double bend = -parameters[0] * parameters[0] * Math.log1p(1 / (Math.floor(mean) + 1));
            return bend > Math.log(1e-6)
                    ? List.of()
                    : List.of(new Warning(
                            "underdispersion-limit",
                            "The counts vary as little as whole numbers can: phi is as good as zero, and its value "
                                    + "means nothing."));
        }
    }
}
