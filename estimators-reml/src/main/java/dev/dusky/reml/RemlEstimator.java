package dev.dusky.reml;

import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.fit.Fit;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.SolverChoice;
import dev.dusky.numerics.laplace.NormalFit;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.structured.FreedomMethod;
import dev.dusky.numerics.structured.StructuredFit;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Optional;

/** Patterson and Thompson's (1971) restricted maximum likelihood, and its Laplace approximation for other families. */
public final class RemlEstimator implements Estimator {
    @Override
    public String name() {
        return "reml";
    }

    @Override
    public String description() {
        return "Restricted maximum likelihood, with t intervals: for Gaussian models, and for few groups.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(SolverChoice.OPTION, FreedomMethod.OPTION);
    }

    @Override
    public boolean supports(Feature feature) {
        return Estimator.super.supports(feature)
                || StructuredFit.supports(feature)
                || feature.equals(PredictorsLikelihood.RANDOM_TERMS);
    }

    @Override
    public Optional<String> refusal(Design design) {
        return Optional.empty();
    }

    /** Other families take two fits of the effects for each parameter at every step. */
    @Override
    public boolean isSlow(Design design) {
        int coefficients = design.randomTerms().stream()
                .mapToInt(term -> term.columnNames().size())
                .sum();
        return !PredictorsLikelihood.isLinearNormal(design) && design.rowCount() * Math.pow(coefficients, 3) > 5e5;
    }

    @Override
    public int preference(Design design) {
        return PredictorsLikelihood.isLinearNormal(design) ? 30 : 0;
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        if (!PredictorsLikelihood.isLinearNormal(design)) {
            return new GeneralisedRemlFit(design, settings).fit(name(), FreedomMethod.of(design, settings, true));
        }
        return NormalFit.applies(design) && !ResidualModel.isNeeded(design)
                ? NormalFit.fit(name(), design, settings, true)
                : StructuredFit.fit(name(), design, settings, true);
    }
}
