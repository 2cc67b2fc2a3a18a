package dev.dusky.internal.arrays;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * An {@link Orthogonalisation} in another order, which keeps a wide factor's columns sparse: first each of the
 * {@link ColumnBlocks} on its own rows, and then the other columns.
 *
 * @param columns Q. Where X has full rank, each column has the place of the one that it came from.
 * @param toOriginal where X has full rank, X times this is Q
 * @param spreads the root mean square of what each column of X adds to those that were taken before it
 */
public record SparseBasis(ColumnMatrix columns, double[][] toOriginal, double[] spreads) {
    /** With fewer columns in blocks, the zeros cost less than avoiding them. */
    public static final int FEWEST = 32;

    /** Empty unless enough columns fall into blocks. */
    public static Optional<SparseBasis> of(List<MatrixColumn> original) {
        if (!mayApply(original)) {
            return Optional.empty();
        }
        List<ColumnBlocks.Block> blocks = ColumnBlocks.of(original);
        if (blocks.stream().mapToInt(block -> block.members.size()).sum() < FEWEST) {
            return Optional.empty();
        }
        Builder builder = new Builder(original);
        blocks.forEach(builder::add);
        return Optional.of(builder.withOthers());
    }

    /** A quick test that most matrices fail. */
    public static boolean mayApply(List<MatrixColumn> original) {
        return original.size() >= FEWEST
                && original.stream().filter(MatrixColumn::isSparse).count() >= FEWEST;
    }

    public boolean hasFullRank() {
        return columns.columnCount() == spreads.length;
    }

    private static final class Builder {
        private final List<MatrixColumn> original;
        private final int rowCount;
        private final SortedMap<Integer, MatrixColumn> found = new TreeMap<>();
        private final BitSet inBlocks = new BitSet();
        private final double[][] toOriginal;
        private final double[] spreads;

        Builder(List<MatrixColumn> original) {
            this.original = original;
            rowCount = original.get(0).length();
            toOriginal = new double[original.size()][original.size()];
            spreads = new double[original.size()];
        }

        void add(ColumnBlocks.Block block) {
            int[] rows = new int[block.outline.entryCount()];
            Arrays.setAll(rows, block.outline::row);
            int[] members = block.members.stream().mapToInt(j -> j).toArray();
            double[][] local = new double[members.length][rows.length];
            for (int k = 0; k < members.length; k++) {
                inBlocks.set(members[k]);
                MatrixColumn column = original.get(members[k]);
                for (int entry = 0, at = 0; entry < column.entryCount(); entry++) {
                    while (rows[at] < column.row(entry)) {
                        at++;
                    }
                    local[k][at] = column.value(entry);
                }
            }
            Orthogonalisation basis = Orthogonalisation.of(local);
            double scale = Math.sqrt((double) rowCount / rows.length);
            int[] kept = place(members, basis, scale);
            for (int k = 0; k < kept.length; k++) {
                Vectors.scale(basis.columns()[k], scale);
                found.put(kept[k], MatrixColumn.sparse(rowCount, rows, basis.columns()[k]));
            }
        }

        SparseBasis withOthers() {
            int[] others = IntStream.range(0, original.size())
                    .filter(j -> !inBlocks.get(j) && original.get(j).entryCount() > 0)
                    .toArray();
            double[][] left = MatrixColumn.toArrays(
                    Arrays.stream(others).mapToObj(original::get).toList());
            double[] sizes = Arrays.stream(left)
                    .mapToDouble(Orthogonalisation::rootMeanSquare)
                    .toArray();
            double[][] removed = Arrays.stream(left).map(this::removeBlocks).toArray(double[][]::new);
            Orthogonalisation basis = Orthogonalisation.of(left, sizes);
            int[] kept = place(others, basis, 1);
            for (int k = 0; k < kept.length; k++) {
                double[] alongBlocks = new double[original.size()];
                for (int i = 0; i <= k; i++) {
                    Vectors.add(alongBlocks, toOriginal[kept[i]][kept[k]], removed[basis.kept()[i]]);
                }
                for (int j = inBlocks.nextSetBit(0); j >= 0; j = inBlocks.nextSetBit(j + 1)) {
                    toOriginal[j][kept[k]] = -Vectors.dot(toOriginal[j], alongBlocks);
                }
                found.put(kept[k], MatrixColumn.whole(basis.columns()[k]));
            }
            return new SparseBasis(new ColumnMatrix(List.copyOf(found.values())), toOriginal, spreads);
        }

        /** Returns the projections that it took out. A second sweep removes what cancellation left of the first. */
        private double[] removeBlocks(double[] column) {
            double[] projections = new double[original.size()];
            found.forEach((j, unit) -> {
                for (int sweep = 0; sweep < 2; sweep++) {
                    double projection = unit.dot(column) / rowCount;
                    unit.addTo(column, -projection);
                    projections[j] += projection;
                }
            });
            return projections;
        }

        /** Records a basis of some columns, and returns the positions in X of those that it kept. */
        private int[] place(int[] members, Orthogonalisation basis, double scale) {
            int[] kept = Arrays.stream(basis.kept()).map(k -> members[k]).toArray();
            double[][] inverse = basis.inverseTriangle();
            for (int i = 0; i < kept.length; i++) {
                spreads[kept[i]] = basis.triangle()[i][i] / scale;
                for (int k = i; k < kept.length; k++) {
                    toOriginal[kept[i]][kept[k]] = scale * inverse[i][k];
                }
            }
            return kept;
        }
    }
}
