package dev.dusky.fit;

import dev.dusky.design.Predictor;
import java.io.Serializable;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Says which of a model's numbers is meant, whatever the user's columns and levels are called. Positions count from
 * zero. Immutable.
 */
public final class ParameterKey implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Kind kind;
    private final int predictor;
    private final int term;
    private final int index;
    private final int otherIndex;

    /** The part of the model. More may be added. */
    public enum Kind {
        /** A cut point between two ordered categories. */
        THRESHOLD,
        /** The coefficient of a column of X. */
        COEFFICIENT,
        /** A variance or covariance of a random term's coefficients. */
        COVARIANCE,
        /** A number of a random term's structure, such as an autocorrelation. */
        STRUCTURE,
        /** The residual variance, or another multiplier of the variance function. */
        DISPERSION,
        /** Another number of a residual structure: an occasion's variance, a correlation or a range. */
        RESIDUAL,
        /** Another number of the family, such as the negative binomial's theta. */
        FAMILY,
        /** A number of the random effects' distribution, such as its degrees of freedom. */
        EFFECTS,
        /** A number that describes the method's work and not the model, such as its quadrature points. */
        METHOD
    }

    private ParameterKey(Kind kind, int predictor, int term, int index, int otherIndex) {
        this.kind = kind;
        this.predictor = predictor;
        this.term = term;
        this.index = index;
        this.otherIndex = otherIndex;
    }

    /**
     * The number at a position among those of a kind that belongs to no random term.
     *
     * @throws IllegalArgumentException for the kinds that do
     */
    public static ParameterKey of(Kind kind, int index) {
        if (kind == Kind.COVARIANCE || kind == Kind.STRUCTURE) {
            throw new IllegalArgumentException("A key of the kind " + kind + " needs a random term.");
        }
        return new ParameterKey(kind, 0, -1, index, index);
    }

    /** The coefficient of the column at this position in {@link dev.dusky.design.Design#fixedNames}. */
    public static ParameterKey coefficient(int column) {
        return of(Kind.COEFFICIENT, column);
    }

    /** The coefficient of the column at this position among a predictor's own. */
    public static ParameterKey coefficient(Predictor predictor, int column) {
        return coefficient(column).in(predictor);
    }

    ParameterKey in(Predictor owner) {
        return new ParameterKey(kind, owner.index(), term, index, otherIndex);
    }

    /** The covariance of two coefficients of a random term, in either order; a variance if they are the same. */
    public static ParameterKey covariance(int term, int coefficient, int other) {
        return new ParameterKey(Kind.COVARIANCE, 0, term, Math.max(coefficient, other), Math.min(coefficient, other));
    }

    public static ParameterKey structure(int term, int index) {
        return new ParameterKey(Kind.STRUCTURE, 0, term, index, index);
    }

    public static ParameterKey dispersion() {
        return of(Kind.DISPERSION, 0);
    }

    public Kind kind() {
        return kind;
    }

    /** The index of the {@link Predictor} that it belongs to. That of the mean is 0. */
    public int predictor() {
        return predictor;
    }

    /** The position of its random term among those of all the formulas, the mean's first; -1 if it has none. */
    public int term() {
        return term;
    }

    /** Its position within its kind and term. For a covariance, the later of the two coefficients. */
    public int index() {
        return index;
    }

    /** For a covariance, the earlier of the two coefficients; otherwise the same as {@link #index}. */
    public int otherIndex() {
        return otherIndex;
    }

    /** Whether it is among the fixed effects of its predictor. */
    public boolean isFixedEffect() {
        return kind == Kind.THRESHOLD || kind == Kind.COEFFICIENT;
    }

    /** Whether it is the variance of one coefficient of a random term. */
    public boolean isVariance() {
        return kind == Kind.COVARIANCE && index == otherIndex;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ParameterKey key
                && kind == key.kind
                // A term's position says whose it is.
                && (term >= 0 || predictor == key.predictor)
                && term == key.term
                && index == key.index
                && otherIndex == key.otherIndex;
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind.name(), term < 0 ? predictor : 0, term, index, otherIndex);
    }

    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT) + " " + index + (kind == Kind.COVARIANCE ? ", " + otherIndex : "")
                + (term < 0 ? "" : " of term " + term);
    }
}
