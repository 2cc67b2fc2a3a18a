package dev.dusky.numerics.search;

import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The covariance parameters from which to climb again. A climb from no effects ends at the maximum with the least
 * variance, and one from effects as good as fixed at that with the most, so the two ends come first.
 */
final class Starts {
    /** Shapes are scaled so that 1 is a large change; for an angle these reach both ends of a correlation's range. */
    private static final double[] SHAPE_STEPS = {-1.8, -0.9, 1.0};

    private final List<TermDoubt> terms;
    private final double[] theta;
    private final List<double[]> starts = new ArrayList<>();

    private Starts(List<TermDoubt> terms, double[] theta) {
        this.terms = terms;
        this.theta = theta;
    }

    /** Those that the evidence points to, which are tried whatever they cost. */
    static List<double[]> indicated(List<TermDoubt> terms, double[] theta) {
        Starts found = new Starts(terms, theta);
        for (TermDoubt term : terms) {
            term.peaks().forEach(size -> found.add(resized(theta, term, size)));
            term.shapes().peaks().forEach(found::add);
            if (term.isConflicted()) {
                found.addEnds(term);
            }
            if (term.hasShape() && term.signs().contains(TermDoubt.Sign.SINGULAR)) {
                found.addShapes(term);
            }
        }
        if (terms.stream().anyMatch(term -> term.signs().contains(TermDoubt.Sign.SLOPES_DIFFER_JOINTLY))) {
            found.add(found.all(term -> term.range().low()));
            found.add(found.all(term -> term.range().high()));
        }
        return found.starts;
    }

    /** Those that move one term at a time; none unless some term is in doubt. */
    static List<double[]> nearby(List<TermDoubt> terms, double[] theta) {
        Starts found = new Starts(terms, theta);
        if (anyDoubt(terms)) {
            terms.forEach(term -> term.shapes().all().forEach(found::add));
            terms.stream().filter(term -> !term.signs().isEmpty()).forEach(found::addEnds);
            terms.stream().filter(TermDoubt::hasShape).forEach(found::addShapes);
            terms.forEach(found::addContained);
        }
        return found.starts;
    }

    /** The model with no effects; none unless some term is in doubt. */
    static List<double[]> empty(List<TermDoubt> terms, double[] theta) {
        return anyDoubt(terms) ? List.of(new Starts(terms, theta).all(term -> 0)) : List.of();
    }

    /** Those that move all terms: to the far end, and to each term alone. */
    static List<double[]> distant(List<TermDoubt> terms, double[] theta) {
        Starts found = new Starts(terms, theta);
        if (anyDoubt(terms) && theta.length > 1) {
            found.add(found.all(term -> term.range().high()));
            for (TermDoubt alone : terms) {
                found.add(found.all(term -> term.first() == alone.first()
                        ? term.range().middle()
                        : term.range().low()));
            }
        }
        return found.starts;
    }

    /** Starts anywhere, without end; none unless some term is in doubt. */
    static Stream<double[]> scattered(List<TermDoubt> terms, double[] theta) {
        // A constant seed: which maximum is found must not depend on the user's.
        SplittableRandom random = new SplittableRandom(1);
        return anyDoubt(terms) ? Stream.generate(() -> new Starts(terms, theta).scattered(random)) : Stream.empty();
    }

    /** Starts without end that give the terms of reduced rank other directions; none if there is no such term. */
    static Stream<double[]> turned(List<TermDoubt> terms, double[] theta) {
        List<TermDoubt> reduced = terms.stream()
                .filter(term -> term.signs().contains(TermDoubt.Sign.REDUCED_RANK))
                .toList();
        SplittableRandom random = new SplittableRandom(2);
        return reduced.isEmpty() ? Stream.empty() : Stream.generate(() -> turned(reduced, theta, random));
    }

