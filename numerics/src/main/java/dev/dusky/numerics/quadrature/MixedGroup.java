package dev.dusky.numerics.quadrature;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.ShiftedCoefficient;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A group whose levels each have their own draw of a t's scale or of a mixture's component.
 *
 * @param distribution a plain one
 * @param terms the places of its terms in {@link Design#randomTerms}; a level's scale multiplies its effects in all
 * @param shiftedTerm the place there of the term that a mixture shifts; -1 for a t
 * @param shiftedColumn the coefficient that it shifts, among that term's columns as the user has them; -1 for a t
 * @param unit that of its {@link Mixing}: a large value of the shifted coefficient. It is the likelihood's predictor
 *     scale, except where a slope is shifted.
 * @param parameter the place of its estimated number among those of all groups; -1 if it has none
 */
public record MixedGroup(
        String name,
        EffectsDistribution distribution,
        List<Integer> terms,
        int shiftedTerm,
        int shiftedColumn,
        double unit,
        int parameter) {
    /** In the order of their numbers; none unless the design's effects are drawn for each level. */
    public static List<MixedGroup> of(Design design) {
        List<MixedGroup> groups = new ArrayList<>();
        design.effectsDistribution().groups().forEach((name, plain) -> {
            int earlier =
                    (int) groups.stream().filter(group -> group.parameter >= 0).count();
            groups.add(of(design, name, plain, plain.parameter().isPresent() ? earlier : -1));
        });
        return List.copyOf(groups);
    }

    private static MixedGroup of(Design design, String name, EffectsDistribution plain, int parameter) {
        List<RandomTerm> all = design.randomTerms();
        List<Integer> terms = IntStream.range(0, all.size())
                .filter(t -> all.get(t).group().equals(name) && all.get(t).predictor() == Predictor.MEAN)
                .boxed()
                .toList();
        double unit = design.likelihood().predictorScale();
        if (plain.kind() != EffectsDistribution.Kind.MIXTURE) {
            return new MixedGroup(name, plain, terms, -1, -1, unit, parameter);
        }
        int column = ShiftedCoefficient.among(
                terms.stream().flatMap(t -> all.get(t).columnNames().stream()).toList());
        int place = 0;
        while (column >= all.get(terms.get(place)).columnNames().size()) {
            column -= all.get(terms.get(place++)).columnNames().size();
        }
        double[] values = all.get(terms.get(place)).columns()[column];
        double size = Math.sqrt(Vectors.dot(values, values) / values.length);
        return new MixedGroup(name, plain, terms, terms.get(place), column, unit / size, parameter);
    }

    /** Its own number, if it has one, out of those of all groups: what {@link Mixing#at} takes. */
    public double[] own(double[] numbers) {
        return parameter < 0 ? new double[0] : new double[] {numbers[parameter]};
    }
}
