package dev.dusky.request;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Contrasts;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.formula.Declarations;
import dev.dusky.formula.Formula;
import dev.dusky.spi.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A model, as {@link Analysis} takes it. What is empty has its default there.
 *
 * @param settings the options, seed and threads
 */
public record ModelRequest(
        String formula,
        Map<Predictor, String> further,
        Optional<String> residual,
        Optional<String> family,
        Optional<String> link,
        Optional<String> weights,
        EffectsDistribution effects,
        List<GroupInput> groupInputs,
        Declarations declarations,
        Settings settings) {
    public ModelRequest {
        groupInputs = List.copyOf(groupInputs);
    }

    /** The same model with another formula. What is given for a group that only this one has is left out. */
    public ModelRequest withFormula(String other) {
        List<String> groups = groups(other);
        List<GroupInput> kept = groupInputs.stream()
                .filter(input -> groups.contains(input.group()))
                .toList();
        Map<String, EffectsDistribution> ofLevels = new LinkedHashMap<>(effects.groups());
        ofLevels.keySet().retainAll(Formula.parse(other).groups());
        EffectsDistribution remaining = effects.groups().isEmpty() ? effects : EffectsDistribution.perLevel(ofLevels);
        return new ModelRequest(
                other, further, residual, family, link, weights, remaining, kept, declarations, settings);
    }

    /** The groups of a formula for the mean and of the further predictors' formulas. */
    List<String> groups(String ofMean) {
        return Stream.concat(
                        Stream.of(Formula.parse(ofMean)),
                        further.values().stream().map(Formula::parseOneSided))
                .flatMap(parsed -> parsed.groups().stream())
                .distinct()
                .toList();
    }

    /** The analysis, with no method chosen. It reads the groups' inputs. */
    public Analysis analysis(Sources sources) {
        Analysis analysis = withoutInputs();
        for (GroupInput input : groupInputs) {
            analysis = input.addTo(analysis, sources);
        }
        return analysis;
    }

    Analysis withoutInputs() {
        Analysis analysis =
                Dusky.formula(formula).effects(effects).seed(settings.seed()).threads(settings.threads());
        analysis = Optional.ofNullable(further.get(Predictor.ZERO_INFLATION))
                .map(analysis::zeroInflation)
                .orElse(analysis);
        analysis = Optional.ofNullable(further.get(Predictor.DISPERSION))
                .map(analysis::dispersion)
                .orElse(analysis);
        analysis = residual.map(analysis::residual).orElse(analysis);
        analysis = link.map(analysis::link).orElse(analysis);
        analysis = family.map(analysis::family).orElse(analysis);
        for (Map.Entry<String, Declarations.Factor> factor :
                declarations.factors().entrySet()) {
            String[] levels = factor.getValue().levels().toArray(String[]::new);
            analysis = factor.getValue().ordered()
                    ? analysis.ordered(factor.getKey(), levels)
                    : analysis.factor(factor.getKey(), levels);
        }
        for (Map.Entry<String, Contrasts> coding : declarations.contrasts().entrySet()) {
            analysis = analysis.contrasts(coding.getKey(), coding.getValue());
        }
        analysis = Optional.ofNullable(declarations.usual())
                .map(analysis::contrasts)
                .orElse(analysis);
        analysis = weights.map(analysis::weights).orElse(analysis);
        for (Map.Entry<String, String> option : settings.options().entrySet()) {
            analysis = analysis.option(option.getKey(), option.getValue());
        }
        return analysis;
    }
}
