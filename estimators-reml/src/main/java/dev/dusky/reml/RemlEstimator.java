package dev.dusky.reml;

import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Fit;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.SolverChoice;
import dev.dusky.numerics.laplace.NormalFit;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.structured.FreedomMethod;
import dev.dusky.numerics.structured.StructuredFit;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Model;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Optional;

/** Patterson and Thompson's (1971) restricted maximum likelihood, for linear normal models. */
public final class RemlEstimator implements Estimator {
    @Override
    public String name() {
        return "reml";
    }

    @Override
    public String description() {
        return "Restricted maximum likelihood for Gaussian models.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(SolverChoice.OPTION, FreedomMethod.OPTION);
    }

    @Override
    public boolean supports(Feature feature) {
        return Estimator.super.supports(feature) || StructuredFit.supports(feature);
    }

    @Override
    public Optional<String> refusal(Design design) {
        if (PredictorsLikelihood.isLinearNormal(design)) {
            return Optional.empty();
        }
        if (design.recipe().predictors().containsKey(Predictor.ZERO_INFLATION)) {
            return Optional.of("it cannot fit zero inflation");
        }
        return Optional.of(
                design.model().traits().contains(Model.Trait.RESIDUAL_VARIANCE)
                                && !design.link().equals("identity")
                        ? "it needs a Gaussian response with the identity link, and this one has the " + design.link()
                                + " link"
                        : "it needs a Gaussian response, and this one is "
                                + design.model().name());
    }

    @Override
    public int preference(Design design) {
        return 30;
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        return NormalFit.applies(design) && !ResidualModel.isNeeded(design)
                ? NormalFit.fit(name(), design, settings, true)
                : StructuredFit.fit(name(), design, settings, true);
    }
}
