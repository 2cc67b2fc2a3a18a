package dev.dusky.models;

import java.util.Map;

/** The counts of {@link GeneralizedPoissonModel} given that they are not zero. */
public final class TruncatedGeneralizedPoissonModel extends TruncatedModel {
    public TruncatedGeneralizedPoissonModel() {
        super(new GeneralizedPoissonModel.Family());
    }

    @Override
    public String name() {
        return "truncated-generalized-poisson";
    }

    @Override
    public String description() {
        return "Generalized Poisson counts that cannot be zero.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("truncated_genpois", "log");
    }
}
