package dev.dusky.design;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A known correlation among the levels of a group, such as the additive relationship of a pedigree: the effects of
 * levels i and j have covariance A[i][j] times the term's covariance. It holds the lower triangle of A or of its
 * inverse. Immutable; every array returned is a copy.
 */
public final class Relationship implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<String> levels;
    private final int[] rows;
    private final int[] columns;
    private final double[] values;
    private final boolean inverse;

    Relationship(List<String> levels, int[] rows, int[] columns, double[] values, boolean inverse) {
        this.levels = levels;
        this.rows = rows;
        this.columns = columns;
        this.values = values;
        this.inverse = inverse;
    }

    /**
     * A from a full square matrix whose rows and columns follow the levels.
     *
     * @throws InputException if it is not symmetric; a fit refuses one that is not positive semi-definite
     */
    public static Relationship of(List<String> levels, double[][] matrix) {
        int size = levels.size();
        if (matrix.length != size || Arrays.stream(matrix).anyMatch(row -> row.length != size)) {
            throw new InputException(
                    Code.DATA,
                    "A relationship matrix for " + size + " levels must have " + size + " rows and columns.");
        }
        return of(
                levels,
                IntStream.range(0, size * size).map(entry -> entry / size).toArray(),
                IntStream.range(0, size * size).map(entry -> entry % size).toArray(),
                Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray());
    }

    /**
     * A from its non-zero entries, whose rows and columns are positions in the levels. Give each pair of levels once,
     * or every pair in both orders.
     *
     * @throws InputException if it is not symmetric; a fit refuses one that is not positive semi-definite
     */
    public static Relationship of(List<String> levels, int[] rows, int[] columns, double[] values) {
        return new Triplets(levels, rows, columns, values).toRelationship();
    }

    /**
     * The additive relationship of a pedigree, allowing for inbreeding. The first three columns are the individual and
     * its two parents; an unknown parent is missing or 0. Rows may come in any order, and a parent with no row is a
     * founder.
     *
     * @throws InputException if an individual has two different rows or is its own ancestor
     */
    public static Relationship ofPedigree(Table pedigree) {
        return new Pedigree(pedigree).toRelationship();
    }

    /** The relationship whose inverse is this one's matrix, for when the entries given were those of the inverse. */
    public Relationship inverted() {
        return new Relationship(levels, rows, columns, values, !inverse);
    }

    public List<String> levels() {
        return levels;
    }

    /** Whether the entries are those of the inverse of A. */
    public boolean isInverse() {
        return inverse;
    }

    /** The row of each entry; never less than its column. Every diagonal entry is present. */
    public int[] rows() {
        return rows.clone();
    }

    public int[] columns() {
        return columns.clone();
    }

    public double[] values() {
        return values.clone();
    }
}
