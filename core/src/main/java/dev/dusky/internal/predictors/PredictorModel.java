package dev.dusky.internal.predictors;

import dev.dusky.design.Predictor;
import dev.dusky.design.Recipe;
import dev.dusky.design.Response;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * Stands for the family in the recipe of a further predictor, which has a link but no response.
 *
 * @param modelled the name of the family's number that a dispersion formula models; otherwise empty
 */
public record PredictorModel(Predictor predictor, String modelled) implements Model {
    /** The family's mean at a predictor if that is not the inverse link, with any modelled number at a value. */
    public static Optional<DoubleUnaryOperator> responseMean(
            Recipe recipe, Map<String, Double> reported, double dispersion) {
        Map<String, Double> all = new HashMap<>(reported);
        Recipe formula = recipe.predictors().get(Predictor.DISPERSION);
        if (formula != null) {
            all.put(((PredictorModel) formula.model()).modelled, dispersion);
        }
        return recipe.model().responseMean(recipe.link(), all);
    }

    @Override
    public String name() {
        return predictor.label();
    }

    @Override
    public String description() {
        return predictor == Predictor.ZERO_INFLATION
                ? "logit of a structural zero"
                : "log of " + (modelled.equals(name()) ? "the dispersion" : modelled);
    }

    @Override
    public List<String> links() {
        return List.of(predictor == Predictor.ZERO_INFLATION ? "logit" : "log");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return predictor == Predictor.ZERO_INFLATION ? PredictorsDensity::logistic : Math::exp;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        throw new IllegalStateException("A further predictor has no likelihood of its own.");
    }
}
