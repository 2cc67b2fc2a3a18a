package dev.dusky.formula;

import dev.dusky.design.Predictor;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The mean's formula, those of any further predictors in their order, and any residual structure.
 *
 * @param noResidual whether the dispersion was given as {@code ~ 0}
 */
public record ModelFormulas(
        Formula mean, Map<Predictor, Formula> further, Optional<ResidualFormula> residual, boolean noResidual)
        implements Serializable {
    static ModelFormulas of(Formula mean) {
        return new ModelFormulas(mean, Map.of(), Optional.empty(), false);
    }

    public ModelFormulas withResidual(String text) {
        return new ModelFormulas(mean, further, Optional.of(ResidualFormula.parse(text)), noResidual);
    }
    /** As in glmmTMB, a zero inflation of {@code ~ 0} is none. */
    public ModelFormulas with(Predictor predictor, String text) {
        Formula formula = Formula.parseOneSided(text);
        if (!formula.strata.isEmpty()) {
            throw formula.source.error(
                    formula.strata.get(0).position(), "A " + predictor.label() + " formula has no strata.");
        }

        Map<Predictor, Formula> more = new TreeMap<>(further);
        more.put(predictor, formula);
        more.values().removeIf(Formula::isEmpty);
        return new ModelFormulas(
                mean,
                Collections.unmodifiableMap(more),
                residual,
                predictor == Predictor.DISPERSION ? formula.isEmpty() : noResidual);
    }

    /** The names of all the random terms' groups. */
    public List<String> groups() {
        return all().flatMap(formula -> formula.groups().stream()).distinct().toList();
    }

    /** Those of a table's columns that any formula uses, in the table's order. */
    public List<String> columnsAmong(List<String> available) {
        Set<String> used = withoutDots(available)
                .all()
                .flatMap(formula -> formula.columnsAmong(available).stream())
                .collect(Collectors.toSet());
        List<String> ofResidual = residual.map(ResidualFormula::names).orElse(List.of());
        return available.stream()
                .filter(name -> used.contains(name) || ofResidual.contains(name))
                .toList();
    }

    ModelFormulas withoutDots(List<String> columns) {
        Formula expanded = mean.withoutDots(columns);
        Map<Predictor, Formula> following = new TreeMap<>(further);
        following.replaceAll((predictor, formula) -> formula.following(expanded));
        return new ModelFormulas(expanded, following, residual, noResidual);
    }

    private Stream<Formula> all() {
        return Stream.concat(Stream.of(mean), further.values().stream());
    }

    private Object writeReplace() {
        Map<Predictor, String> texts = new TreeMap<>();
        further.forEach((predictor, formula) -> texts.put(predictor, formula.toString()));
        if (noResidual) {
            texts.put(Predictor.DISPERSION, "~ 0");
        }
        return new Portable(
                mean.toString(), texts, residual.map(ResidualFormula::toString).orElse(""));
    }

    private record Portable(String mean, Map<Predictor, String> further, String residual) implements Serializable {
        private Object readResolve() {
            ModelFormulas formulas = of(Formula.parse(mean));
            for (Map.Entry<Predictor, String> entry : further.entrySet()) {
                formulas = formulas.with(entry.getKey(), entry.getValue());
            }
            return residual.isEmpty() ? formulas : formulas.withResidual(residual);
        }
    }
}
