package dev.dusky.qmc;

import dev.dusky.design.Feature;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.quadrature.Mixing;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The distribution of a block's effects as a finite mixture of normals: the product of those of its draws. */
final class Mixture {
    private final List<Draw> draws;
    private final List<Mixing> mixings;
    private final int termCount;

    /** For each component, its log-probability, each term's scale and each draw's shift. */
    record Components(double[] logWeights, double[][] scales, double[][] shifts) {
        /** The rate of change from other components, which lie a distance below these in some parameter. */
        Components slopesFrom(Components below, double distance) {
            double[] ofWeights = Vectors.sum(logWeights, -1, below.logWeights);
            Vectors.scale(ofWeights, 1 / distance);
            return new Components(
                    ofWeights,
                    Matrices.scale(Matrices.sum(scales, -1, below.scales), 1 / distance),
                    Matrices.scale(Matrices.sum(shifts, -1, below.shifts), 1 / distance));
        }
    }

    /**
     * Lays out the components for values near the given numbers.
     *
     * @param depth see {@link Mixing#DEPTH}
     */
    Mixture(SimulatedLikelihood.Integration setup, double[] numbers, double depth) {
        draws = setup.draws();
        List<TermBlock> terms = setup.workspace().random.terms();
        termCount = terms.size();
        boolean ofLevels = setup.workspace().design.features().contains(Feature.PER_LEVEL_EFFECTS);
        int largest = setup.blocks().stream()
                .mapToInt(block -> block.effects.length)
                .max()
                .orElseThrow();
        mixings = draws.stream()
                .map(draw -> new Mixing(
                        draw.distribution(),
                        draw.unit(),
                        draw.own(numbers),
                        ofLevels
                                ? draw.terms().stream()
                                        .mapToInt(t -> terms.get(t).width)
                                        .sum()
                                : largest,
                        depth))
                .toList();
    }

    Components at(double[] numbers) {
        int count = mixings.stream().mapToInt(Mixing::size).reduce(1, Math::multiplyExact);
        Components all =
                new Components(new double[count], new double[count][termCount], new double[count][draws.size()]);
        Arrays.stream(all.scales).forEach(scales -> Arrays.fill(scales, 1));
        for (int d = 0; d < draws.size(); d++) {
            Mixing.Components own = mixings.get(d).at(draws.get(d).own(numbers));
            for (int k = 0; k < count; k++) {
                int node = node(k, d);
                all.logWeights[k] += own.logWeights()[node];
                all.shifts[k][d] = own.shifts()[node];
                for (int t : draws.get(d).terms()) {
                    all.scales[k][t] = own.scales()[node];
                }
            }
        }
        return all;
    }

    /** Whether a component has the largest scale that is laid out for some t. */
    boolean isOutermost(int component) {
        return IntStream.range(0, draws.size())
                .anyMatch(d -> !draws.get(d).isMixture()
                        && node(component, d) == mixings.get(d).size() - 1);
    }

    /** A component's number has one digit for each draw. */
    private int node(int component, int draw) {
        int rest = component;
        for (int d = 0; d < draw; d++) {
            rest /= mixings.get(d).size();
        }
        return rest % mixings.get(draw).size();
    }
}
