package dev.dusky.design;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.GroupedEffects;
import dev.dusky.internal.text.Names;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The distribution of the random effects. A plain one is drawn once for each connected block; {@link #perLevel} draws
 * one for each level of some groups. Under any but the normal, a term's covariance is a scale matrix. Immutable.
 */
public final class EffectsDistribution {
    private static final EffectsDistribution NORMAL = new EffectsDistribution(Kind.NORMAL, Double.NaN);

    private final Kind kind;
    private final double value;
    private final Map<String, EffectsDistribution> groups;

    /** The families of distribution. More may be added. */
    public enum Kind {
        NORMAL,
        T,
        MIXTURE,
        /** Each of {@link EffectsDistribution#groups} has its own, drawn independently for each level. */
        PER_LEVEL
    }

    private EffectsDistribution(Kind kind, double value) {
        this(kind, value, Map.of());
    }

    private EffectsDistribution(Kind kind, double value, Map<String, EffectsDistribution> groups) {
        this.groups = groups;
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

    /**
     * Independent draws for each level of some groups of the mean's formula; all other effects are normal. A level's t
     * scale multiplies its effects in every term of the group. A mixture shifts the group's intercept, or its only
     * coefficient. A design lists the groups in its formula's order, and leaves out the normal ones.
     *
     * @param groups each group's plain distribution; with none, the result is the normal
     */
    public static EffectsDistribution perLevel(Map<String, EffectsDistribution> groups) {
        groups.forEach((group, plain) -> {
            if (plain.kind == Kind.PER_LEVEL) {
                throw new InputException(
                        Code.SETTING,
                        "The effects of '" + group + "' must be normal, t or a mixture, not " + plain + ".");
            }
        });
        return groups.isEmpty()
                ? NORMAL
                : new EffectsDistribution(
                        Kind.PER_LEVEL, Double.NaN, Collections.unmodifiableMap(new LinkedHashMap<>(groups)));
    }

    /**
     * Reads {@code normal}, {@code t}, {@code t:DF} or {@code mixture:P}, or such for some groups, as in
     * {@code a=t:3,b=mixture:0.5}. That is how {@link #toString} writes them.
     */
    public static EffectsDistribution parse(String text) {
        if (text.contains("=")) {
            Map<String, EffectsDistribution> groups = new LinkedHashMap<>();
            GroupedEffects.split(text).forEach((group, plain) -> groups.put(group, parse(plain)));
            return perLevel(groups);
        }
        double number = Decimals.parse(text.substring(text.indexOf(':') + 1));
        if (text.equals("normal") || text.equals("t")) {
            return text.equals("t") ? studentT() : normal();
        }
        if (Double.isNaN(number) || !(text.startsWith("t:") || text.startsWith("mixture:"))) {
            throw new InputException(
                    Code.SETTING,
                    "The effects must be normal, t, t:DF or mixture:P, not '" + text + "'."
                            + (text.contains(",") ? " To give several, name each one's group, as in a=t:3,b=t." : ""));
        }
        return text.startsWith("t:") ? studentT(number) : mixture(number);
    }

    public Kind kind() {
        return kind;
    }

    /** The plain distribution of each group that has one for each level, in order; none unless the kind is that. */
    public Map<String, EffectsDistribution> groups() {
        return groups;
    }

    /** The degrees of freedom or the mixture's probability; empty if there is none or it is to be estimated. */
    public OptionalDouble value() {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    /** The name under which a fit reports the number that it estimates of a plain distribution, if there is one. */
    public Optional<String> parameter() {
        return kind == Kind.MIXTURE
                ? Optional.of("separation")
                : kind == Kind.T && Double.isNaN(value) ? Optional.of("degreesOfFreedom") : Optional.empty();
    }

    /**
     * The names of all the numbers that a fit estimates, in the order of their keys. Where two groups have a number of
     * one name, each is preceded by its group's, as in {@code a degreesOfFreedom}.
     */
    public List<String> parameters() {
        if (kind != Kind.PER_LEVEL) {
            return parameter().stream().toList();
        }
        List<String> plain = groups.values().stream()
                .flatMap(own -> own.parameter().stream())
                .toList();
        return groups.entrySet().stream()
                .flatMap(group -> group.getValue().parameter().stream()
                        .map(name -> Collections.frequency(plain, name) > 1 ? group.getKey() + " " + name : name))
                .toList();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EffectsDistribution effects
                && kind == effects.kind
                && Double.compare(value, effects.value) == 0
                && List.copyOf(groups.entrySet()).equals(List.copyOf(effects.groups.entrySet()));
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind.name(), value, groups);
    }

    @Override
    public String toString() {
        if (kind == Kind.PER_LEVEL) {
            return groups.entrySet().stream()
                    .map(group -> group.getKey() + "=" + group.getValue())
                    .collect(Collectors.joining(","));
        }
        return kind.name().toLowerCase(Locale.ROOT) + (Double.isNaN(value) ? "" : ":" + Names.number(value));
    }
}
