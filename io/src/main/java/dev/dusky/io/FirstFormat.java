package dev.dusky.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.dusky.fit.ParameterKey;
import dev.dusky.internal.text.ThresholdNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Brings a fit of format version 1 to version 2. That format told what a number is by its name alone, so this reads
 * the names as version 0.1.0 wrote them. It kept no raw parameters, and none are made up.
 */
final class FirstFormat {
    /** What Dusky's own methods and the effects' distributions put among the parameters. */
    private static final Set<String> NOT_OF_A_FAMILY = Set.of(
            "blocks",
            "degreesOfFreedom",
            "effectiveSize",
            "logLikelihoodError",
            "penalty",
            "points",
            "positiveDefiniteLimit",
            "residualDispersion",
            "residualLogLikelihood",
            "ridge",
            "separation",
            "splitRHat",
            "workingDeviance");

    private static final Set<String> OF_BUILT_IN_FAMILIES = Set.of("precision", "theta");

    /** The methods that could fit a third party's family. Another method's numbers cannot be told from the family's. */
    private static final Set<String> METHODS =
            Set.of("agq", "blup", "gibbs", "laplace", "pql-ml", "pql-reml", "qmc", "reml");

    /** The families of that version. No plugin could share one of their names. */
    private static final Set<String> FAMILIES =
            Set.of("beta", "binomial", "cox", "gamma", "gaussian", "negative-binomial", "ordinal", "poisson");

    private FirstFormat() {}

    static JsonNode migrate(JsonNode old) {
        if (!(old.deepCopy() instanceof ObjectNode fit)) {
            throw new IllegalArgumentException("it holds no fit.");
        }
        List<String> fixed = fit.required("fixedEffects")
                .valueStream()
                .map(effect -> effect.required("name").asText())
                .toList();
        int thresholds =
                fixed.size() - fit.required("learned").required("fixedNames").size();
        fit.set("categories", FitEncoder.texts(ThresholdNames.categories(fixed.subList(0, thresholds))));
        fit.put("pluginFamily", !FAMILIES.contains(fit.required("family").asText()));
        String method = fit.required("method").asText();
        List<String> family = fit.required("parameters")
                .propertyStream()
                .map(Map.Entry::getKey)
                .filter(name -> METHODS.contains(method)
                        ? !NOT_OF_A_FAMILY.contains(name)
                        : OF_BUILT_IN_FAMILIES.contains(name))
                .toList();
        fit.set("familyParameters", FitEncoder.texts(family.stream().sorted().toList()));
        if (method.equals("gibbs") && fit.required("tables").has("draws")) {
            ArrayNode keys =
                    fit.putObject("posteriorDraws").put("tableName", "draws").putArray("keys");
            drawnKeys(fit, thresholds, family).forEach(key -> keys.add(FitEncoder.key(key)));
        }
        return fit;
    }

    /** In the order of the columns of the draws. */
    private static List<ParameterKey> drawnKeys(JsonNode fit, int thresholds, List<String> family) {
        List<ParameterKey> keys = new ArrayList<>();
        for (int j = 0; j < fit.required("fixedEffects").size(); j++) {
            keys.add(
                    j < thresholds
                            ? ParameterKey.of(ParameterKey.Kind.THRESHOLD, j)
                            : ParameterKey.coefficient(j - thresholds));
        }
        JsonNode terms = fit.required("randomEffects");
        for (int t = 0; t < terms.size(); t++) {
            for (int i = 0; i < terms.get(t).required("terms").size(); i++) {
                for (int j = 0; j <= i; j++) {
                    keys.add(ParameterKey.covariance(t, i, j));
                }
            }
        }
        for (int t = 0; t < terms.size(); t++) {
            for (int j = 0; j < terms.get(t).required("parameters").size(); j++) {
                keys.add(ParameterKey.structure(t, j));
            }
        }
        List<String> sorted = family.stream().sorted().toList();
        family.forEach(name -> keys.add(ParameterKey.of(ParameterKey.Kind.FAMILY, sorted.indexOf(name))));
        // A predictor of that name hid the dispersion from the fit, but not from the draws.
        if (fit.required("tables").required("draws").size() > keys.size() + 2) {
            keys.add(ParameterKey.dispersion());
        }
        return keys;
    }
}
