package dev.dusky.models;

import dev.dusky.design.Response;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;

/** A family of counts whose link gives the mean. A weight multiplies a row's log-likelihood. */
abstract class CountModel implements Model {
    private final CountFamily family;

    CountModel(CountFamily family) {
        this.family = family;
    }

    final CountFamily family() {
        return family;
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.COUNTS);
    }

    @Override
    public final List<String> links() {
        return List.of("log", "sqrt", "identity");
    }

    @Override
    public final DoubleUnaryOperator inverseLink(String link) {
        return PositiveLink.named(link)::meanInRange;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        return new CountLikelihood(Counts.of(response, name(), link), family, false);
    }
}
