package dev.dusky.qmc;

import dev.dusky.numerics.effects.Blocks;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows and effects of one integral. */
final class Block {
    final int[] rows;
    /** The effects' places among all effects, term by term and level by level. */
    final int[] effects;
    /** For each row and entry of Z, its effect's place in the block. */
    final int[] places;
    /** For each of the block's effects, the place of the first effect of its level. */
    final int[] levelStarts;
    /** The spherical effects' precision; null if it is the identity. */
    final double @Nullable [][] precision;

    final double precisionLogDeterminant;

    private Block(Workspace workspace, int[] rows, int[][] levels) {
        this.rows = rows;
        RandomDesign random = workspace.random;
        List<TermBlock> terms = random.terms();
        effects = IntStream.range(0, terms.size())
                .flatMap(t -> Arrays.stream(levels[t])
                        .flatMap(level -> IntStream.range(0, terms.get(t).width)
                                .map(c -> terms.get(t).offset + level * terms.get(t).width + c)))
                .toArray();
        int[] columns = IntStream.range(0, terms.size())
                .flatMap(t -> Arrays.stream(levels[t]).flatMap(level -> IntStream.range(0, terms.get(t).width)))
                .toArray();
        levelStarts = IntStream.range(0, effects.length)
                .map(place -> place - columns[place])
                .toArray();
        places = Arrays.stream(rows)
                .flatMap(row -> IntStream.range(0, random.entriesPerRow())
                        .map(entry -> Arrays.binarySearch(effects, random.column(row, entry))))
                .toArray();
        precision = terms.stream().allMatch(term -> term.term.relationship().isEmpty())
                ? null
                : Arrays.stream(effects)
                        .mapToObj(effect -> {
                            double[] unit = new double[random.columnCount()];
                            unit[effect] = 1;
                            return Matrices.select(random.precisionTimes(unit), effects);
                        })
                        .toArray(double[][]::new);
        precisionLogDeterminant = precision == null
                ? 0
                : Objects.requireNonNull(DenseCholesky.of(precision)).logDeterminant();
    }

    static List<Block> of(Workspace workspace) {
        Blocks blocks = Blocks.of(workspace.design);
        return IntStream.range(0, blocks.rows().size())
                .mapToObj(b -> new Block(
                        workspace, blocks.rows().get(b), blocks.levels().get(b)))
                .toList();
    }

    /** Q u; the same array if Q is the identity. */
    double[] precisionTimes(double[] spherical) {
        return precision == null ? spherical : Matrices.multiply(precision, spherical);
    }
}
