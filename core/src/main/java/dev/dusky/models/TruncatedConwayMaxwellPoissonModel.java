package dev.dusky.models;

import java.util.Map;

/** The counts of {@link ConwayMaxwellPoissonModel} given that they are not zero. */
public final class TruncatedConwayMaxwellPoissonModel extends TruncatedModel {
    public TruncatedConwayMaxwellPoissonModel() {
        super(new ConwayMaxwellPoissonModel.Family());
    }

    @Override
    public String name() {
        return "truncated-conway-maxwell-poisson";
    }

    @Override
    public String description() {
        return "Conway-Maxwell-Poisson counts that cannot be zero.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("truncated_compois", "log");
    }
}
