package dev.dusky.mcml;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Feature;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.providers.BuiltInMethods;
import dev.dusky.internal.providers.MethodChoice;
import dev.dusky.internal.providers.Refusals;
import dev.dusky.numerics.mode.FixedPenalty;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.LoggerFactory;

/** Tries the installed methods that give the exact likelihood, the cheapest first, until one reaches it. */
public final class ExactEstimator implements MethodChoice {
    private static final List<String> INTEGRATING = BuiltInMethods.exactMethods();

    @Override
    public String name() {
        return "exact";
    }

    @Override
    public String description() {
        return "The cheapest of agq, qmc and mcml that reaches the exact estimates.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(FixedPenalty.OPTION);
    }

    @Override
    public boolean takes(EffectsDistribution distribution) {
        return Dusky.estimators().stream()
                .anyMatch(method -> INTEGRATING.contains(method.name()) && method.takes(distribution));
    }

    /** Whether any of its methods does is asked of the whole design. */
    @Override
    public boolean supports(Feature feature) {
        return true;
    }

    @Override
    public Optional<String> refusal(Design design) {
        if (!candidates(design).isEmpty()) {
            return Optional.empty();
        }
        return Optional.of("no installed method gives its exact likelihood, and of mcml, "
                + Refusals.of(new MonteCarloEstimator(), design).orElseThrow());
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        List<Estimator> candidates = candidates(design);
        for (Estimator method : candidates.subList(0, candidates.size() - 1)) {
            try {
                Fit fit = method.fit(design, settings);
                if (fit.converged()
                        && fit.warnings().stream()
                                .map(Warning::code)
                                .noneMatch(Set.of("quadrature-error", "monte-carlo-error")::contains)) {
                    return announced(fit);
                }
            } catch (InputException failure) {
                LoggerFactory.getLogger(ExactEstimator.class)
                        .debug("The method {} gave no fit: {}", method.name(), failure.getMessage());
            }
        }
        return announced(candidates.get(candidates.size() - 1).fit(design, settings));
    }

    private static Fit announced(Fit fit) {
        return fit.toBuilder()
                .note("The exact likelihood was asked for, and " + fit.method() + " was chosen to give it.")
                .build();
    }

    /** Those that apply, in order. One that would be slow is left out if mcml can take its place. */
    private static List<Estimator> candidates(Design design) {
        boolean needsNoIntegral = design.randomTerms().isEmpty()
                || (PredictorsLikelihood.isLinearNormal(design)
                        && design.effectsDistribution().kind() == EffectsDistribution.Kind.NORMAL);
        List<Estimator> installed = Dusky.estimators();
        List<Estimator> applicable = (needsNoIntegral ? List.of(BuiltInMethods.maximumLikelihood()) : INTEGRATING)
                .stream()
                        .flatMap(name -> installed.stream()
                                .filter(method -> method.name().equals(name)))
                        .filter(method -> Refusals.of(method, design).isEmpty())
                        .toList();
        boolean canSample = applicable.stream().anyMatch(MonteCarloEstimator.class::isInstance);
        // Quadrature for one effect in each row is cheaper than sampling at any size.
        boolean isScalar = design.randomTerms().stream()
                        .mapToInt(term -> term.columnNames().size())
                        .sum()
                == 1;
        return applicable.stream()
                .filter(method -> !canSample
                        || method instanceof MonteCarloEstimator
                        || !method.isSlow(design)
                        || (isScalar && method.name().equals(INTEGRATING.get(0))))
                .toList();
    }
}
