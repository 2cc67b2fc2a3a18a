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

    private final Caption caption;
    private final Multiplicity multiplicity;

    Estimates(
            Fit fit,
            List<Combination> entries,
            List<Warning> context,
            boolean relative,
            Caption caption,
            Multiplicity multiplicity) {
        this.caption = caption;
        this.multiplicity = multiplicity;
        this.relative = relative;
        this.fit = fit;
        this.entries = List.copyOf(entries);
        this.context = List.copyOf(context);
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

    /**
     * A row for each estimate, with its value of each predictor under that predictor's name: a factor's as a level, and
     * a number's as a number. Comparisons have what they compare in the first column. The overall mean has no columns,
     * and nor have sums that only their names tell apart.
     */
    public Table cells() {
        return caption.cells();
    }

    /** What the estimates are, in words for an axis or a heading, such as "Population mean of score". */
    public String description() {
        return caption.description();
    }

    public double[][] covariance() {
        return delta.covariance(entries.stream().map(Estimates::gradient).toArray(double[][]::new));
    }

    /**
     * Why estimates or standard errors are missing, under the codes {@code inestimable}, {@code no-population-mean},
     * {@code outside-range}, {@code missing-value}, {@code no-slope}, {@code no-ratio} and {@code no-standard-errors};
     * and how the means were taken, under {@code nested-factors}, {@code averaged-values}, {@code
     * averaged-interaction}, {@code relative-to-baseline} and {@code effects-outside-range}.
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
        requireDifferences(relative);
        List<Combination> sums = new ArrayList<>();
        weights.forEach((name, contrast) -> {
            Map<String, Double> sorted = new TreeMap<>(contrast);
            sums.add(Combination.sum(
                    name, sorted.keySet().stream().map(this::named).toList(), List.copyOf(sorted.values()), delta));
        });
        return new Estimates(fit, sums, context, false, caption.ofContrasts(), Multiplicity.NONE);
    }

    /** The difference of every pair, the earlier less the later. */
    public Estimates pairs() {
        requireDifferences(relative);
        List<Combination> differences = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (int i = 0; i < entries.size(); i++) {
            for (Combination later : entries.subList(i + 1, entries.size())) {
                String name = Names.unused(names.get(i) + " - " + later.name(), taken);
                taken.add(name);
                differences.add(Combination.sum(name, List.of(entries.get(i), later), List.of(1.0, -1.0), delta));
            }
        }
        return new Estimates(fit, differences, context, false, caption.ofContrasts(), Multiplicity.NONE);
    }

    static void requireDifferences(boolean relative) {
        if (relative) {
            throw new InputException(
                            Code.NOT_APPLICABLE,
                            "A difference of relative risks depends on which row is the baseline, so it is not "
                                    + "estimable. Compare them on the link scale, or by their hazard ratios.")
                    .withSettings("scale", "exponentiate");
        }
    }

    /**
     * Each {@code name} and its {@link #cells}, with its {@code estimate}, {@code standardError}, its {@code df} where
     * there are any, Wald limits {@code lower} and {@code upper}, and the {@code p} of a test against zero, or for a
     * ratio against one. The limits of a mean on the response scale come by way of the link scale, and stay in the
     * response's range; those of a difference are symmetric. Trends and ratios have their {@code measure} in words,
     * and adjusted limits and p-values their {@code adjustment}. If a row lacks a result, a last column {@code note}
     * says why. A predictor that has one of these names gets the ending {@code _input}.
     */
    public Table table(double level) {
        double[] errors = entries.stream().mapToDouble(this::error).toArray();
        double[] freedoms = new double[errors.length];
        double[] statistics = new double[errors.length];
        for (int row = 0; row < errors.length; row++) {
            double value = entries.get(row).value();
            freedoms[row] = Double.isNaN(errors[row]) ? Double.POSITIVE_INFINITY : freedom(entries.get(row));
            // What the model or an offset fixes has nothing to test.
            statistics[row] =
                    errors[row] > 0 ? (caption.ratios() ? value * Math.log(value) : value) / errors[row] : Double.NaN;
        }
        Multiplicity.Adjusted adjusted = multiplicity.apply(
                level,
                statistics,
                freedoms,
                rows -> delta.covariance(Arrays.stream(rows)
                        .mapToObj(row -> entries.get(row).gradient())
                        .toArray(double[][]::new)));
        TableBuilder numbers = new TableBuilder(List.of(), "estimate", "standardError", "df", "lower", "upper", "p");
        List<Optional<Absence>> reasons = new ArrayList<>();
        for (int row = 0; row < errors.length; row++) {
            Combination entry = entries.get(row);
            Limits limits = Double.isNaN(errors[row])
                    ? Limits.NONE
                    : entry.limits().of(entry.value(), errors[row], adjusted.quantiles()[row]);
            numbers.add(
                    List.of(),
                    entry.value(),
                    errors[row],
                    Double.isFinite(freedoms[row]) ? freedoms[row] : Double.NaN,
                    limits.lower(),
                    limits.upper(),
                    adjusted.tails()[row]);
            reasons.add(absence(entry, errors[row]));
        }
        return Absence.annotate(caption.around(names, numbers.build(), multiplicity.adjustment()), reasons);
    }

    /** Those of its part in the mean's own predictor: further predictors have none, and must not take them away. */
    private double freedom(Combination entry) {
        double[] weights =
                Arrays.copyOf(entry.gradient(), WholeFit.of(fit).fixedEffects().size());
        Arrays.fill(weights, 0, weights.length - fit.fixedEffects().size(), 0);
        return Tests.freedom(fit, weights);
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
