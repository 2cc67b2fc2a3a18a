package dev.dusky.models;

import dev.dusky.spi.Model;
import java.util.Map;

/** The counts of {@link NegativeBinomial1Model} given that they are not zero. */
public final class TruncatedNegativeBinomial1Model extends TruncatedModel {
    public TruncatedNegativeBinomial1Model() {
        super(new NegativeBinomial1Model.Family());
    }

    @Override
    public String name() {
        return "truncated-negative-binomial-1";
    }

    @Override
    public String description() {
        return "Negative binomial counts of type 1 that cannot be zero.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("truncated_nbinom1", "log");
    }

    @Override
    public boolean tendsTo(Model simpler) {
        return simpler instanceof TruncatedPoissonModel;
    }
}
