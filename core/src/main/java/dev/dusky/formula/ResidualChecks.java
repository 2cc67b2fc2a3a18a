package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Response;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Refuses a residual structure, or the lack of a residual, in a model that has no residual to speak of. */
final class ResidualChecks {
    private ResidualChecks() {}

    static void requireLinearNormal(
            ModelSpecification specification, Likelihood likelihood, List<RandomTerm> terms, Response response) {
        ModelFormulas formulas = specification.formulas();
        if (formulas.residual().isEmpty() && !formulas.noResidual()) {
            return;
        }
        String subject = formulas.noResidual() ? "A dispersion of ~ 0" : "A residual structure";
        Function<String, InputException> refusal =
                reason -> new InputException(Code.NOT_APPLICABLE, subject + " " + reason + ".")
                        .withSettings(formulas.noResidual() ? "dispersion" : "residual");
        if (!(PredictorsLikelihood.family(likelihood) instanceof IndependentLikelihood rows && rows.isLinearNormal())) {
            throw refusal.apply("needs the gaussian family with the identity link, not "
                    + specification.model().name() + " with the " + specification.resolvedLink() + " link"
                    + (formulas.noResidual()
                            ? ""
                            : ". Write the structure as a random term, as in ar1(0 + factor(visit) | subject)"));
        }
        if (formulas.further().containsKey(Predictor.ZERO_INFLATION)) {
            throw refusal.apply("cannot go with zero inflation");
        }
        if (terms.stream().anyMatch(term -> term.predictor() != Predictor.MEAN)) {
            throw refusal.apply("cannot go with random terms in the dispersion formula");
        }
        if (specification.effects().kind() != EffectsDistribution.Kind.NORMAL) {
            throw refusal.apply("needs normal random effects");
        }
        if (formulas.noResidual()) {
            if (formulas.residual().isPresent()) {
                throw refusal.apply(
                        "removes the residual, which then cannot have a structure. Leave the dispersion out");
            }
            if (terms.isEmpty()) {
                throw refusal.apply("leaves no variance at all, since the formula has no random term");
            }
            if (specification.weights() != null) {
                throw refusal.apply("removes the residual, which is all that weights act on");
            }
            requireOwnEffects(terms, (EvaluatedResponse) response, refusal);
        }
    }

    /** Two rows with the same effects would have to have the same response. */
    private static void requireOwnEffects(
            List<RandomTerm> terms, EvaluatedResponse response, Function<String, InputException> refusal) {
        List<int[]> levels = terms.stream().map(RandomTerm::levelOfRows).toList();
        List<double[]> columns =
                terms.stream().flatMap(term -> Arrays.stream(term.columns())).toList();
        Map<List<Double>, Integer> seen = new HashMap<>();
        for (int row = 0; row < response.rowCount(); row++) {
            int at = row;
            Integer earlier = seen.put(
                    Stream.concat(
                                    levels.stream().map(codes -> (double) codes[at]),
                                    columns.stream().map(column -> column[at]))
                            .toList(),
                    row);
            if (earlier != null) {
                throw refusal.apply("needs random effects that tell all rows apart, but rows "
                        + response.rowNumbers()[earlier] + " and " + response.rowNumbers()[row] + ", both of '"
                        + terms.get(0).levels().get(levels.get(0)[row]) + "' in '"
                        + terms.get(0).group()
                        + "', have the same occasion or place in every term. Keep the residual, or remove a row");
            }
        }
    }
}
