package dev.dusky.internal.arrays;

import dev.dusky.internal.resources.Lazy;
import java.util.Arrays;
import java.util.List;

/** A tall matrix whose columns are each whole or sparse. The sparse ones are also kept by row. It never changes. */
public final class ColumnMatrix {
    private final List<MatrixColumn> columns;
    private final int[] wholePlaces;
    private final double[][] whole;
    /** Where each row's sparse entries start; empty if there are none. */
    private final int[] starts;

    private final int[] places;
    private final double[] values;
    private final Lazy<double[][]> arrays;

    public ColumnMatrix(List<MatrixColumn> columns) {
        this.columns = List.copyOf(columns);
        int[] found = new int[columns.size()];
        int count = 0;
        int entries = 0;
        for (int j = 0; j < found.length; j++) {
            if (columns.get(j).isSparse()) {
                entries += columns.get(j).entryCount();
            } else {
                found[count++] = j;
            }
        }
        wholePlaces = Arrays.copyOf(found, count);
        whole = new double[count][];
        for (int k = 0; k < count; k++) {
            whole[k] = columns.get(wholePlaces[k]).view();
        }
        starts = new int[count == found.length ? 0 : columns.get(0).length() + 1];
        places = new int[entries];
        values = new double[entries];
        arrays = new Lazy<>(() -> MatrixColumn.toArrays(this.columns));
        if (hasSparseColumns()) {
            sortByRow();
        }
    }

    private void sortByRow() {
        for (MatrixColumn column : columns) {
            for (int entry = 0; column.isSparse() && entry < column.entryCount(); entry++) {
                starts[column.row(entry) + 1]++;
            }
        }
        for (int row = 1; row < starts.length; row++) {
            starts[row] += starts[row - 1];
        }
        int[] next = starts.clone();
        for (int j = 0; j < columns.size(); j++) {
            MatrixColumn column = columns.get(j);
            for (int entry = 0; column.isSparse() && entry < column.entryCount(); entry++) {
                places[next[column.row(entry)]] = j;
                values[next[column.row(entry)]++] = column.value(entry);
            }
        }
    }

    public int columnCount() {
        return columns.size();
    }

    public List<MatrixColumn> columns() {
        return columns;
    }

    public boolean hasSparseColumns() {
        return starts.length > 0;
    }

    public int wholeCount() {
        return whole.length;
    }

    /** The columns with all their zeros, if the heap has room for them. Not a copy. */
    public double[][] arrays() {
        return hasSparseColumns() ? arrays.get() : whole;
    }

    /** Adds X b to a range of rows. */
    public void addTimes(double[] coefficients, double[] target, int from, int to) {
        for (int k = 0; k < whole.length; k++) {
            Vectors.add(target, coefficients[wholePlaces[k]], whole[k], from, to);
        }
        for (int row = from; starts.length > 0 && row < to; row++) {
            for (int at = starts[row]; at < starts[row + 1]; at++) {
                target[row] += values[at] * coefficients[places[at]];
            }
        }
    }

    /** One row of X b. */
    public double rowTimes(int row, double[] coefficients) {
        double sum = 0;
        for (int k = 0; k < whole.length; k++) {
            sum += coefficients[wholePlaces[k]] * whole[k][row];
        }
        for (int at = starts.length > 0 ? starts[row] : 0; starts.length > 0 && at < starts[row + 1]; at++) {
            sum += values[at] * coefficients[places[at]];
        }
        return sum;
    }

    /** X'v over a range of rows, for the columns before a given one. */
    public double[] transposeTimes(double[] vector, int end, int from, int to) {
        double[] products = new double[starts.length > 0 ? columns.size() : end];
        for (int k = 0; k < whole.length && wholePlaces[k] < end; k++) {
            products[wholePlaces[k]] = Vectors.dot(whole[k], vector, from, to);
        }
        for (int row = from; starts.length > 0 && row < to; row++) {
            for (int at = starts[row]; at < starts[row + 1]; at++) {
                products[places[at]] += values[at] * vector[row];
            }
        }
        return products.length == end ? products : Arrays.copyOf(products, end);
    }

    /** X'v, at a cost that grows only with the entries of v. */
    public double[] transposeTimes(MatrixColumn vector) {
        double[] products = new double[columns.size()];
        for (int k = 0; k < whole.length; k++) {
            products[wholePlaces[k]] = vector.dot(whole[k]);
        }
        for (int entry = 0; starts.length > 0 && entry < vector.entryCount(); entry++) {
            int row = vector.row(entry);
            for (int at = starts[row]; at < starts[row + 1]; at++) {
                products[places[at]] += values[at] * vector.value(entry);
            }
        }
        return products;
    }
}
