package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.ParameterKey;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.EstimatedEffects;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.numerics.effects.Blocks;
import dev.dusky.numerics.quadrature.MixedGroup;
import dev.dusky.numerics.quadrature.Mixing;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.Well19937c;

/** Turns normal effects into t or mixture ones, by a draw for each block or for each level of some groups. */
final class DrawSampler {
    private final List<MixedGroup> groups;
    private final double[] numbers;

    /** Those of a block. */
    private final Mixing.Components components;

    private final List<int[][]> blocks;

    DrawSampler(Design design, ParameterValues values) {
        EffectsDistribution effects = design.effectsDistribution();
        groups = MixedGroup.of(design);
        numbers = IntStream.range(0, effects.parameters().size())
                .mapToDouble(j -> values.get(ParameterKey.of(ParameterKey.Kind.EFFECTS, j)))
                .toArray();
        for (int j = 0; j < numbers.length; j++) {
            boolean isT = EstimatedEffects.owner(effects, j).kind() == EffectsDistribution.Kind.T;
            if (isT ? !(numbers[j] > 0) : !Double.isFinite(numbers[j])) {
                throw new InputException(
                        Code.SETTING,
                        "The value of '" + effects.parameters().get(j) + "' must be "
                                + (isT ? "positive." : "finite."));
            }
        }
        components = Mixing.of(
                groups.isEmpty() ? effects : EffectsDistribution.normal(),
                numbers.length == 0 ? Double.NaN : numbers[0]);
        blocks = components.scales().length == 1 ? List.of() : Blocks.of(design).levels();
    }

    /** Changes effects that are given by term, level and coefficient. */
    void apply(List<double[][]> effects, RandomGenerator random) {
        for (int[][] levels : blocks) {
            int k = component(random.nextDouble());
            for (int t = 0; t < levels.length; t++) {
                for (int level : levels[t]) {
                    double[] own = effects.get(t)[level];
                    Arrays.setAll(
                            own,
                            c -> components.scales()[k] * own[c] + components.shifts()[k]);
                }
            }
        }
        for (MixedGroup group : groups) {
            if (group.distribution().kind() == EffectsDistribution.Kind.MIXTURE) {
                double p = group.distribution().value().orElseThrow();
                for (double[] level : effects.get(group.shiftedTerm())) {
                    level[group.shiftedColumn()] += (random.nextDouble() < p ? p - 1 : p) * numbers[group.parameter()];
                }
            } else {
                scale(group, effects, random);
            }
        }
    }

    /** A t is a normal over the root of a chi-squared variable divided by its degrees of freedom. */
    private void scale(MixedGroup group, List<double[][]> effects, RandomGenerator random) {
        double freedom = group.distribution().value().orElseGet(() -> numbers[group.parameter()]);
        if (Double.isInfinite(freedom)) {
            return;
        }
        GammaDistribution precisions =
                new GammaDistribution(new Well19937c(random.nextLong()), freedom / 2, 2 / freedom);
        for (int level = 0; level < effects.get(group.terms().get(0)).length; level++) {
            double scale = 1 / Math.sqrt(Math.max(Double.MIN_NORMAL, precisions.sample()));
            for (int t : group.terms()) {
                Vectors.scale(effects.get(t)[level], scale);
            }
        }
    }

    private int component(double uniform) {
        int k = 0;
        for (double below = Math.exp(components.logWeights()[0]);
                below < uniform && k + 1 < components.scales().length;
                below += Math.exp(components.logWeights()[k])) {
            k++;
        }
        return k;
    }
}
