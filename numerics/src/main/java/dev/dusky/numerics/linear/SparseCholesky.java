package dev.dusky.numerics.linear;

import dev.dusky.internal.arrays.Buckets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Cholesky factorisation whose pattern is analysed once. */
public final class SparseCholesky implements Factorisation {
    private static final int SIDES_PER_TASK = 12;

    private final int[] entryRows;
    private final int[] entryColumns;
    private final FactorPattern pattern;
    /** Each entry's index among the sparse values; -1 if it lies in a dense block. */
    private final int[] targets;

    private final double[] values;
    /** The rows of all dense blocks, and the place at which each row's block starts. */
    private final double[][] denseRows;

    private final int[] denseOrigins;
    private final List<DenseCholesky> blocks = new ArrayList<>();
    private final List<FullColumns> fullColumns = new ArrayList<>();
    private final Workers workers;
    /** The entries in each row that lie left of the diagonal and in a sparse column, and their columns. */
    private final Buckets rowEntries;

    private final int[] rowEntryColumns;
    private final double[] work;
    private @Nullable SelectedInverse inverse;

    /** Analyses a pattern, to be eliminated in the order given. */
    public SparseCholesky(int[] rows, int[] columns, int[] order, Workers workers) {
        this.workers = workers.forRows(rows.length);
        entryRows = rows;
        entryColumns = columns;
        pattern = new FactorPattern(rows, columns, order);
        int sparseCount = pattern.sparseCount;
        values = new double[pattern.rowIndices.length];
        work = new double[order.length];
        targets = new int[rows.length];
        Arrays.setAll(
                targets,
                entry -> lowPlace(entry) < sparseCount ? pattern.position(highPlace(entry), lowPlace(entry)) : -1);
        denseRows = new double[order.length - sparseCount][];
        denseOrigins = new int[denseRows.length];
        int[] filled = new int[sparseCount];
        Arrays.setAll(filled, pattern::filledBlock);
        Buckets byBlock = Buckets.of(filled, pattern.denseStarts.length - 1);
        for (int block = 0; block + 1 < pattern.denseStarts.length; block++) {
            int start = pattern.denseStarts[block];
            int end = pattern.denseStarts[block + 1];
            for (int place = start; place < end; place++) {
                denseRows[place - sparseCount] = new double[place - start + 1];
                denseOrigins[place - sparseCount] = start;
            }
            blocks.add(
                    new DenseCholesky(Arrays.copyOfRange(denseRows, start - sparseCount, end - sparseCount), workers));
            fullColumns.add(new FullColumns(pattern, block, byBlock.bucket(block)));
        }
        int[] keys = new int[values.length];
        int[] owners = new int[values.length];
        for (int column = 0; column < sparseCount; column++) {
            for (int at = pattern.columnStarts[column]; at < pattern.columnStarts[column + 1]; at++) {
                keys[at] = at > pattern.columnStarts[column] && at < pattern.indexedEnds[column]
                        ? pattern.rowIndices[at]
                        : -1;
                owners[at] = column;
            }
        }
        rowEntries = Buckets.of(keys, order.length);
        rowEntryColumns =
                Arrays.stream(rowEntries.members()).map(at -> owners[at]).toArray();
    }

    /** Analyses the entries whose keys are their row times the size plus their column, in order of minimum degree. */
    public static SparseCholesky ofKeys(Collection<Long> keys, int size, Workers workers) {
        int[] rows = keys.stream().mapToInt(key -> (int) (key / size)).toArray();
        int[] columns = keys.stream().mapToInt(key -> (int) (key % size)).toArray();
        return new SparseCholesky(rows, columns, MinimumDegree.order(size, rows, columns, row -> false), workers);
    }

    /** The multiply-adds of one factorisation. */
    public double cost() {
        return pattern.cost;
    }

    /** How many solves cost as much as one factorisation. */
    public double factorCostInSolves() {
        double solve = 16.0 * values.length + 1;
        for (double[] row : denseRows) {
            solve += 6 * row.length;
        }
        return pattern.cost / solve;
    }

