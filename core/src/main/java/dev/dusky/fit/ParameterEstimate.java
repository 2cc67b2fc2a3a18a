package dev.dusky.fit;

import dev.dusky.design.EffectsDistribution;
import dev.dusky.internal.designs.EstimatedEffects;
import dev.dusky.internal.fits.FixedKeys;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One number of a fit.
 *
 * @param standardError empty where the method gives none
 */
public record ParameterEstimate(ParameterName parameter, double estimate, OptionalDouble standardError) {
    public ParameterKey key() {
        return parameter.key();
    }

    /** Its whole name, which no other number of the fit has. */
    public String name() {
        return parameter.name();
    }

    static List<ParameterEstimate> of(Fit fit, List<String> familyNumbers) {
        List<String> fixed = fit.fixedEffects().stream().map(Estimate::name).toList();
        int thresholds = Math.max(0, fixed.size() - fit.recipe().fixedNames().size());
        List<String> effects = fit.effectsDistribution().parameters();
        Naming naming = new Naming(
                fit.recipe(),
                fixed.subList(0, thresholds),
                fixed.subList(thresholds, fixed.size()),
                fit.randomEffects().stream()
                        .map(term -> new Naming.Term(
                                term.group(),
                                term.terms(),
                                term.parameters().stream().map(Estimate::name).toList()))
                        .toList(),
                fit.dispersion().isPresent(),
                familyNumbers,
                effects,
                fit.parameters().keySet().stream()
                        .filter(name -> !familyNumbers.contains(name) && !effects.contains(name))
                        .toList());
        return naming.names().stream()
                .flatMap(name -> find(fit, name, thresholds).stream())
                .toList();
    }

    /** A method may leave out a number of the family or of the effects. */
    private static Optional<ParameterEstimate> find(Fit fit, ParameterName name, int thresholds) {
        ParameterKey key = name.key();
        Optional<Estimate> found = switch (key.kind()) {
            case THRESHOLD -> Optional.of(fit.fixedEffects().get(key.index()));
            case COEFFICIENT ->
                Optional.of(fit.fixedEffects()
                        .get(
                                key.predictor() == 0
                                        ? thresholds + key.index()
                                        : FixedKeys.leading(fit.recipe(), thresholds)
                                                .indexOf(key)));
            case COVARIANCE ->
                Optional.of(fit.randomEffects().get(key.term()).entry(name.label(), key.index(), key.otherIndex()));
            case STRUCTURE ->
                Optional.of(fit.randomEffects().get(key.term()).parameters().get(key.index()));
            case DISPERSION ->
                Optional.of(new Estimate(name.label(), fit.dispersion().orElseThrow(), fit.dispersionStandardError()));
            case RESIDUAL ->
                fit.capability(ResidualCovariance.class)
                        .map(residual -> residual.parameters().get(key.index()));
            case FAMILY, EFFECTS, METHOD ->
                Optional.ofNullable(fit.parameters().get(name.label()))
                        .map(value -> new Estimate(
                                name.label(),
                                value,
                                key.kind() == ParameterKey.Kind.EFFECTS
                                        ? effectsError(fit, key, value)
                                        : OptionalDouble.empty()));
        };
        return found.map(estimate -> new ParameterEstimate(name, estimate.estimate(), estimate.standardError()));
    }

    /** By the delta method: the degrees of freedom are the raw number to the power -2, and a separation is itself. */
    private static OptionalDouble effectsError(Fit fit, ParameterKey key, double value) {
        RawParameters raw = fit.rawParameters().orElse(null);
        int place = raw == null ? -1 : raw.keys().indexOf(key);
        if (raw == null || place < 0 || !Double.isFinite(value)) {
            return OptionalDouble.empty();
        }
        double slope =
                EstimatedEffects.owner(fit.effectsDistribution(), key.index()).kind() == EffectsDistribution.Kind.T
                        ? 2 * Math.pow(value, 1.5)
                        : 1;
        return raw.covariance().stream()
                .mapToDouble(covariance -> slope * Math.sqrt(covariance[place][place]))
                .filter(error -> error > 0)
                .findFirst();
    }
}
