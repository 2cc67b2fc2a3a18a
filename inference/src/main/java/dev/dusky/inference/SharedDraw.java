package dev.dusky.inference;

import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.RandomEffects;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.ShiftedCoefficient;
import dev.dusky.internal.fits.FixedKeys;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.numerics.quadrature.Mixing;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A t's scale or a mixture's component that some terms' effects share, in a level or in a block, at a fit's estimates.
 *
 * @param parameter the place of its estimated number among the fit's; -1 if it has none
 * @param number that number, as it is reported
 * @param shifted for the place of each of its terms, 1 for each coefficient that a mixture shifts and 0 for the others
 */
record SharedDraw(
        EffectsDistribution distribution,
        int parameter,
        double number,
        Map<Integer, double[]> shifted,
        Mixing.Components components) {
    private SharedDraw(EffectsDistribution distribution, int parameter, double number, Map<Integer, double[]> shifted) {
        this(distribution, parameter, number, shifted, Mixing.of(distribution, number));
    }

    /** Those of the terms that a fit shows; none if they are normal. */
    static List<SharedDraw> of(Fit fit) {
        EffectsDistribution effects = fit.effectsDistribution();
        if (effects.kind() == EffectsDistribution.Kind.NORMAL) {
            return List.of();
        }
        ParameterValues values = ParameterValues.of(fit);
        List<SharedDraw> draws = new ArrayList<>();
        BiConsumer<EffectsDistribution, Map<Integer, double[]>> add = (plain, shifted) -> {
            int earlier =
                    (int) draws.stream().filter(draw -> draw.parameter >= 0).count();
            boolean estimated = plain.parameter().isPresent();
            double number = values.find(ParameterKey.of(ParameterKey.Kind.EFFECTS, earlier))
                    .orElse(Double.NaN);
            draws.add(new SharedDraw(plain, estimated ? earlier : -1, estimated ? number : Double.NaN, shifted));
        };
        if (effects.groups().isEmpty()) {
            add.accept(effects, shifted(fit, term -> true, column -> true));
        }
        effects.groups().forEach((group, plain) -> {
            int place = ShiftedCoefficient.among(coefficients(fit, group));
            add.accept(plain, shifted(fit, term -> term.group().equals(group), column -> column == place));
        });
        return draws;
    }

    /** The names of a group's coefficients in all of its terms in the mean's formula. */
    static List<String> coefficients(Fit fit, String group) {
        return fit.randomEffects(Predictor.MEAN).stream()
                .filter(term -> term.group().equals(group))
                .flatMap(term -> term.terms().stream())
                .toList();
    }

    /** The columns are counted through all the terms that share the draw. */
    private static Map<Integer, double[]> shifted(Fit fit, Predicate<RandomEffects> shares, IntPredicate isShifted) {
        Map<Integer, double[]> shifted = new TreeMap<>();
        int first = 0;
        for (int t = 0; t < fit.randomEffects().size(); t++) {
            RandomEffects term = fit.randomEffects().get(t);
            if (shares.test(term) && FixedKeys.ownerOfTerm(fit.recipe(), t) == Predictor.MEAN) {
                int end = first + term.terms().size();
                shifted.put(
                        t,
                        IntStream.range(first, end)
                                .mapToDouble(column -> isShifted.test(column) ? 1 : 0)
                                .toArray());
                first = end;
            }
        }
        return shifted;
    }

    /** The same at another value of its estimated number. */
    SharedDraw at(double value) {
        return new SharedDraw(distribution, parameter, value, shifted);
    }

    /** The degrees of freedom, which are infinite for a mixture's normal tails. */
    double freedom() {
        return isMixture() ? Double.POSITIVE_INFINITY : distribution.value().orElse(number);
    }

    boolean isMixture() {
        return distribution.kind() == EffectsDistribution.Kind.MIXTURE;
    }

    boolean covers(int term) {
        return shifted.containsKey(term);
    }

    /** What a shift of 1 adds to a predictor through one of its terms, whose values are z. */
    double loading(int term, double[] z) {
        return isMixture() ? Vectors.dot(Objects.requireNonNull(shifted.get(term)), z) : 0;
    }
}
