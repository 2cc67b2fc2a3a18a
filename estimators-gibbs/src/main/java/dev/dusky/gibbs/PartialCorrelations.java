package dev.dusky.gibbs;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Several shape parameters whose sines are partial correlations, as those of toep and ante are. The sines have the
 * density det(R)^(eta - 1). As det R is a product of powers (1 - sine^2)^m, they are independent, each with the density
 * (1 - sine^2)^(m (eta - 1)). A coordinate is the inverse hyperbolic tangent of a sine.
 *
 * @param powers each parameter's m
 */
record PartialCorrelations(List<String> names, double[] powers, CorrelationPrior prior) implements PriorBlock {
    /** Keeps a start off the ends of the range. */
    private static final double LARGEST_START = 0.96;

    /** Empty if trials show that the shapes are not of this form. */
    static Optional<PriorBlock> of(Pattern pattern, CorrelationPrior prior) {
        int[] shapes = pattern.shapes;
        if (shapes.length < 2
                || Arrays.stream(shapes)
                        .anyMatch(j -> Double.isFinite(pattern.parameter(j).lowerBound()))) {
            return Optional.empty();
        }
        double[] powers = new double[shapes.length];
        for (int k = 0; k < shapes.length; k++) {
            double[] alone = pattern.trial(1);
            Arrays.stream(shapes).forEach(j -> alone[j] = 0);
            alone[shapes[k]] = 0.3;
            powers[k] = Math.rint(logDeterminant(pattern, alone) / logSquaredCosine(0.3));
        }
        double[] trial = pattern.trial(1);
        double expected = IntStream.range(0, shapes.length)
                .mapToDouble(k -> powers[k] * logSquaredCosine(trial[shapes[k]]))
                .sum();
        if (!Arrays.stream(powers).allMatch(power -> power >= 1)
                || !(Math.abs(logDeterminant(pattern, trial) / expected - 1) < 1e-6)) {
            return Optional.empty();
        }
        double greatest = Arrays.stream(powers).max().orElseThrow();
        prior.requireProper(greatest, pattern.term.group());
        return Optional.of(new PartialCorrelations(names(pattern, trial), powers, prior));
    }

    @Override
    public int size() {
        return powers.length;
    }

    @Override
    public double[] coordinatesNear(double[] parameters) {
        return Arrays.stream(parameters)
                .map(angle -> Math.max(-LARGEST_START, Math.min(LARGEST_START, Math.sin(angle))))
                .map(sine -> Math.log((1 + sine) / (1 - sine)) / 2)
                .toArray();
    }

    @Override
    public double[] parameters(double[] coordinates) {
        return Arrays.stream(coordinates).map(z -> Math.atan(Math.sinh(z))).toArray();
    }

    /** Both 1 - tanh^2 and the derivative of tanh are 1 / cosh^2. */
    @Override
    public double logDensity(double[] coordinates, double[] parameters) {
        return IntStream.range(0, size())
                .mapToDouble(k -> -2 * shape(k) * Math.log(Math.cosh(coordinates[k])))
                .sum();
    }

    @Override
    public void describe(PriorStatement statement) {
        for (int k = 0; k < size(); k++) {
            statement.state(
                    names.get(k),
                    (prior.eta() == 1
                                    ? Distribution.named("uniform")
                                    : Distribution.named("symmetric beta").with(Distribution.Constant.SHAPE, shape(k)))
                            .with(Distribution.Constant.LOWER, -1)
                            .with(Distribution.Constant.UPPER, 1));
        }
    }

    private double shape(int index) {
        return powers[index] * (prior.eta() - 1) + 1;
    }

    /** A sine that the structure reports goes by that name, and any other by its parameter's. */
    private static List<String> names(Pattern pattern, double[] trial) {
        Map<String, Double> reported = pattern.term.covariance().report(trial, 1);
        return Arrays.stream(pattern.shapes)
                .mapToObj(j -> pattern.term.group() + " "
                        + reported.entrySet().stream()
                                .filter(number -> Pattern.agree(number.getValue(), Math.sin(trial[j])))
                                .map(Map.Entry::getKey)
                                .findFirst()
                                .orElse("sine of " + pattern.parameter(j).name()))
                .toList();
    }

    private static double logSquaredCosine(double angle) {
        return 2 * Math.log(Math.abs(Math.cos(angle)));
    }

    /** The factors of such structures are triangular, and their diagonals keep the digits that R would lose. */
    private static double logDeterminant(Pattern pattern, double[] values) {
        double[][] factor = pattern.term.covariance().factor(values);
        double[] deviations = Deviation.of(factor);
        double sum = 0;
        for (int i = 0; i < factor.length; i++) {
            if (Arrays.stream(factor[i], i + 1, factor.length).anyMatch(entry -> entry != 0)) {
                return Double.NaN;
            }
            sum += 2 * Math.log(Math.abs(factor[i][i]) / deviations[i]);
        }
        return sum;
    }
}
