package dev.dusky.mcml;

import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.IncompleteCholesky;
import dev.dusky.numerics.mode.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * How a design's effects are factored.
 *
 * @param separate how many come first that belong to one term of single, unrelated effects, and so are independent
 * given
 *     the rest; zero if the first term is of another kind
 * @param means for each coefficient of each term, the vector that is 1 at all its levels; none for an exact factor
 */
record Elimination(IncompleteCholesky pattern, int separate, Optional<TermBlock> separateTerm, List<double[]> means) {
    static Elimination of(Workspace workspace) {
        int[] order = workspace.pattern.eliminationOrder();
        IncompleteCholesky pattern = new IncompleteCholesky(workspace.pattern.rows, workspace.pattern.columns, order);
        List<TermBlock> terms = workspace.random.terms();
        Optional<TermBlock> first = terms.stream()
                .filter(term -> term.width == 1
                        && term.precision == null
                        && term.kernel == null
                        && workspace.surface.rows().isPresent())
                .filter(term -> Arrays.stream(order, 0, term.levelCount)
                        .allMatch(effect -> effect >= term.offset && effect < term.offset + term.levelCount))
                .findFirst();
        List<double[]> means = new ArrayList<>();
        for (TermBlock term : pattern.isExact ? List.<TermBlock>of() : terms) {
            for (int c = 0; c < term.width; c++) {
                double[] ones = new double[order.length];
                for (int level = 0; level < term.levelCount; level++) {
                    ones[term.offset + level * term.width + c] = 1;
                }
                means.add(ones);
            }
        }
        return new Elimination(pattern, first.map(term -> term.levelCount).orElse(0), first, means);
    }
}