    private static double[] turned(List<TermDoubt> reduced, double[] theta, SplittableRandom random) {
        double[] start = theta.clone();
        for (TermDoubt term : reduced) {
            for (int j = 0; j < term.parameters().size(); j++) {
                double lowest = term.parameters().get(j).lowerBound();
                double value = random.nextGaussian();
                start[term.first() + j] = value < lowest ? 2 * lowest - value : value;
            }
            start = scaled(start, term, term.range().middle());
        }
        return start;
    }

    static boolean anyDoubt(List<TermDoubt> terms) {
        return terms.stream().anyMatch(term -> !term.signs().isEmpty());
    }

    private void add(double[] start) {
        if (Arrays.stream(start).allMatch(Double::isFinite)) {
            starts.add(start);
        }
    }

    private void addEnds(TermDoubt term) {
        if (term.size().applyAsDouble(theta) > term.range().low()) {
            add(resized(theta, term, term.range().low()));
        }
        add(resized(theta, term, term.range().high()));
    }

    private void addShapes(TermDoubt term) {
        for (double step : SHAPE_STEPS) {
            double[] start = resized(theta, term, term.range().middle());
            for (int j = 0; j < term.parameters().size(); j++) {
                Parameter parameter = term.parameters().get(j);
                if (parameter.role() != Parameter.Role.SCALE) {
                    start[term.first() + j] = Math.max(parameter.lowerBound(), parameter.start() + step);
                }
            }
            add(scaled(start, term, term.range().middle()));
        }
    }

    private double[] all(ToDoubleFunction<TermDoubt> size) {
        double[] start = theta;
        for (TermDoubt term : terms) {
            start = resized(start, term, size.applyAsDouble(term));
        }
        return start;
    }

    /** The other maxima of a matrix are mostly singular, so many starts have their later scale parameters at zero. */
    private double[] scattered(SplittableRandom random) {
        double[] start = new double[theta.length];
        for (TermDoubt term : terms) {
            int count = term.parameters().size();
            int kept = count < 3 || random.nextInt(3) == 0 ? count : random.nextInt((count + 1) / 2, count);
            for (int j = 0; j < count; j++) {
                Parameter parameter = term.parameters().get(j);
                double value = parameter.role() != Parameter.Role.SCALE
                        ? parameter.start() + random.nextDouble(-2, 1.2)
                        : j < kept ? random.nextGaussian() : 0;
                start[term.first() + j] = value < parameter.lowerBound() ? 2 * parameter.lowerBound() - value : value;
            }
            // Starts near either end all run to the same maxima, so most lie near the middle.
            TermDoubt.Range range = term.range();
            double end = random.nextBoolean() ? range.low() : range.high();
            start = scaled(
                    start, term, range.middle() * Math.pow(end / range.middle(), Math.pow(random.nextDouble(), 2)));
        }
        return start;
    }

    /** The models that lack one of a term's variances or, in a Cholesky factor, one of its dimensions. */
    private void addContained(TermDoubt term) {
        for (int j = 0; j < term.parameters().size() && term.parameters().size() > 1; j++) {
            Parameter parameter = term.parameters().get(j);
            if (parameter.role() == Parameter.Role.SCALE && parameter.start() != 0 && theta[term.first() + j] != 0) {
                double[] start = theta.clone();
                start[term.first() + j] = 0;
                add(start);
            }
        }
    }

    /** A term in its structure's starting shape, at a size. */
    private static double[] resized(double[] theta, TermDoubt term, double size) {
        double[] start = theta.clone();
        for (int j = 0; j < term.parameters().size(); j++) {
            start[term.first() + j] = term.parameters().get(j).start();
        }
        return scaled(start, term, size);
    }

    private static double[] scaled(double[] theta, TermDoubt term, double size) {
        double multiple = size / term.size().applyAsDouble(theta);
        double[] start = theta.clone();
        for (int j = 0; j < term.parameters().size(); j++) {
            Parameter parameter = term.parameters().get(j);
            if (parameter.role() == Parameter.Role.SCALE) {
                start[term.first() + j] = Math.max(parameter.lowerBound(), multiple * theta[term.first() + j]);
            }
        }
        return start;
    }
}
