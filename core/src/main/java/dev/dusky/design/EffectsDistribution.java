package dev.dusky.design;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The distribution of the random effects of one connected block. Under any but the normal, a term's covariance is a
 * scale matrix. Immutable.
 */
public final class EffectsDistribution {
    private static final EffectsDistribution NORMAL = new EffectsDistribution(Kind.NORMAL, Double.NaN);

    private final Kind kind;
    private final double value;

    /** The families of distribution. More may be added. */
    public enum Kind {
        NORMAL,
        T,
        MIXTURE
    }

    private EffectsDistribution(Kind kind, double value) {
        this.kind = kind;
        this.value = value;
    }

    public static EffectsDistribution normal() {
        return NORMAL;
    }

    /** Multivariate t: all of a block's effects are multiplied by one random scale. */
    public static EffectsDistribution studentT(double degreesOfFreedom) {
        if (!(degreesOfFreedom >= 1 && Double.isFinite(degreesOfFreedom))) {
            throw new InputException(
                    Code.SETTING,
                    "The degrees of freedom must be a number, 1 or more, not " + Names.number(degreesOfFreedom) + ".");
        }
        return new EffectsDistribution(Kind.T, degreesOfFreedom);
    }

    /** Multivariate t with its degrees of freedom estimated, as the fit's parameter {@code degreesOfFreedom}. */
    public static EffectsDistribution studentT() {
        return new EffectsDistribution(Kind.T, Double.NaN);
    }

    /**
     * Two normals: with this probability p all of a block's effects are shifted by -(1 - p) s, and otherwise by p s.
     * The fit's parameter {@code separation} is s.
     */
    public static EffectsDistribution mixture(double probability) {
        if (!(probability > 0 && probability < 1)) {
            throw new InputException(
                    Code.SETTING,
                    "A mixture's probability must lie between 0 and 1, not " + Names.number(probability) + ".");
        }
        return new EffectsDistribution(Kind.MIXTURE, probability);
    }

    /** Reads {@code normal}, {@code t}, {@code t:DF} or {@code mixture:P}, as {@link #toString} writes them. */
    public static EffectsDistribution parse(String text) {
        double number = Decimals.parse(text.substring(text.indexOf(':') + 1));
        if (text.equals("normal") || text.equals("t")) {
            return text.equals("t") ? studentT() : normal();
        }
        if (Double.isNaN(number) || !(text.startsWith("t:") || text.startsWith("mixture:"))) {
            throw new InputException(
                    Code.SETTING, "The effects must be normal, t, t:DF or mixture:P, not '" + text + "'.");
        }
        return text.startsWith("t:") ? studentT(number) : mixture(number);
    }

    public Kind kind() {
        return kind;
    }

    /** The degrees of freedom or the mixture's probability; empty if there is none or it is to be estimated. */
    public OptionalDouble value() {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    /** The name under which a fit reports the number that it estimates of this distribution, if there is one. */
    public Optional<String> parameter() {
        return kind == Kind.MIXTURE
                ? Optional.of("separation")
                : kind == Kind.T && Double.isNaN(value) ? Optional.of("degreesOfFreedom") : Optional.empty();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EffectsDistribution effects
                && kind == effects.kind
                && Double.compare(value, effects.value) == 0;
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind.name(), value);
    }

    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT) + (Double.isNaN(value) ? "" : ":" + Names.number(value));
    }
}
