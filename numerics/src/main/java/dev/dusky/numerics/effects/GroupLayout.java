package dev.dusky.numerics.effects;

import dev.dusky.design.Design;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.resources.Room;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The groups that are in one arm and have their rows at the same places, and so share a covariance.
 *
 * @param groups each one's rows, in the order of the places
 * @param count the number of groups that they stand for
 */
public record GroupLayout(int arm, double[][] places, Links links, List<int[]> groups, double count) {
    /** The pairs of a group's rows that have an entry in its precision. */
    public enum Links {
        NONE,
        NEIGHBOURS,
        ALL
    }

    /** One group of all the rows. */
    public static List<GroupLayout> independent(int rowCount) {
        return List.of(new GroupLayout(
                0,
                new double[0][],
                Links.NONE,
                List.<int[]>of(IntStream.range(0, rowCount).toArray()),
                1));
    }

    public static List<GroupLayout> of(ResidualDesign residual) {
        Map<Key, List<int[]>> alike = new LinkedHashMap<>();
        for (int g = 0; g < residual.groups().size(); g++) {
            int[] rows = residual.groups().get(g);
            alike.computeIfAbsent(
                            Key.of(residual.arms()[g], rows, row -> residual.places()[row]), key -> new ArrayList<>())
                    .add(rows);
        }
        Links links = residual.shape().isMarkov() ? Links.NEIGHBOURS : Links.ALL;
        return alike.entrySet().stream()
                .map(entry -> new GroupLayout(
                        entry.getKey().arm,
                        Arrays.stream(entry.getValue().get(0))
                                .mapToObj(row -> residual.places()[row])
                                .toArray(double[][]::new),
                        links,
                        entry.getValue(),
                        entry.getValue().size()))
                .toList();
    }

    /** An arm and some numbers of each of a group's rows, compared by value. */
    public record Key(int arm, DoubleBuffer values) {
        public static Key of(int arm, int[] rows, IntFunction<double[]> ofRow) {
            int width = ofRow.apply(rows[0]).length;
            double[] values = new double[rows.length * width];
            for (int i = 0; i < rows.length; i++) {
                System.arraycopy(ofRow.apply(rows[i]), 0, values, i * width, width);
            }
            return new Key(arm, DoubleBuffer.wrap(values));
        }
    }

    public int size() {
        return groups.get(0).length;
    }

    /** The first of a group's rows that one is linked with, of those before it; itself if there is none. */
    public int firstLinked(int row) {
        return switch (links) {
            case NONE -> row;
            case NEIGHBOURS -> Math.max(0, row - 1);
            case ALL -> 0;
        };
    }

    /** The links that the pattern of a design's effects must allow for. */
    static RowLinks links(Design design) {
        return ResidualDesign.of(design)
                .filter(any -> !design.randomTerms().isEmpty())
                .map(residual -> {
                    int entries = design.randomTerms().stream()
                            .mapToInt(term -> term.columnNames().size())
                            .sum();
                    double pairs = residual.groups().stream()
                            .mapToDouble(rows -> rows.length * (residual.shape().isMarkov() ? 1 : rows.length / 2.0))
                            .sum();
                    Room.require(
                            pairs * (40 + 8.0 * entries * entries),
                            "Linking the random effects by " + residual.recipe().formula());
                    return links(of(residual));
                })
                .orElse(RowLinks.NONE);
    }

    /** The pairs of different rows that are linked: by layout, group, later row and then earlier row. */
    public static RowLinks links(List<GroupLayout> layouts) {
        IntStream.Builder later = IntStream.builder();
        IntStream.Builder earlier = IntStream.builder();
        for (GroupLayout layout : layouts) {
            for (int[] rows : layout.groups) {
                for (int i = 0; i < rows.length; i++) {
                    for (int j = layout.firstLinked(i); j < i; j++) {
                        later.add(rows[i]);
                        earlier.add(rows[j]);
                    }
                }
            }
        }
        return new RowLinks(later.build().toArray(), earlier.build().toArray());
    }
}
