package dev.dusky.qmc;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.numerics.effects.Blocks;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.quadrature.MixedGroup;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A t's scale or a mixture's component, of which each block has one value.
 *
 * @param unit that of its {@link Mixing}
 * @param parameter the place of its estimated number among those that end a point; -1 if it has none
 * @param terms those whose effects it scales
 * @param directions for every term, what a shift of 1 adds to a level's whitened effects
 */
record Draw(
        EffectsDistribution distribution, double unit, int parameter, List<Integer> terms, List<double[]> directions) {
    /** None for normal effects, one for the effects of whole blocks, and otherwise one for each group that has one. */
    static List<Draw> of(Workspace workspace) {
        EffectsDistribution effects = workspace.design.effectsDistribution();
        List<TermBlock> terms = workspace.random.terms();
        return switch (effects.kind()) {
            case NORMAL -> List.of();
            case T, MIXTURE ->
                List.of(new Draw(
                        effects,
                        workspace.design.likelihood().predictorScale(),
                        effects.parameter().isPresent() ? 0 : -1,
                        IntStream.range(0, terms.size()).boxed().toList(),
                        terms.stream().map(TermBlock::whitenedOnes).toList()));
            case PER_LEVEL ->
                MixedGroup.of(workspace.design).stream()
                        .map(group -> of(group, terms))
                        .toList();
        };
    }

    private static Draw of(MixedGroup group, List<TermBlock> terms) {
        return new Draw(
                group.distribution(),
                group.unit(),
                group.parameter(),
                group.terms(),
                IntStream.range(0, terms.size())
                        .mapToObj(t -> Arrays.stream(terms.get(t).triangle)
                                .mapToDouble(row -> t == group.shiftedTerm() ? row[group.shiftedColumn()] : 0)
                                .toArray())
                        .toList());
    }

    /** Why a block's one value would not be a level's; empty if it would. */
    static Optional<String> refusal(Design design) {
        List<MixedGroup> groups = MixedGroup.of(design);
        List<int[][]> blocks = groups.isEmpty() ? List.of() : Blocks.of(design).levels();
        for (MixedGroup group : groups) {
            int most = blocks.stream()
                    .mapToInt(levels -> levels[group.terms().get(0)].length)
                    .max()
                    .orElse(0);
            if (most > 1) {
                return Optional.of("other terms connect " + most + " levels of '" + group.name() + "', and it takes "
                        + group.distribution() + " effects only for levels that nothing connects. The method mcml has "
                        + "no such limit");
            }
        }
        return Optional.empty();
    }

    boolean isMixture() {
        return distribution.kind() == EffectsDistribution.Kind.MIXTURE;
    }

    /** Its own number, if it has one, out of those of all draws. */
    double[] own(double[] numbers) {
        return parameter < 0 ? new double[0] : new double[] {numbers[parameter]};
    }
}
