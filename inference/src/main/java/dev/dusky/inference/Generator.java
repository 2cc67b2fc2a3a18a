package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.ParameterName;
import dev.dusky.formula.Untabulated;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.fits.ConditionalEffects;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.results.FamilyParameters;
import dev.dusky.numerics.results.FittedResiduals;
import dev.dusky.spi.IndependentLikelihood;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * All that a simulation needs. It can be sent to another JVM.
 *
 * @param design with one row for each observation
 * @param values one for each of {@link #parameters}
 * @param family the family's raw parameters if they are known; see {@link FamilyParameters#known}
 * @param residual the same of a residual structure
 */
record Generator(Design design, ParameterValues values, double[] family, double[] residual) implements Serializable {

    /**
     * The numbers that decide a design's distribution. A structure's own follow from its covariance; a kernel's do not.
     */
    static List<ParameterName> parameters(Design design) {
        return ParameterName.of(design).stream()
                .filter(name -> name.key().kind() != ParameterKey.Kind.STRUCTURE
                        || KernelCovariance.of(
                                        design.randomTerms().get(name.key().term()))
                                .isPresent())
                .toList();
    }

    static Generator of(Design design, ParameterValues values, double[] family) {
        if (!(design.likelihood() instanceof IndependentLikelihood)) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "The " + design.model().name()
                            + " family has only a partial likelihood, so it cannot be simulated.");
        }
        List<String> missing = unset(design, values.keys());
        if (!missing.isEmpty()) {
            throw new InputException(
                    Code.SETTING,
                    "These parameters have no value: "
                            + missing.stream().map(name -> "'" + name + "'").collect(Collectors.joining(", ")) + ".");
        }
        Map<ParameterKey, Double> all = new LinkedHashMap<>();
        parameters(design)
                .forEach(name -> all.put(name.key(), values.find(name.key()).orElse(0)));
        return new Generator(Untabulated.of(design), new ParameterValues(all), family, new double[0]);
    }

    static Generator from(Fit fit) {
        Design design = Targets.design(fit, "simulation");
        Map<ParameterKey, Double> changed = new HashMap<>();
        if (fit.scale() != EffectScale.CONDITIONAL_LINK) {
            List<Double> coefficients = fit.capability(ConditionalEffects.class)
                    .orElseThrow(() -> new InputException(
                            Code.NOT_APPLICABLE,
                            "The method " + fit.method()
                                    + " models only means and covariances, which do not say how to simulate."))
                    .coefficients();
            IntStream.range(0, coefficients.size())
                    .forEach(j -> changed.put(ParameterKey.coefficient(j), coefficients.get(j)));
        }
        if (FamilyParameters.keys(design.likelihood()).contains(ParameterKey.dispersion())) {
            changed.put(ParameterKey.dispersion(), fit.dispersion().orElse(1));
        } else if (fit.dispersion().isPresent()) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "A quasi-likelihood with an estimated dispersion has no distribution to simulate.");
        }

        // A fit reports no range for a kernel that has no variance.
        parameters(design).stream()
                .map(ParameterName::key)
                .filter(key -> key.kind() == ParameterKey.Kind.STRUCTURE
                        && fit.estimate(key).isEmpty())
                .forEach(key -> changed.put(key, Double.NaN));
        Generator checked = of(design, ParameterValues.of(fit).with(changed), FamilyParameters.known(fit));
        return new Generator(checked.design, checked.values, checked.family, FittedResiduals.known(fit));
    }

    /** Finds the parameters that a user has named. */
    static Map<ParameterKey, Double> resolve(Design design, Map<String, Double> given) {
        Map<String, ParameterKey> known = new LinkedHashMap<>();
        parameters(design).forEach(name -> known.put(name.name(), name.key()));
        Map<ParameterKey, Double> values = new LinkedHashMap<>();
        given.forEach((name, value) -> {
            if (!known.containsKey(name)) {
                throw new InputException(Code.SETTING, Names.unknown("parameter", name, known.keySet()));
            }
            if (Double.isNaN(value)) {
                throw new InputException(Code.SETTING, "The value of '" + name + "' is not a number.");
            }
            values.put(known.get(name), value);
        });
        return values;
    }

    /**
     * The names of the parameters that need a value and have none. A covariance between two coefficients needs none.
     */
    static List<String> unset(Design design, Set<ParameterKey> given) {
        return parameters(design).stream()
                .filter(name -> !given.contains(name.key()))
                .filter(name -> name.key().kind() != ParameterKey.Kind.COVARIANCE
                        || name.key().isVariance())
                .map(ParameterName::name)
                .toList();
    }

    /** This one with some values changed. */
    Generator with(Map<ParameterKey, Double> changed) {
        boolean sameFamily = changed.keySet().stream().noneMatch(key -> key.kind() == ParameterKey.Kind.FAMILY);
        return new Generator(design, values.with(changed), sameFamily ? family : new double[0], residual);
    }
}