    /** The multiply-adds of one factorisation, found without making room for it. */
    public static double predictedCost(int[] rows, int[] columns, int[] order) {
        return FactorPattern.predictedCost(rows, columns, order);
    }

    @Override
    public int factor(double[] entries) {
        load(entries);
        for (int column = 0; column < pattern.sparseCount; column++) {
            if (!finishColumn(column)) {
                return rowAt(column);
            }
        }
        int tasks = Math.min(denseRows.length, 64);
        workers.run(tasks, task -> {
            for (int row = task; row < denseRows.length; row += tasks) {
                updateDense(row);
            }
        });
        for (int block = 0; block < blocks.size(); block++) {
            fullColumns.get(block).update(values, blocks.get(block));
            int failed = blocks.get(block).factor();
            if (failed >= 0) {
                return rowAt(pattern.denseStarts[block] + failed);
            }
        }
        return -1;
    }

    @Override
    public double logDeterminant() {
        double sum = 0;
        for (int column = 0; column < pattern.sparseCount; column++) {
            sum += Math.log(values[pattern.columnStarts[column]]);
        }
        return 2 * sum
                + blocks.stream().mapToDouble(DenseCholesky::logDeterminant).sum();
    }

    @Override
    public double[] solve(double[] side) {
        forward(side);
        return backward();
    }

    /** The first half of a solve, which gives a vector in the factor's own order. */
    public double[] standardise(double[] side) {
        forward(side);
        return work.clone();
    }

    /** The second half: it gives standard normal variables the matrix's inverse as their covariance. */
    public double[] correlate(double[] standard) {
        System.arraycopy(standard, 0, work, 0, work.length);
        return backward();
    }

    /** The same for many vectors, which share each pass over the full columns. */
    public double[][] standardise(double[][] sides) {
        double[][] halves = new double[sides.length][];
        workers.run((sides.length + SIDES_PER_TASK - 1) / SIDES_PER_TASK, task -> {
            int first = task * SIDES_PER_TASK;
            double[][] own = new double[Math.min(SIDES_PER_TASK, sides.length - first)][work.length];
            forward(Arrays.copyOfRange(sides, first, first + own.length), own);
            System.arraycopy(own, 0, halves, first, own.length);
        });
        return halves;
    }

    private void forward(double[] side) {
        forward(new double[][] {side}, new double[][] {work});
    }

    private void forward(double[][] sides, double[][] halves) {
        for (int k = 0; k < sides.length; k++) {
            forwardSparse(sides[k], halves[k]);
        }
        for (int block = 0; block < blocks.size(); block++) {
            int start = pattern.denseStarts[block];
            double[][] parts = new double[sides.length][];
            for (int k = 0; k < parts.length; k++) {
                parts[k] = Arrays.copyOfRange(halves[k], start, pattern.denseStarts[block + 1]);
            }
            fullColumns.get(block).forward(halves, parts);
            for (int k = 0; k < parts.length; k++) {
                System.arraycopy(blocks.get(block).standardise(parts[k]), 0, halves[k], start, parts[k].length);
            }
        }
    }

    private void forwardSparse(double[] side, double[] half) {
        int[] starts = pattern.columnStarts;
        int[] rows = pattern.rowIndices;
        for (int i = 0; i < side.length; i++) {
            half[pattern.places[i]] = side[i];
        }
        for (int column = 0; column < pattern.sparseCount; column++) {
            double solved = half[column] / values[starts[column]];
            half[column] = solved;
            for (int at = starts[column] + 1; at < pattern.indexedEnds[column]; at++) {
                half[rows[at]] -= values[at] * solved;
            }
        }
    }

