package dev.dusky.design;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.text.Names;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The entries of a matrix over levels, as given. Checks them and reduces them to the lower triangle. */
record Triplets(List<String> levels, int[] rows, int[] columns, double[] values) {
    Relationship toRelationship() {
        checkShape();
        // Sorted by pair, an entry lies beside its mirror image.
        Buckets byRow = Buckets.of(
                IntStream.range(0, rows.length)
                        .map(entry -> Math.max(rows[entry], columns[entry]))
                        .toArray(),
                levels.size());
        int[] order = IntStream.range(0, levels.size())
                .flatMap(level -> Arrays.stream(byRow.bucket(level))
                        .mapToLong(entry -> (long) Math.min(rows[entry], columns[entry]) << 32 | entry)
                        .sorted()
                        .mapToInt(key -> (int) key))
                .toArray();
        double[] diagonal = diagonal();
        boolean mirrored = IntStream.range(1, order.length)
                .anyMatch(i -> samePair(order[i - 1], order[i]) && rows[order[i - 1]] != rows[order[i]]);
        IntStream.Builder kept = IntStream.builder();
        int at = 0;
        while (at < order.length) {
            int entry = order[at++];
            double mirror = mirrored && rows[entry] != columns[entry] ? 0 : values[entry];
            if (at < order.length && samePair(entry, order[at]) && rows[entry] != rows[order[at]]) {
                mirror = values[order[at++]];
            }
            if (at < order.length && samePair(entry, order[at])) {
                throw new InputException(
                        Code.DATA, "The relationship matrix gives the entry for " + pair(order[at]) + " twice.");
            }
            if (Math.abs(mirror - values[entry]) > 1e-8 * Math.sqrt(diagonal[rows[entry]] * diagonal[columns[entry]])) {
                throw new InputException(
                        Code.DATA,
                        "The relationship matrix is not symmetric: it has " + Names.number(values[entry]) + " for "
                                + pair(entry) + ", but " + Names.number(mirror) + " the other way round.");
            }
            if (values[entry] != 0) {
                kept.add(entry);
            }
        }
        int[] entries = kept.build().toArray();
        return new Relationship(
                List.copyOf(levels),
                Arrays.stream(entries)
                        .map(entry -> Math.max(rows[entry], columns[entry]))
                        .toArray(),
                Arrays.stream(entries)
                        .map(entry -> Math.min(rows[entry], columns[entry]))
                        .toArray(),
                Arrays.stream(entries).mapToDouble(entry -> values[entry]).toArray(),
                false);
    }

    private void checkShape() {
        Set<String> seen = new HashSet<>();
        for (String level : levels) {
            if (!seen.add(level)) {
                throw new InputException(Code.DATA, "The relationship matrix has the level '" + level + "' twice.");
            }
        }
        if (rows.length != values.length || columns.length != values.length) {
            throw new InputException(Code.DATA, "A relationship matrix needs a row and a column for each value.");
        }
        for (int entry = 0; entry < values.length; entry++) {
            if (Math.min(rows[entry], columns[entry]) < 0 || Math.max(rows[entry], columns[entry]) >= levels.size()) {
                throw new InputException(
                        Code.DATA,
                        "Entry " + (entry + 1) + " of the relationship matrix lies outside its " + levels.size()
                                + " levels.");
            }
            if (!Double.isFinite(values[entry])) {
                throw new InputException(
                        Code.DATA, "The relationship matrix has no finite number for " + pair(entry) + ".");
            }
        }
    }

    private double[] diagonal() {
        double[] diagonal = new double[levels.size()];
        IntStream.range(0, rows.length)
                .filter(entry -> rows[entry] == columns[entry])
                .forEach(entry -> diagonal[rows[entry]] = values[entry]);
        for (int level = 0; level < diagonal.length; level++) {
            if (diagonal[level] <= 0) {
                throw new InputException(
                        Code.DATA,
                        "The relationship matrix has " + Names.number(diagonal[level]) + " on the diagonal for level '"
                                + levels.get(level) + "', where it must be positive.");
            }
        }
        return diagonal;
    }

    private boolean samePair(int entry, int other) {
        return (rows[entry] == rows[other] && columns[entry] == columns[other])
                || (rows[entry] == columns[other] && columns[entry] == rows[other]);
    }

    private String pair(int entry) {
        return "'" + levels.get(rows[entry]) + "' and '" + levels.get(columns[entry]) + "'";
    }
}
