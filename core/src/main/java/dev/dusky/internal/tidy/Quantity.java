package dev.dusky.internal.tidy;

import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** A row of a tidy table: one of {@link Fit#estimates}, or a number that goes beside them. */
public record Quantity(Kind kind, String group, String term, double estimate, OptionalDouble standardError) {
    /** What the column {@code kind} says. */
    public enum Kind {
        FIXED,
        VARIANCE,
        COVARIANCE,
        PARAMETER,
        MEAN,
        LOWER,
        UPPER,
        STATISTIC
    }

    public static Quantity of(Kind kind, Estimate estimate) {
        return new Quantity(kind, "", estimate.name(), estimate.estimate(), estimate.standardError());
    }

    public static Quantity of(ParameterEstimate estimate) {
        ParameterKey key = estimate.key();
        Kind kind = switch (key.kind()) {
            case THRESHOLD, COEFFICIENT -> Kind.FIXED;
            case COVARIANCE -> key.isVariance() ? Kind.VARIANCE : Kind.COVARIANCE;
            default -> Kind.PARAMETER;
        };
        return new Quantity(
                kind,
                estimate.parameter().group(),
                estimate.parameter().label(),
                estimate.estimate(),
                estimate.standardError());
    }

    /** The estimates, with each random term's together, and then the log-likelihood. */
    public static List<Quantity> of(Fit fit) {
        return Stream.concat(
                        fit.estimates().stream()
                                .sorted(Comparator.comparingInt(estimate -> section(estimate.key())))
                                .map(Quantity::of),
                        fit.logLikelihood().stream()
                                .mapToObj(value -> statistic(
                                        fit.isRestricted() ? "restrictedLogLikelihood" : "logLikelihood", value)))
                .toList();
    }

    /** Orders the fixed effects first, then the random terms, then the rest. */
    public static int section(ParameterKey key) {
        return key.isFixedEffect() ? -1 : key.term() < 0 ? Integer.MAX_VALUE : key.term();
    }

    /** The rows used and dropped, 1 if the fit converged, and any count of events. */
    public static List<Quantity> counts(Fit fit) {
        List<Quantity> counts = new ArrayList<>(List.of(
                statistic("observations", fit.observations()),
                statistic("droppedRows", fit.droppedRows()),
                statistic("converged", fit.converged() ? 1 : 0)));
        fit.events().ifPresent(events -> counts.add(statistic("events", events)));
        return counts;
    }

    private static Quantity statistic(String name, double value) {
        return new Quantity(Kind.STATISTIC, "", name, value, OptionalDouble.empty());
    }
}
