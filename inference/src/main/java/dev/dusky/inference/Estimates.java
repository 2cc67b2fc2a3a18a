package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;

/**
 * Named functions of a fit's parameters, with their covariance. One that does not exist or cannot be estimated is NaN,
 * and {@link #notes} says why. Immutable.
 */
public final class Estimates {
    private final Fit fit;
    private final List<Combination> entries;
    private final List<String> names;
    /** The notes that hold for contrasts too. */
    private final List<Warning> context;

    private final DeltaMethod delta;

    /** Whether the estimates are known only up to a common factor, which a difference would keep. */
    private final boolean relative;

    Estimates(Fit fit, List<Combination> entries, List<Warning> context, boolean relative) {
        this.relative = relative;
        this.fit = fit;
        this.entries = List.copyOf(entries);
        this.context = context;
        names = entries.stream().map(Combination::name).toList();
        delta = new DeltaMethod(fit);
    }

    public List<Estimate> list() {
        return entries.stream()
                .map(entry -> {
                    double error = error(entry);
                    return new Estimate(
                            entry.name(),
                            entry.value(),
                            Double.isNaN(error) ? OptionalDouble.empty() : OptionalDouble.of(error));
                })
                .toList();
    }

    public double[][] covariance() {
        return delta.covariance(entries.stream().map(Estimates::gradient).toArray(double[][]::new));
    }

    /**
     * Why estimates or standard errors are missing, under the codes {@code inestimable}, {@code no-population-mean},
     * {@code outside-range}, {@code missing-value} and {@code no-standard-errors}; and how the means were taken, under
     * {@code nested-factors}, {@code relative-to-baseline} and {@code effects-outside-range}.
     */
    public List<Warning> notes() {
        Map<Absence, List<String>> lacking = new EnumMap<>(Absence.class);
        entries.forEach(entry -> absence(entry, error(entry))
                .ifPresent(reason -> lacking.computeIfAbsent(reason, key -> new ArrayList<>())
                        .add(entry.name())));
        List<Warning> notes = new ArrayList<>(context);
        lacking.forEach((reason, which) -> notes.add(new Warning(
                reason.code,
                (reason == Absence.NO_STANDARD_ERROR ? "No standard error for " : "No estimate for ")
                        + Names.list(which) + ". " + reason.explanation)));
        return List.copyOf(notes);
    }

    /** One estimate less another. */
    public Estimate difference(String first, String second) {
        return contrasts(Map.of(
                        first + " - " + second, first.equals(second) ? Map.of() : Map.of(first, 1.0, second, -1.0)))
                .list()
                .get(0);
    }

    /**
     * Weighted sums of the estimates: for each one's name, its weights by the estimates' names.
     *
     * @throws InputException if the estimates are relative risks, whose differences depend on an arbitrary baseline
     */
    public Estimates contrasts(Map<String, Map<String, Double>> weights) {
        requireDifferences();
        List<Combination> sums = new ArrayList<>();
        weights.forEach((name, contrast) -> {
            Map<String, Double> sorted = new TreeMap<>(contrast);
            sums.add(Combination.sum(
                    name, sorted.keySet().stream().map(this::named).toList(), List.copyOf(sorted.values()), delta));
        });
        return new Estimates(fit, sums, context, false);
    }

    /** The difference of every pair, the earlier less the later. */
    public Estimates pairs() {
        requireDifferences();
        List<Combination> differences = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (int i = 0; i < entries.size(); i++) {
            for (Combination later : entries.subList(i + 1, entries.size())) {
                String name = Names.unused(names.get(i) + " - " + later.name(), taken);
                taken.add(name);
                differences.add(Combination.sum(name, List.of(entries.get(i), later), List.of(1.0, -1.0), delta));
            }
        }
        return new Estimates(fit, differences, context, false);
    }

    private void requireDifferences() {
        if (relative) {
            throw new InputException(
                            Code.NOT_APPLICABLE,
                            "A difference of relative risks depends on which row is the baseline, so it is not "
                                    + "estimable. Compare them on the link scale.")
                    .withSettings("scale");
        }
    }

    /**
     * Each {@code name} with its {@code estimate}, {@code standardError}, its {@code df} where there are
     * any, Wald limits {@code lower} and {@code upper}, and the {@code p} of a test against zero, not adjusted for
     * multiplicity. The limits of a mean on the response scale come by way of the link scale, and stay in the
     * response's range; those of a contrast are symmetric. If a row lacks a result, a last column {@code note} says
     * why.
     */
    public Table table(double level) {
        TableBuilder table =
                new TableBuilder(List.of("name"), "estimate", "standardError", "df", "lower", "upper", "p");
        List<Optional<Absence>> reasons = new ArrayList<>();
        for (Combination entry : entries) {
            double error = error(entry);
            double freedom = Double.isNaN(error)
                    ? Double.POSITIVE_INFINITY
                    : Tests.freedom(
                            fit,
                            Arrays.copyOf(
                                    entry.gradient(),
                                    WholeFit.of(fit).fixedEffects().size()));
            double quantile = Intervals.quantile(level, freedom);
            Limits limits = Double.isNaN(error) ? Limits.NONE : entry.limits().of(entry.value(), error, quantile);
            table.add(
                    List.of(entry.name()),
                    entry.value(),
                    error,
                    Double.isFinite(freedom) ? freedom : Double.NaN,
                    limits.lower(),
                    limits.upper(),
                    Tests.tail(Math.pow(entry.value() / error, 2), 1, freedom));
            reasons.add(absence(entry, error));
        }
        return Absence.annotate(table.build(), reasons);
    }

    private Combination named(String name) {
        int index = names.indexOf(name);
        if (index < 0) {
            throw new InputException(Code.SETTING, Names.unknown("mean", name, names));
        }
        return entries.get(index);
    }

    private double error(Combination entry) {
        return Double.isNaN(entry.value()) ? Double.NaN : delta.error(entry.gradient());
    }

    private static double[] gradient(Combination entry) {
        return entry.absence().isEmpty()
                ? entry.gradient()
                : Arrays.stream(entry.gradient()).map(any -> Double.NaN).toArray();
    }

    private static Optional<Absence> absence(Combination entry, double error) {
        return entry.absence().or(() -> Absence.ofError(entry.value(), error));
    }

    @Override
    public String toString() {
        return table(0.95).toString();
    }
}
