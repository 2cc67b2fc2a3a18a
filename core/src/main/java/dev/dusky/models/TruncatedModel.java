package dev.dusky.models;

import dev.dusky.design.Response;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Settings;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** A family of counts that cannot be zero. As in glmmTMB, the link gives the mean before the zeros are cut off. */
abstract class TruncatedModel extends CountModel {
    TruncatedModel(CountFamily family) {
        super(family);
    }

    @Override
    public final Likelihood bind(Response response, String link, Settings settings) {
        Responses.refuseZeros(response, name(), Responses::isCount);
        return new CountLikelihood(Counts.of(response, name(), link), family(), true);
    }

    @Override
    public final Optional<DoubleUnaryOperator> responseMean(String link, Map<String, Double> reported) {
        CountLaw law = new CountLaw(
                new double[0], PositiveLink.named(link), family(), OwnParameter.at(family().own(), reported), true);
        return Optional.of(predictor -> law.mean(predictor).value());
    }
}
