package dev.dusky.numerics.structured;

import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.GroupLayout;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.residual.ResidualModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The rows from which a likelihood is computed.
 *
 * @param fixed the columns of X in their orthogonal basis
 * @param response less its offset and its least-squares fit
 */
record Sample(double[][] fixed, double[] response, ResidualModel residual) {
    /** Fewer groups are not worth condensing. */
    private static final int FEWEST = 8;

    /** A group with more numbers than this would need too large a triangle. */
    private static final int WIDEST = 2000;

    /**
     * Few rows with the same likelihood, for a model with no random effects. Groups of one covariance enter it only
     * through the sums of squares and products of their numbers, so any orthogonal combinations of the groups serve as
     * well, and all but a few of those can be made zero. A trial's thousands of subjects become some dozens.
     */
    Sample condensed() {
        List<double[]> all = new ArrayList<>(List.of(fixed));
        all.add(response);
        List<GroupLayout> layouts = new ArrayList<>();
        List<double[]> values = new ArrayList<>();
        IntStream.Builder sources = IntStream.builder();
        for (GroupLayout layout : residual.layouts()) {
            for (List<int[]> groups : byVariances(layout)) {
                int size = layout.size();
                List<int[]> made = new ArrayList<>();
                for (double[] numbers : combinations(groups, all)) {
                    made.add(
                            IntStream.range(values.size(), values.size() + size).toArray());
                    for (int i = 0; i < size; i++) {
                        values.add(Arrays.copyOfRange(numbers, i * all.size(), (i + 1) * all.size()));
                        sources.add(groups.get(0)[i]);
                    }
                }
                layouts.add(new GroupLayout(layout.arm(), layout.places(), layout.links(), made, groups.size()));
            }
        }
        // Variances that differ between groups can split the layouts for little gain.
        if (2 * values.size() > response.length) {
            return this;
        }
        int[] rows = sources.build().toArray();
        double[][] columns = Matrices.transpose(values.toArray(double[][]::new));
        return new Sample(
                Arrays.copyOf(columns, fixed.length),
                columns[fixed.length],
                new ResidualModel(
                        residual.structure(),
                        layouts,
                        Matrices.select(residual.offset(), rows),
                        Arrays.stream(residual.columns())
                                .map(column -> Matrices.select(column, rows))
                                .toArray(double[][]::new),
                        residual.floor(),
                        residual.nugget()));
    }

    private Collection<List<int[]>> byVariances(GroupLayout layout) {
        Map<GroupLayout.Key, List<int[]>> alike = new LinkedHashMap<>();
        double[] numbers = new double[residual.columns().length + 1];
        for (int[] rows : layout.groups()) {
            GroupLayout.Key key = GroupLayout.Key.of(0, rows, row -> {
                for (int j = 0; j < numbers.length; j++) {
                    numbers[j] = j == 0 ? residual.offset()[row] : residual.columns()[j - 1][row];
                }
                return numbers;
            });
            alike.computeIfAbsent(key, any -> new ArrayList<>()).add(rows);
        }
        return alike.values();
    }

    /** For each combination of the groups, its numbers by row and then column. There is at least one. */
    private static double[][] combinations(List<int[]> groups, List<double[]> columns) {
        int width = groups.get(0).length * columns.size();
        double[][] byNumber = new double[width][groups.size()];
        for (int at = 0; at < width; at++) {
            double[] column = columns.get(at % columns.size());
            int row = at / columns.size();
            for (int g = 0; g < groups.size(); g++) {
                byNumber[at][g] = column[groups.get(g)[row]];
            }
        }
        if (groups.size() < FEWEST || width > WIDEST) {
            return Matrices.transpose(byNumber);
        }
        double[][] basis = Orthogonalisation.of(Vectors.copy(byNumber)).columns();
        return basis.length == 0
                ? new double[1][width]
                : Matrices.scale(Matrices.outer(basis, byNumber), 1 / Math.sqrt(groups.size()));
    }
}
