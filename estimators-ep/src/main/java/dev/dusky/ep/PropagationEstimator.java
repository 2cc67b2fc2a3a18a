package dev.dusky.ep;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.Warning;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.SolverChoice;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LikelihoodSource;
import dev.dusky.numerics.mode.FixedPenalty;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.propagation.PropagatedLikelihood;
import dev.dusky.numerics.propagation.Propagation;
import dev.dusky.numerics.search.Maxima;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Optional;

/** Maximum likelihood by expectation propagation, from the maxima of the Laplace approximation. */
public final class PropagationEstimator implements Estimator {
    @Override
    public String name() {
        return "ep";
    }

    @Override
    public String description() {
        return "Expectation propagation: near the exact likelihood, for designs of any size.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(FixedPenalty.OPTION, SolverChoice.OPTION);
    }

    @Override
    public boolean supports(Feature feature) {
        return Estimator.super.supports(feature)
                || feature.equals(PredictorsLikelihood.FIXED_TERMS)
                || feature.equals(KernelCovariance.FEATURE);
    }

    @Override
    public Optional<String> refusal(Design design) {
        return LaplaceFit.refusalToRefine(design);
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        Workspace workspace = new Workspace(design, settings, settings.get(FixedPenalty.OPTION));
        LaplaceFit laplace = new LaplaceFit(workspace, null);
        Maxima<Propagation> maxima = Propagation.search(workspace, laplace, laplace.search(false))
                .orElseThrow(() -> new InputException(
                        Code.NOT_ESTIMABLE,
                        "Expectation propagation has no fixed point here, as when rows' log-densities"
                                + " curve upwards more than the effects' own curves down. Use the method exact."));
        Propagation best = maxima.best().result().observed();
        FitBuilder fit = laplace.report(name(), best.optimum())
                .capability(
                        LikelihoodSource.class,
                        laplace.source(
                                maxima.all().stream().map(Propagation::optimum).toList(),
                                other -> new PropagatedLikelihood(other, false)));
        maxima.warning(summit -> laplace.landscape.sketch(summit.optimum())).ifPresent(fit::warning);
        best.distanceFromExact(workspace)
                .ifPresent(finding -> fit.warning(new Warning(
                        "ep-inaccurate",
                        "Expectation propagation is not exact enough here: " + finding + ". Use the method exact.")));
        return fit.build();
    }
}
