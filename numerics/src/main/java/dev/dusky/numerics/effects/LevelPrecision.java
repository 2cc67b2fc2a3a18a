package dev.dusky.numerics.effects;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Relationship;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.designs.Places;
import dev.dusky.internal.resources.Room;
import dev.dusky.numerics.linear.Components;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.MinimumDegree;
import dev.dusky.numerics.linear.SparseCholesky;
import dev.dusky.numerics.linear.Workers;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The inverse Q of a relationship matrix A: its entries below the diagonal, and its diagonal. */
public final class LevelPrecision {
    /** The shares of the diagonal to try adding: a singular A has no inverse, and rounding can make it indefinite. */
    private static final double[] RIDGES = {0, 1e-7, 1e-6, 1e-5, 1e-4};

    final int[] rows;
    final int[] columns;
    final double[] values;
    final double logDeterminant;
    /** The largest share of its diagonal that was added to A. */
    public final double ridge;

    private final @Nullable SparseCholesky cholesky;

    private record Entries(IntStream.Builder rows, IntStream.Builder columns, DoubleStream.Builder values) {}

    LevelPrecision(String group, Relationship relationship, Workers workers) {
        if (relationship.isInverse()) {
            rows = relationship.rows();
            columns = relationship.columns();
            values = relationship.values();
            ridge = 0;
        } else {
            Entries inverse = new Entries(IntStream.builder(), IntStream.builder(), DoubleStream.builder());
            ridge = invert(group, relationship, workers, inverse);
            rows = inverse.rows().build().toArray();
            columns = inverse.columns().build().toArray();
            values = inverse.values().build().toArray();
        }
        cholesky = new SparseCholesky(
                rows,
                columns,
                MinimumDegree.order(relationship.levels().size(), rows, columns, level -> false),
                workers);
        int failed = cholesky.factor(values);
        if (failed >= 0) {
            throw new InputException(
                    Code.DATA,
                    "The inverse relationship matrix of '" + group
                            + "' is not positive definite; the fault shows at level '"
                            + relationship.levels().get(failed) + "'.");
        }
        logDeterminant = cholesky.logDeterminant();
    }

    /** The entries that a kernel needs in H, all zero: {@link KernelLevels} adds the values, which depend on theta. */
    LevelPrecision(KernelCovariance covariance) {
        Places places = covariance.places();
        int[] linked = IntStream.range(0, covariance.isChain() ? places.levelCount() : 0)
                .filter(level -> Arrays.binarySearch(places.starts(), level) < 0)
                .toArray();
        rows = IntStream.concat(IntStream.range(0, places.levelCount()), Arrays.stream(linked))
                .toArray();
        columns = IntStream.range(0, rows.length)
                .map(entry -> entry < places.levelCount() ? entry : rows[entry] - 1)
                .toArray();
        values = new double[rows.length];
        logDeterminant = 0;
        ridge = 0;
        cholesky = null;
    }

    /** A times a vector over the levels. */
    double[] relationshipTimes(double[] vector) {
        return Objects.requireNonNull(cholesky).solve(vector);
    }

    /** Gives standard normal variables A as their covariance. */
    double[] correlate(double[] standard) {
        return Objects.requireNonNull(cholesky).correlate(standard);
    }

    /** Q times a vector over the levels. */
    double[] times(double[] vector) {
        double[] product = new double[vector.length];
        for (int entry = 0; entry < values.length; entry++) {
            product[rows[entry]] += values[entry] * vector[columns[entry]];
            if (rows[entry] != columns[entry]) {
                product[columns[entry]] += values[entry] * vector[rows[entry]];
            }
        }
        return product;
    }

    /** Inverts A one family of related levels at a time, and returns the largest ridge used. */
    private static double invert(String group, Relationship relationship, Workers workers, Entries out) {
        int size = relationship.levels().size();
        int[] rows = relationship.rows();
        int[] columns = relationship.columns();
        double[] values = relationship.values();
        int[] familyOf = Components.label(size, rows, columns);
        Buckets families = Buckets.of(familyOf, size);
        Buckets entries =
                Buckets.of(Arrays.stream(rows).map(row -> familyOf[row]).toArray(), size);
        double ridge = 0;
        for (int family = 0; family < size; family++) {
            int[] members = families.bucket(family);
            if (members.length > 100) {
                Room.require(
                        60.0 * members.length * members.length,
                        "Unless it is given as a sparse inverse or a pedigree, the relationship of " + members.length
                                + " levels of '" + group + "'");
            }
            double[][] matrix = IntStream.range(0, members.length)
                    .mapToObj(i -> new double[i + 1])
                    .toArray(double[][]::new);
            for (int entry : entries.bucket(family)) {
                matrix[Arrays.binarySearch(members, rows[entry])][Arrays.binarySearch(members, columns[entry])] =
                        values[entry];
            }
            int failed = 0;
            for (int attempt = 0; attempt < RIDGES.length && failed >= 0; attempt++) {
                double[][] factor = Vectors.copy(matrix);
                for (int i = 0; i < factor.length; i++) {
                    factor[i][i] *= 1 + RIDGES[attempt];
                }
                DenseCholesky cholesky = new DenseCholesky(factor, workers);
                failed = cholesky.factor();
                failed = failed >= 0
                        ? failed
                        : IntStream.range(0, factor.length)
                                .filter(i -> factor[i][i] * factor[i][i] < RIDGES[1] / 2 * matrix[i][i])
                                .findFirst()
                                .orElse(-1);
                if (failed < 0) {
                    append(cholesky.inverse(), members, out);
                    ridge = Math.max(ridge, RIDGES[attempt]);
                }
            }
            if (failed >= 0) {
                throw new InputException(
                        Code.DATA,
                        "The relationship matrix of '" + group
                                + "' is not positive semi-definite; the fault shows at level '"
                                + relationship.levels().get(members[failed])
                                + "'. If it was rounded, write it with more digits.");
            }
        }
        return ridge;
    }

    private static void append(double[][] inverse, int[] members, Entries out) {
        for (int i = 0; i < members.length; i++) {
            for (int j = 0; j <= i; j++) {
                out.rows().add(members[i]);
                out.columns().add(members[j]);
                out.values().add(inverse[i][j]);
            }
        }
    }
}