    private double[] backward() {
        int[] starts = pattern.columnStarts;
        int[] rows = pattern.rowIndices;
        for (int block = 0; block < blocks.size(); block++) {
            double[] part = Arrays.copyOfRange(work, pattern.denseStarts[block], pattern.denseStarts[block + 1]);
            System.arraycopy(blocks.get(block).correlate(part), 0, work, pattern.denseStarts[block], part.length);
            fullColumns.get(block).backward(part, work);
        }
        for (int column = pattern.sparseCount - 1; column >= 0; column--) {
            double sum = work[column];
            for (int at = starts[column] + 1; at < pattern.indexedEnds[column]; at++) {
                sum -= values[at] * work[rows[at]];
            }
            work[column] = sum / values[starts[column]];
        }
        return Matrices.select(work, pattern.places);
    }

    @Override
    public double[] inverse() {
        if (inverse == null) {
            inverse = new SelectedInverse(pattern, denseOrigins);
        }
        SelectedInverse selected = inverse;
        selected.compute(values, blocks, fullColumns, workers);
        double[] entries = new double[targets.length];
        workers.split(entries.length, (from, to) -> {
            for (int entry = from; entry < to; entry++) {
                entries[entry] = targets[entry] >= 0
                        ? selected.sparse(targets[entry])
                        : selected.dense(highPlace(entry), lowPlace(entry));
            }
        });
        return entries;
    }

    private void load(double[] entries) {
        Arrays.fill(values, 0);
        for (double[] row : denseRows) {
            Arrays.fill(row, 0);
        }
        for (int entry = 0; entry < entries.length; entry++) {
            if (entryRows[entry] < entryColumns[entry]) {
                continue;
            }
            if (targets[entry] >= 0) {
                values[targets[entry]] += entries[entry];
            } else {
                int row = highPlace(entry) - pattern.sparseCount;
                denseRows[row][lowPlace(entry) - denseOrigins[row]] += entries[entry];
            }
        }
    }

    /** Left-looking: subtracts the earlier columns that have an entry in this row, then scales. */
    private boolean finishColumn(int column) {
        int[] rows = pattern.rowIndices;
        int start = pattern.columnStarts[column];
        int end = pattern.columnStarts[column + 1];
        if (rowEntries.starts()[column] < rowEntries.starts()[column + 1]) {
            for (int at = start; at < end; at++) {
                work[rows[at]] = values[at];
            }
            for (int link = rowEntries.starts()[column]; link < rowEntries.starts()[column + 1]; link++) {
                int from = rowEntries.members()[link];
                int to = pattern.columnStarts[rowEntryColumns[link] + 1];
                double multiple = values[from];
                for (int at = from; at < to; at++) {
                    work[rows[at]] -= multiple * values[at];
                }
            }
            for (int at = start; at < end; at++) {
                values[at] = work[rows[at]];
            }
        }
        if (!(values[start] > 0) || values[start] == Double.POSITIVE_INFINITY) {
            return false;
        }
        double reciprocal = 1 / Math.sqrt(values[start]);
        for (int at = start; at < end; at++) {
            values[at] *= reciprocal;
        }
        return true;
    }

    /** Subtracts the finished sparse columns' outer products from one dense row. */
    private void updateDense(int row) {
        int[] rows = pattern.rowIndices;
        double[] target = denseRows[row];
        int origin = denseOrigins[row];
        int place = pattern.sparseCount + row;
        for (int link = rowEntries.starts()[place]; link < rowEntries.starts()[place + 1]; link++) {
            int at = rowEntries.members()[link];
            double multiple = values[at];
            for (int other = pattern.denseFrom[rowEntryColumns[link]]; other <= at; other++) {
                target[rows[other] - origin] -= multiple * values[other];
            }
        }
    }

    private int lowPlace(int entry) {
        return Math.min(pattern.places[entryRows[entry]], pattern.places[entryColumns[entry]]);
    }

    private int highPlace(int entry) {
        return Math.max(pattern.places[entryRows[entry]], pattern.places[entryColumns[entry]]);
    }

    private int rowAt(int place) {
        return IntStream.range(0, work.length)
                .filter(row -> pattern.places[row] == place)
                .findFirst()
                .orElseThrow();
    }
}
