package dev.dusky.gibbs;

import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.optimise.Roots;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The one shape parameter of a structure such as ar1, as a correlation rho with the density det(R)^(eta - 1). The
 * parameter may be a periodic angle, so it is kept to the branch about its start on which rho is monotone. The
 * coordinate is the logit of rho's place in its range.
 */
final class SingleCorrelation implements PriorBlock {

    /** Keeps a start off the ends of the range, where the prior's density is zero or infinite. */
    private static final double END_SHARE = 0.02;

    private final Pattern pattern;
    private final String name;
    private final DoubleUnaryOperator rho;
    private final CorrelationPrior prior;
    /** The parameter where rho is least and where it is greatest. */
    private final double atLowest;

    private final double atHighest;
    private final double lowest;
    private final double highest;

    private SingleCorrelation(Pattern pattern, String name, DoubleUnaryOperator rho, CorrelationPrior prior) {
        this.pattern = pattern;
        this.name = pattern.term.group() + " " + name;
        this.rho = rho;
        this.prior = prior;
        atLowest = end(-1);
        atHighest = end(1);
        lowest = rho.applyAsDouble(atLowest);
        highest = rho.applyAsDouble(atHighest);
    }

    /**
     * Rho is a number that the structure reports and that ranges as a correlation does, or else the largest correlation
     * of two coefficients. Empty if there is no such thing, or if there are several shape parameters.
     */
    static Optional<PriorBlock> of(Pattern pattern, CorrelationPrior prior) {
        if (pattern.shapes.length != 1 || pattern.term.columnNames().size() < 2) {
            return Optional.empty();
        }
        TermCovariance covariance = pattern.term.covariance();
        double[] trial = pattern.trial(1);
        Map<String, Double> report = covariance.report(trial, 1);
        Map<String, DoubleUnaryOperator> candidates = new LinkedHashMap<>();
        report.keySet().stream()
                .sorted()
                .filter(key -> Objects.equals(
                        report.get(key), covariance.report(trial, 2).get(key)))
                .forEach(key -> candidates.put(
                        key, shape -> covariance.report(at(pattern, shape), 1).getOrDefault(key, Double.NaN)));
        double[][] matrix = pattern.correlations(trial);
        int width = matrix.length;
        int pair = IntStream.range(0, width * width)
                .filter(entry -> entry / width < entry % width)
                .reduce((best, entry) -> Math.abs(matrix[entry / width][entry % width])
                                > Math.abs(matrix[best / width][best % width]) + 1e-9
                        ? entry
                        : best)
                .orElseThrow();
        List<String> names = pattern.term.columnNames();
        candidates.put(
                "correlation " + names.get(pair / width) + ", " + names.get(pair % width),
                shape -> pattern.correlations(at(pattern, shape))[pair / width][pair % width]);
        return candidates.entrySet().stream()
                .map(candidate -> new SingleCorrelation(pattern, candidate.getKey(), candidate.getValue(), prior))
                .filter(found -> found.lowest > -1 - 1e-9 && found.highest < 1 + 1e-9)
                .filter(found -> found.highest - found.lowest > 1e-6 && Double.isFinite(found.logDeterminantAt(0.5)))
                .findFirst()
                .map(SingleCorrelation::requireProper);
    }

    @Override
    public int size() {
        return 1;
    }

    @Override
    public double[] coordinatesNear(double[] parameters) {
        double share = (rho.applyAsDouble(parameters[0]) - lowest) / (highest - lowest);
        double inside = Math.max(END_SHARE, Math.min(1 - END_SHARE, share));
        return new double[] {Math.log(inside / (1 - inside))};
    }

    @Override
    public double[] parameters(double[] coordinates) {
        return new double[] {shapeAt(1 / (1 + Math.exp(-coordinates[0])))};
    }

    /** The logistic function has the derivative 1 / (2 cosh(x / 2))^2. */
    @Override
    public double logDensity(double[] coordinates, double[] parameters) {
        return (prior.eta() == 1 ? 0 : prior.logDensity(logDeterminant(parameters[0])))
                - 2 * Math.log(Math.cosh(coordinates[0] / 2));
    }

    @Override
    public void describe(PriorStatement statement) {
        statement.state(
                name,
                (prior.eta() == 1 ? Distribution.named("uniform") : prior.distribution())
                        .with(Distribution.Constant.LOWER, Math.rint(1e12 * lowest) / 1e12 + 0.0)
                        .with(Distribution.Constant.UPPER, Math.rint(1e12 * highest) / 1e12 + 0.0));
    }

    private PriorBlock requireProper() {
        double order = Math.rint(Math.max(
                        logDeterminantAt(1e-4) - logDeterminantAt(1e-5),
                        logDeterminantAt(1 - 1e-4) - logDeterminantAt(1 - 1e-5))
                / Math.log(10));
        prior.requireProper(order, name);
        return this;
    }

    /** Where rho stops rising, for a direction of 1, or falling. */
    private double end(int direction) {
        Parameter parameter = pattern.parameter(pattern.shapes[0]);
        double shape = parameter.start();
        double step = 0.05;
        for (int move = 0; move < 2000 && Math.abs(step) > 1e-12; move++) {
            double next = shape + step;
            if (next >= parameter.lowerBound()
                    && direction * (rho.applyAsDouble(next) - rho.applyAsDouble(shape)) > 0) {
                shape = next;
            } else {
                step = step > 0 ? -step : -step / 2;
            }
        }
        return shape;
    }

    private double shapeAt(double share) {
        double target = lowest + share * (highest - lowest);
        if (!(target > lowest && target < highest)) {
            return target <= lowest ? atLowest : atHighest;
        }
        return Roots.between(
                shape -> rho.applyAsDouble(shape) - target,
                Math.min(atLowest, atHighest),
                Math.max(atLowest, atHighest),
                1e-13);
    }

    private double logDeterminantAt(double share) {
        return logDeterminant(shapeAt(share));
    }

    private double logDeterminant(double shape) {
        DenseCholesky cholesky = DenseCholesky.of(pattern.correlations(at(pattern, shape)));
        return cholesky == null ? Double.NEGATIVE_INFINITY : cholesky.logDeterminant();
    }

    private static double[] at(Pattern pattern, double shape) {
        double[] values = new double[pattern.scales.length + 1];
        Arrays.fill(values, 1);
        values[pattern.shapes[0]] = shape;
        return values;
    }
}
