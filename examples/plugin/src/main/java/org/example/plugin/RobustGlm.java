package org.example.plugin;

import dev.dusky.design.Design;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Option;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Optional;

/** An ordinary GLM whose standard errors are clustered by the formula's grouping factors. */
public final class RobustGlm implements Estimator {
    private static final Option<Integer> STEPS =
            Option.integer("scoring-steps", "The most steps of Fisher scoring.", 50, 1, 10_000);

    @Override
    public String name() {
        return "glm-robust";
    }

    @Override
    public String description() {
        return "An ordinary GLM, with errors that are robust to correlation within the groups.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(STEPS);
    }

    /** Never the default while a mixed-model method applies. */
    @Override
    public int preference(Design design) {
        return -100;
    }

    @Override
    public Optional<String> refusal(Design design) {
        if (design.randomTerms().isEmpty() || design.fixedNames().isEmpty()) {
            return Optional.of("it needs a fixed effect, and a random term to name the clusters");
        }
        return density(design).isPresent()
                ? Optional.empty()
                : Optional.of("it needs a family whose variance follows from its mean");
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        MeanVarianceDensity density = density(design).orElseThrow();
        Scoring state = Scoring.start(design, density).next();
        int steps = 1;
        for (int most = settings.get(STEPS); !state.isConverged() && steps < most; steps++) {
            state = state.next();
        }
        FitBuilder fit = Fit.builder(name(), design, settings)
                .scale(EffectScale.MARGINAL_LINK)
                .iterations(steps)
                .counts(
                        design.rowCount(),
                        design.droppedRows(),
                        design.fixedNames().size())
                .fixedEffects(
                        design.fixedNames(),
                        state.coefficients(),
                        Sandwich.covariance(state.inverseInformation(), state.scores(), design.randomTerms()));
        return (state.isConverged() ? fit : fit.notConverged("it reached the limit of scoring-steps")).build();
    }

    /** A dispersion cancels from the estimates and from the sandwich, so its starting value serves. */
    private static Optional<MeanVarianceDensity> density(Design design) {
        List<Parameter> parameters = design.likelihood().parameters();
        if (design.likelihood() instanceof IndependentLikelihood rows
                && parameters.stream().allMatch(parameter -> parameter.role() == Parameter.Role.DISPERSION)
                && rows.given(parameters.stream().mapToDouble(Parameter::start).toArray())
                        instanceof MeanVarianceDensity density) {
            return Optional.of(density);
        }
        return Optional.empty();
    }
}
