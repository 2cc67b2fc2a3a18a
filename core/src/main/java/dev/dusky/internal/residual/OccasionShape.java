package dev.dusky.internal.residual;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Any structure over a list of occasions. Where only its correlations are wanted, the parameters that they do not need
 * are held at their starts.
 */
public final class OccasionShape implements ResidualShape {
    private static final double NEGLIGIBLE = 1e-9;

    private final TermCovariance structure;
    private final boolean correlationOnly;
    private final double[] starts;
    private final int[] free;
    private final List<Parameter> parameters;

    /** A point with no coincidence, such as a zero or two equal variances, that the structure does not force. */
    private final double[] generic;

    /** The pairs of occasions that have data, the later first; an occasion with itself too. */
    private final List<Pair> pairs = new ArrayList<>();

    private final List<Pair> variances = new ArrayList<>();
    private final List<Reported> own;
    private final List<Pair> correlations = new ArrayList<>();
    private final List<Reported> numbers = new ArrayList<>();

    /** Two occasions, by their places. */
    public record Pair(int later, int earlier) {}

    public OccasionShape(
            TermCovariance structure, List<String> occasions, IntPredicate hasData, boolean correlationOnly) {
        this.structure = structure;
        this.correlationOnly = correlationOnly;
        List<Parameter> all = structure.parameters();
        starts = all.stream().mapToDouble(Parameter::start).toArray();
        SplittableRandom random = new SplittableRandom(1);
        generic = Arrays.stream(starts)
                .map(start -> start + random.nextDouble(0.05, 0.25))
                .toArray();
        for (int i = 0; i < occasions.size(); i++) {
            for (int j = 0; hasData.test(i) && j <= i; j++) {
                if (hasData.test(j)) {
                    pairs.add(new Pair(i, j));
                }
            }
        }
        free = correlationOnly
                ? ofCorrelations()
                : IntStream.range(0, all.size()).toArray();
        parameters = Arrays.stream(free)
                .mapToObj(all::get)
                .map(parameter -> correlationOnly
                        ? Parameter.of(parameter.name(), Parameter.Role.SHAPE, parameter.start())
                                .atLeast(parameter.lowerBound())
                        : parameter)
                .toList();
        own = ResidualNumber.ofReport(all, point -> structure.report(point, 1));
        chooseNumbers(occasions);
    }

    /** Those that move the correlations from the start go first, so that they reach every correlation. */
    private int[] ofCorrelations() {
        double[][] atStart = correlationSlopes(starts);
        double[][] elsewhere = correlationSlopes(generic);
        Span span = new Span();
        List<Integer> kept = new ArrayList<>();
        IntStream.range(0, starts.length)
                .boxed()
                .sorted(Comparator.comparing(j -> Math.sqrt(Vectors.dot(atStart[j], atStart[j])) < NEGLIGIBLE))
                .forEachOrdered(j -> {
                    if (span.add(elsewhere[j])) {
                        kept.add(j);
                    }
                });
        return kept.stream().mapToInt(j -> j).sorted().toArray();
    }

    /** By parameter and then pair. */
    private double[][] correlationSlopes(double[] point) {
        OccasionTable table = new OccasionTable(
                structure, point, IntStream.range(0, point.length).toArray(), true);
        double[][] slopes = new double[point.length][pairs.size()];
        double[] gradient = new double[point.length];
        for (int pair = 0; pair < pairs.size(); pair++) {
            table.entry(pairs.get(pair).later, pairs.get(pair).earlier, gradient);
            for (int j = 0; j < point.length; j++) {
                slopes[j][pair] = gradient[j];
            }
        }
        return slopes;
    }

    /** One variance or each occasion's, the structure's own numbers and, if those are too few, the correlations. */
    private void chooseNumbers(List<String> occasions) {
        OccasionTable table = new OccasionTable(structure, generic, free, correlationOnly);
        List<Pair> diagonal =
                pairs.stream().filter(pair -> pair.later == pair.earlier).toList();
        double first = table.entry(diagonal.get(0).later, diagonal.get(0).later);
        boolean common = diagonal.stream()
                .allMatch(pair -> Math.abs(table.entry(pair.later, pair.later) / first - 1) < NEGLIGIBLE);
        variances.addAll(diagonal.subList(0, correlationOnly ? 0 : common ? 1 : diagonal.size()));
        variances.forEach(pair ->
                numbers.add(new Reported(common ? "" : occasions.get(pair.later), ResidualNumber.Sort.VARIANCE)));
        numbers.addAll(own);
        if (numbers.size() < free.length) {
            pairs.stream()
                    .filter(pair -> pair.later != pair.earlier && table.entry(pair.later, pair.earlier) != 0)
                    .forEach(correlations::add);
            correlations.forEach(pair -> numbers.add(new Reported(
                    occasions.get(pair.earlier) + ", " + occasions.get(pair.later), ResidualNumber.Sort.PAIR)));
        }
    }

    /** A pair whose covariance does not follow from those of the pairs that are seen; empty if there is none. */
    public Optional<Pair> undetermined(Predicate<Pair> isSeen) {
        if (pairs.stream().allMatch(isSeen)) {
            return Optional.empty();
        }
        OccasionTable table = new OccasionTable(structure, generic, free, correlationOnly);
        Span span = new Span();

        Function<Pair, double[]> slopes = pair -> {
            double[] gradient = new double[free.length];
            table.entry(pair.later, pair.earlier, gradient);
            return gradient;
        };
        pairs.stream()
                .filter(isSeen)
                .takeWhile(pair -> span.rank() < free.length)
                .map(slopes)
                .forEach(span::add);
        // An occasion that is never seen is the plainer fault.
        return pairs.stream()
                .filter(isSeen.negate())
                .sorted(Comparator.comparing(pair -> pair.later != pair.earlier))
                .filter(pair -> span.add(slopes.apply(pair)))
                .findFirst();
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public Covariances at(double[] values) {
        return new OccasionTable(structure, whole(values), free, correlationOnly);
    }

    @Override
    public boolean isMarkov() {
        return false;
    }

    @Override
    public List<Reported> numbers() {
        return Collections.unmodifiableList(numbers);
    }

    @Override
    public double[] values(double[] values) {
        OccasionTable table = new OccasionTable(structure, whole(values), free, false);
        Map<String, Double> reported = structure.report(whole(values), 1);
        return Stream.of(
                        variances.stream().mapToDouble(pair -> table.entry(pair.later, pair.later)),
                        own.stream().mapToDouble(number -> reported.getOrDefault(number.subject(), Double.NaN)),
                        correlations.stream()
                                .mapToDouble(pair -> table.entry(pair.later, pair.earlier)
                                        / Math.sqrt(table.entry(pair.later, pair.later)
                                                * table.entry(pair.earlier, pair.earlier))))
                .flatMapToDouble(part -> part)
                .toArray();
    }

    private double[] whole(double[] values) {
        double[] whole = starts.clone();
        IntStream.range(0, free.length).forEach(j -> whole[free[j]] = values[j]);
        return whole;
    }
}
