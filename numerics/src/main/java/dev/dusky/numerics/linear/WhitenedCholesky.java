package dev.dusky.numerics.linear;

import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * Factors H = A + inverse(K), where A is sparse and K has dense diagonal blocks over some of the rows, without
 * inverting K, which may be singular but for rounding. With K = R R' in those blocks, and R = I elsewhere, it factors
 * R'HR = R'AR + I in their place, whose eigenvalues there are no less than 1 if A is positive.
 */
public final class WhitenedCholesky implements Factorisation {
    private final int[] rows;
    private final int[] columns;
    private final BlockLinks links;
    private final SparseCholesky whitened;

    /** By block; {@link DenseRoot#ONE} for a row that K does not cover. */
    private final DenseRoot[] roots;

    private double[] entries = {};
    private double[] whitenedInverse = {};

    /** By block, its part of A R inverse(R'HR), as the latest {@link #inverse} left it. */
    private final Map<Integer, double[][]> halves = new HashMap<>();

    /**
     * Analyses the pattern of A, in which an entry may repeat.
     *
     * @param starts the first row of each block of K and of each other row, and at last the number of rows
     */
    public WhitenedCholesky(int[] rows, int[] columns, int[] starts, Workers workers) {
        this.rows = rows;
        this.columns = columns;
        links = new BlockLinks(rows, columns, starts);
        whitened = links.analyse(workers);
        roots = new DenseRoot[links.blockCount()];
        Arrays.fill(roots, DenseRoot.ONE);
    }

    /** Gives the root of the block that starts at a row, for the next factorisation. */
    public void setRoot(int firstRow, DenseRoot root) {
        roots[links.blockOf[firstRow]] = root;
    }

    /** The multiply-adds of one factorisation, with the products before it. */
    public double cost() {
        return 2 * whitened.cost() + 50.0 * links.offsets[links.count()];
    }

    /** How many solves cost as much as one factorisation. */
    public double factorCostInSolves() {
        return whitened.factorCostInSolves();
    }

    /** Takes the entries of A. */
    @Override
    public int factor(double[] values) {
        entries = values;
        double[] filled = new double[links.offsets[links.count()]];
        for (int link = 0; link < links.count(); link++) {
            DenseRoot down = roots[links.down(link)];
            DenseRoot across = roots[links.across(link)];
            boolean isDiagonal = links.down(link) == links.across(link);
            double[][] half = new double[down.size()][across.size()];
            int[] firsts = new int[down.size()];
            Arrays.fill(firsts, across.size());
            forEntries(link, (i, j, value) -> {
                Vectors.add(half[i], value, across.row(j), j, across.size());
                firsts[i] = Math.min(firsts[i], j);
            });
            double[][] block = down.transposeTimes(half, firsts, isDiagonal);
            for (int i = 0, at = links.offsets[link]; i < block.length; at += links.length(link, i), i++) {
                if (isDiagonal && isCovered(links.down(link))) {
                    block[i][i] += 1;
                }
                System.arraycopy(block[i], 0, filled, at, links.length(link, i));
            }
        }
        return whitened.factor(filled);
    }

    @Override
    public double[] solve(double[] side) {
        return inBlocks(whitened.solve(inBlocks(side, DenseRoot::transposeTimes)), DenseRoot::times);
    }

    /** See {@link SparseCholesky#standardise}. */
    public double[] standardise(double[] side) {
        return whitened.standardise(inBlocks(side, DenseRoot::transposeTimes));
    }

    /** See {@link SparseCholesky#correlate}. */
    public double[] correlate(double[] standard) {
        return inBlocks(whitened.correlate(standard), DenseRoot::times);
    }

    /** log det H + log det K. */
    @Override
    public double logDeterminant() {
        return whitened.logDeterminant();
    }

    /** Inverts R'HR on the links. */
    public void invertWhitened() {
        whitenedInverse = whitened.inverse();
    }

    @Override
    public double[] inverse() {
        invertWhitened();
        halves.clear();
        double[] inverse = new double[rows.length];
        for (int link = 0; link < links.count(); link++) {
            int down = links.down(link);
            int across = links.across(link);
            double[][] block = links.unpack(whitenedInverse, link);
            double[][] left = roots[down].times(block);
            for (int at : links.entries.bucket(link)) {
                int j = Math.min(rows[at], columns[at]) - links.starts[across];
                inverse[at] = Vectors.dot(
                        left[Math.max(rows[at], columns[at]) - links.starts[down]],
                        roots[across].row(j),
                        j,
                        links.size(across));
            }
            if (isCovered(across)) {
                double[][] half = half(across);
                forEntries(link, (i, j, value) -> Vectors.add(half[j], value, left[i]));
            }
            if (isCovered(down) && down != across) {
                double[][] half = half(down);
                double[][] right = roots[across].times(Matrices.transpose(block));
                forEntries(link, (i, j, value) -> Vectors.add(half[i], value, right[j]));
            }
        }
        return inverse;
    }

    /**
     * After {@link #inverse}, the derivative of {@link #logDeterminant} in the block of K that starts at a row: the
     * upper triangle of that block of A - A inverse(H) A.
     */
    public double[][] derivativeInBlock(int firstRow) {
        int block = links.blockOf[firstRow];
        double[][] derivative = Matrices.transpose(half(block));
        halves.remove(block);
        roots[block].solveTransposedAbove(derivative);
        return derivative;
    }

    /**
     * After {@link #invertWhitened}, an entry of the inverse of R'HR between two combinations. Each has a weight for
     * every row
     * of the block that starts at its first, and the pattern must link the two blocks.
     */
    public double whitenedCovariance(int first, double[] weights, int otherFirst, double[] otherWeights) {
        if (first < otherFirst) {
            return whitenedCovariance(otherFirst, otherWeights, first, weights);
        }
        int link = links.find(links.blockOf[first], links.blockOf[otherFirst]);
        double sum = 0;
        for (int i = 0, at = links.offsets[link]; i < weights.length; at += links.length(link, i), i++) {
            double[] row = Arrays.copyOfRange(whitenedInverse, at, at + links.length(link, i));
            sum += weights[i] * Vectors.dot(row, otherWeights);
            sum += first == otherFirst ? otherWeights[i] * Vectors.dot(row, weights, i) : 0;
        }
        return sum;
    }

    private boolean isCovered(int block) {
        return !roots[block].equals(DenseRoot.ONE);
    }

    private double[][] half(int block) {
        return halves.computeIfAbsent(block, absent -> new double[links.size(block)][links.size(block)]);
    }

    private interface EntryVisitor {
        void visit(int row, int column, double value);
    }

    /** Visits the entries of A in a link's rectangle, which for a block with itself has both triangles. */
    private void forEntries(int link, EntryVisitor visitor) {
        for (int at : links.entries.bucket(link)) {
            int i = rows[at] - links.starts[links.down(link)];
            int j = columns[at] - links.starts[links.across(link)];
            if (rows[at] >= columns[at] && entries[at] != 0) {
                visitor.visit(i, j, entries[at]);
                if (links.down(link) == links.across(link) && i != j) {
                    visitor.visit(j, i, entries[at]);
                }
            }
        }
    }

    private double[] inBlocks(double[] vector, BiFunction<DenseRoot, double[], double[]> operation) {
        double[] mapped = vector.clone();
        for (int block = 0; block < roots.length; block++) {
            if (isCovered(block)) {
                int first = links.starts[block];
                double[] part =
                        operation.apply(roots[block], Arrays.copyOfRange(vector, first, links.starts[block + 1]));
                System.arraycopy(part, 0, mapped, first, part.length);
            }
        }
        return mapped;
    }
}
