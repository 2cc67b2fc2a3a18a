package dev.dusky.laplace;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.SolverChoice;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.LikelihoodSource;
import dev.dusky.numerics.laplace.NormalFit;
import dev.dusky.numerics.mode.FixedPenalty;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.search.Maxima;
import dev.dusky.numerics.structured.FreedomMethod;
import dev.dusky.numerics.structured.StructuredFit;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Maximum likelihood by the Laplace approximation, which is exact for a linear normal model. */
public final class LaplaceEstimator implements Estimator {
    private static final Option<String> CHECK = Option.choice(
            "accuracy-check", "'on' warns where the approximation is poor; 'off' saves the time", "on", "off");

    @Override
    public String name() {
        return "laplace";
    }

    @Override
    public String description() {
        return "Maximum likelihood by the Laplace approximation; exact for Gaussian models.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(CHECK, FixedPenalty.OPTION, SolverChoice.OPTION, FreedomMethod.OPTION);
    }

    @Override
    public Optional<String> refusal(Design design) {
        return Optional.empty();
    }

    @Override
    public boolean supports(Feature feature) {
        return Estimator.super.supports(feature)
                || StructuredFit.supports(feature)
                || feature.equals(PredictorsLikelihood.RANDOM_TERMS);
    }

    @Override
    public int preference(Design design) {
        return 20;
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        OptionalDouble penalty = settings.get(FixedPenalty.OPTION);
        boolean wantsFreedom = FreedomMethod.of(design, settings, false).isAskedFor();
        if (ResidualModel.isNeeded(design) || (wantsFreedom && !NormalFit.applies(design))) {
            if (penalty.isPresent()) {
                throw new InputException(
                        Code.NOT_APPLICABLE, "A penalty cannot go with a residual structure, or with no residual.");
            }
            return StructuredFit.fit(name(), design, settings, false);
        }
        if (NormalFit.applies(design) && penalty.isEmpty()) {
            return NormalFit.fit(name(), design, settings, false);
        }
        Workspace workspace = new Workspace(design, settings, penalty);
        LaplaceFit fit = new LaplaceFit(workspace, null);
        Maxima<Optimum<LaplaceLikelihood.State>> maxima = fit.search(true);
        Optimum<LaplaceLikelihood.State> optimum = maxima.best().result();
        FitBuilder result = fit.report(name(), optimum)
                .capability(
                        LikelihoodSource.class, fit.source(maxima.all(), other -> new LaplaceLikelihood(other, null)));
        maxima.warning(fit.landscape::sketch).ifPresent(result::warning);
        maxima.artefactWarning(fit.landscape::sketch).ifPresent(result::warning);
        if (settings.get(CHECK).equals("on") && optimum.failure().isEmpty()) {
            LaplaceError.check(workspace, fit.layout, optimum).ifPresent(result::warning);
        }
        return result.build();
    }
}
