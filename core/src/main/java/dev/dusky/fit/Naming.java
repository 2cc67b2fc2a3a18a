package dev.dusky.fit;

import dev.dusky.design.Predictor;
import dev.dusky.design.Recipe;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.internal.fits.FixedKeys;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Parameter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Lists a model's numbers, and makes their names. This is the only place that does. */
record Naming(
        Recipe recipe,
        List<String> thresholds,
        List<String> coefficients,
        List<Term> terms,
        boolean hasDispersion,
        List<String> family,
        List<String> effects,
        List<String> method) {
    /** A random term, with the names of its coefficients and of what its structure reports. */
    record Term(String group, List<String> coefficients, List<String> reported) {}

    /** Sorted, because a map need not have the same order in another JVM. */
    static List<String> ofFamily(Likelihood likelihood) {
        return likelihood.report(starts(likelihood.parameters())).keySet().stream()
                .sorted()
                .toList();
    }

    static double[] starts(List<Parameter> parameters) {
        return parameters.stream().mapToDouble(Parameter::start).toArray();
    }

    /** The names in the place of the thresholds are the further predictors' coefficients, if the recipe has any. */
    List<ParameterName> names() {
        Map<String, ParameterName> names = new LinkedHashMap<>();
        List<ParameterKey> leading = FixedKeys.leading(recipe, thresholds.size());
        IntStream.range(0, leading.size())
                .forEach(j -> add(names, leading.get(j), "", thresholds.get(j), thresholds.get(j)));
        addAll(names, ParameterKey.Kind.COEFFICIENT, coefficients);
        for (int t = 0; t < terms.size(); t++) {
            Term term = terms.get(t);
            Predictor owner = FixedKeys.ownerOfTerm(recipe, t);
            String group = owner.qualify(term.group);
            for (int i = 0; i < term.coefficients.size(); i++) {
                for (int j = 0; j <= i; j++) {
                    String label = (i == j ? "" : term.coefficients.get(j) + ", ") + term.coefficients.get(i);
                    add(
                            names,
                            ParameterKey.covariance(t, i, j).in(owner),
                            group,
                            label,
                            group + (i == j ? " variance " : " covariance ") + label);
                }
            }
        }
        for (int t = 0; t < terms.size(); t++) {
            Term term = terms.get(t);
            Predictor owner = FixedKeys.ownerOfTerm(recipe, t);
            String group = owner.qualify(term.group);
            for (int j = 0; j < term.reported.size(); j++) {
                add(
                        names,
                        ParameterKey.structure(t, j).in(owner),
                        group,
                        term.reported.get(j),
                        group + " " + term.reported.get(j));
            }
        }
        addAll(names, ParameterKey.Kind.DISPERSION, hasDispersion ? List.of("dispersion") : List.of());
        ResidualRecipe.of(recipe)
                .ifPresent(residual -> residual.numbers().stream()
                        .filter(number -> number.key().kind() == ParameterKey.Kind.RESIDUAL)
                        .forEach(number -> add(
                                names,
                                number.key(),
                                residual.heading(number.arm()),
                                number.label(),
                                residual.heading(number.arm()) + " " + number.label())));
        addAll(names, ParameterKey.Kind.FAMILY, family);
        addAll(names, ParameterKey.Kind.EFFECTS, effects);
        addAll(names, ParameterKey.Kind.METHOD, method);
        return List.copyOf(names.values());
    }

    private static void addAll(Map<String, ParameterName> names, ParameterKey.Kind kind, List<String> labels) {
        for (int j = 0; j < labels.size(); j++) {
            add(names, ParameterKey.of(kind, j), "", labels.get(j), labels.get(j));
        }
    }

    private static void add(
            Map<String, ParameterName> names, ParameterKey key, String group, String label, String wanted) {
        String name = Names.unused(wanted, names.keySet());
        names.put(name, new ParameterName(key, group, label, name));
    }
}
