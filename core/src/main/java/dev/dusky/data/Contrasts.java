package dev.dusky.data;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.text.Names;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a factor's levels become columns of a model matrix: a matrix with a row for each level. The built-in ones are
 * R's, with R's names for the coefficients, and suit any number of levels. Immutable.
 */
public final class Contrasts implements Serializable {
    private static final long serialVersionUID = 1L;

    private final @Nullable StandardContrasts standard;
    private final List<String> names;
    private final double[][] matrix;

    private Contrasts(@Nullable StandardContrasts standard, List<String> names, double[][] matrix) {
        this.standard = standard;
        this.names = names;
        this.matrix = matrix;
    }

    private static Contrasts of(StandardContrasts standard) {
        return new Contrasts(standard, List.of(), new double[0][]);
    }

    /** Each level against the first. */
    public static Contrasts treatment() {
        return of(StandardContrasts.TREATMENT);
    }

    /** Each level but the last against the mean of all. */
    public static Contrasts sum() {
        return of(StandardContrasts.SUM);
    }

    /** Each level against the mean of those before it. */
    public static Contrasts helmert() {
        return of(StandardContrasts.HELMERT);
    }

    /** Orthonormal polynomials in equally spaced levels. */
    public static Contrasts polynomial() {
        return of(StandardContrasts.POLY);
    }

    /** Each level against the last. */
    public static Contrasts sas() {
        return of(StandardContrasts.SAS);
    }

    /**
     * One of {@code treatment}, {@code sum}, {@code helmert}, {@code poly} and {@code sas}, in any case and with or
     * without R's prefix {@code contr.}.
     */
    public static Contrasts named(String name) {
        String plain = name.toLowerCase(Locale.ROOT).replaceFirst("^contr\\.", "");
        return Stream.of(StandardContrasts.values())
                .filter(kind -> kind.label().equals(plain))
                .findFirst()
                .map(Contrasts::of)
                .orElseThrow(() -> new InputException(
                        Code.SETTING,
                        Names.unknown(
                                "coding",
                                name,
                                Stream.of(StandardContrasts.values())
                                        .map(StandardContrasts::label)
                                        .toList())));
    }

    /**
     * Any matrix. With fewer columns than the levels less one, the model has fewer coefficients.
     *
     * @param names for each column, what follows the factor's name in its coefficient's
     * @param matrix a row for each level, in order
     * @throws InputException unless the columns and a constant are linearly independent
     */
    public static Contrasts of(List<String> names, double[][] matrix) {
        if (names.isEmpty()
                || Set.copyOf(names).size() < names.size()
                || Arrays.stream(matrix)
                        .anyMatch(row -> row.length != names.size()
                                || !Arrays.stream(row).allMatch(Double::isFinite))) {
            throw new InputException(
                    Code.SETTING,
                    "A matrix of contrasts needs one or more different names, and a finite number for each in"
                            + " every row.");
        }
        double[][] columns = new double[names.size() + 1][matrix.length];
        Arrays.setAll(
                columns,
                j -> Arrays.stream(matrix)
                        .mapToDouble(row -> j == 0 ? 1 : row[j - 1])
                        .toArray());
        if (matrix.length < columns.length || Orthogonalisation.of(columns).kept().length < columns.length) {
            throw new InputException(
                    Code.SETTING,
                    "Among the contrasts " + Names.list(names)
                            + ", one is a combination of the others and a constant.");
        }
        return new Contrasts(null, List.copyOf(names), Vectors.copy(matrix));
    }

    /** What {@link #named} takes; empty for a given matrix. */
    public Optional<String> name() {
        return Optional.ofNullable(standard).map(StandardContrasts::label);
    }

    /** What follows the factor's name in each coefficient's. */
    public List<String> names(List<String> levels) {
        return standard == null ? names : standard.names(levels);
    }

    /**
     * The matrix, by rows.
     *
     * @throws InputException if it cannot have so many
     */
    public double[][] matrix(int levelCount) {
        if (standard != null) {
            return standard.matrix(levelCount);
        }
        if (levelCount != matrix.length) {
            throw new InputException(
                    Code.DATA,
                    "The matrix of contrasts has " + matrix.length + " rows, for " + levelCount + " levels.");
        }
        return Vectors.copy(matrix);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Contrasts given
                && standard == given.standard
                && names.equals(given.names)
                && Arrays.deepEquals(matrix, given.matrix);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name(), names, Arrays.deepHashCode(matrix));
    }

    @Override
    public String toString() {
        return name().orElseGet(() -> "the contrasts " + Names.list(names));
    }
}
