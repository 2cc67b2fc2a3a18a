package dev.dusky.internal.arrays;

import dev.dusky.internal.resources.Room;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column of a matrix: whole or, if most of it is zero, as a list of its other entries. It never changes. */
public final class MatrixColumn {
    private final int length;
    /** Rising; null if the column is whole. */
    private final int @Nullable [] rows;

    private final double[] values;

    private MatrixColumn(int length, int @Nullable [] rows, double[] values) {
        this.length = length;
        this.rows = rows;
        this.values = values;
    }

    /** Keeps the array. */
    public static MatrixColumn whole(double[] values) {
        return new MatrixColumn(values.length, null, values);
    }

    /** Keeps the arrays. The rows must rise. */
    public static MatrixColumn sparse(int length, int[] rows, double[] values) {
        return new MatrixColumn(length, rows, values);
    }

    /** Sparse if at least half of the values are zero; otherwise it keeps the array. */
    public static MatrixColumn packed(double[] values) {
        int count = 0;
        for (double value : values) {
            count += isNonZero(value);
        }
        if (2 * count > values.length) {
            return whole(values);
        }
        int[] rows = new int[count];
        double[] entries = new double[count];
        // A zero is written and then overwritten, which is quicker than a branch that cannot be foreseen.
        for (int row = 0, next = 0; next < count; row++) {
            rows[next] = row;
            entries[next] = values[row];
            next += isNonZero(values[row]);
        }
        return sparse(values.length, rows, entries);
    }

    /** 1 or 0. */
    private static int isNonZero(double value) {
        return (int) (-(Double.doubleToRawLongBits(value) & Long.MAX_VALUE) >>> 63);
    }

    /** Copies with all their zeros, if the heap has room for them. */
    public static double[][] toArrays(List<MatrixColumn> columns) {
        if (!columns.isEmpty()) {
            int rowCount = columns.get(0).length;
            Room.require(
                    (double) Double.BYTES * rowCount * columns.size(),
                    "A model matrix of " + rowCount + " rows and " + columns.size() + " columns");
        }
        double[][] arrays = new double[columns.size()][];
        Arrays.setAll(arrays, j -> columns.get(j).toArray());
        return arrays;
    }

    public int length() {
        return length;
    }

    public boolean isSparse() {
        return rows != null;
    }

    /** How many values are stored. */
    public int entryCount() {
        return values.length;
    }

    public int row(int entry) {
        return rows == null ? entry : rows[entry];
    }

    public double value(int entry) {
        return values[entry];
    }

    public double at(int row) {
        int entry = rows == null ? row : Arrays.binarySearch(rows, row);
        return entry < 0 ? 0 : values[entry];
    }

    /** A copy with all its zeros. */
    public double[] toArray() {
        if (rows == null) {
            return values.clone();
        }
        double[] array = new double[length];
        addTo(array, 1);
        return array;
    }

    /** The same, for reading only: it may be the column's own. */
    public double[] view() {
        return rows == null ? values : toArray();
    }

    public double dot(double[] vector) {
        int[] places = rows;
        if (places == null) {
            return Vectors.dot(values, vector);
        }
        double even = 0;
        double odd = 0;
        int entry = 0;
        for (; entry < values.length - 1; entry += 2) {
            even += values[entry] * vector[places[entry]];
            odd += values[entry + 1] * vector[places[entry + 1]];
        }
        return even + odd + (entry < values.length ? values[entry] * vector[places[entry]] : 0);
    }

    /** Adds a multiple of this column to the start of a vector. */
    public void addTo(double[] target, double multiple) {
        int[] places = rows;
        if (places == null) {
            Vectors.add(target, multiple, values, length);
            return;
        }
        for (int entry = 0; entry < values.length; entry++) {
            target[places[entry]] += multiple * values[entry];
        }
    }

    public MatrixColumn times(double multiple) {
        double[] product = values.clone();
        Vectors.scale(product, multiple);
        return new MatrixColumn(length, rows, product);
    }

    /** The product row by row. A zero that is not stored stays zero, whatever the other column holds. */
    public MatrixColumn times(MatrixColumn other) {
        if (other.rows != null && (rows == null || other.values.length < values.length)) {
            return other.times(this);
        }
        double[] product = new double[values.length];
        Arrays.setAll(product, entry -> values[entry] * other.at(row(entry)));
        if (other.rows == null) {
            return new MatrixColumn(length, rows, product);
        }
        int[] shared = IntStream.range(0, product.length)
                .filter(entry -> product[entry] != 0)
                .toArray();
        return sparse(
                length,
                Arrays.stream(shared).map(this::row).toArray(),
                Arrays.stream(shared).mapToDouble(entry -> product[entry]).toArray());
    }

    public boolean isFinite() {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    public boolean isConstant() {
        double first = values.length == length && length > 0 ? values[0] : 0;
        for (double value : values) {
            if (value != first) {
                return false;
            }
        }
        return true;
    }
}
