package dev.dusky.gibbs;

import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A structure's shape parameters, each standard normal about its start. Where the numbers that the structure reports
 * are linear in them, as mcd's are, the prior is printed for those numbers.
 *
 * @param unit multiplies the structure's factor
 */
record NormalShapes(Pattern pattern, double unit) implements PriorBlock {
    /** A reported number, less a multiple of the logarithm of the base standard deviation, is mean + slopes z. */
    private record Linear(String name, double mean, double[] slopes) {
        double deviation() {
            return Math.sqrt(Vectors.dot(slopes, slopes));
        }
    }

    @Override
    public int size() {
        return pattern.shapes.length;
    }

    @Override
    public double[] coordinatesNear(double[] parameters) {
        return parameters;
    }

    @Override
    public double[] parameters(double[] coordinates) {
        return coordinates;
    }

    @Override
    public double logDensity(double[] coordinates, double[] parameters) {
        double sum = 0;
        for (int j = 0; j < size(); j++) {
            Parameter parameter = pattern.parameter(pattern.shapes[j]);
            if (parameters[j] < parameter.lowerBound()) {
                return Double.NEGATIVE_INFINITY;
            }
            sum -= Math.pow(parameters[j] - parameter.start(), 2) / 2;
        }
        return sum;
    }

    @Override
    public void describe(PriorStatement statement) {
        if (size() == 0) {
            return;
        }
        List<Linear> reported = pattern.term.covariance().report(pattern.trial(1), unit).keySet().stream()
                .flatMap(name -> linear(name).stream())
                .toList();
        boolean bounded = Arrays.stream(pattern.shapes)
                .anyMatch(j -> Double.isFinite(pattern.parameter(j).lowerBound()));
        if (bounded || !determineShapes(reported)) {
            describeParameters(statement);
            return;
        }
        reported.forEach(number -> statement.state(number.name, Distribution.normal(number.mean, number.deviation())));
        for (int i = 0; i < reported.size(); i++) {
            Linear later = reported.get(i);
            for (Linear earlier : reported.subList(0, i)) {
                double correlation =
                        Vectors.dot(earlier.slopes, later.slopes) / earlier.deviation() / later.deviation();
                if (Math.abs(correlation) > 1e-9) {
                    statement.state(
                            earlier.name + " with " + later.name,
                            Distribution.named("joint normal").with(Distribution.Constant.CORRELATION, correlation));
                }
            }
        }
    }

    private void describeParameters(PriorStatement statement) {
        for (int j : pattern.shapes) {
            Parameter parameter = pattern.parameter(j);
            statement.state(
                    pattern.term.group() + " parameter " + parameter.name(),
                    Distribution.normal(parameter.start(), 1).above(parameter.lowerBound()));
        }
        if (pattern.scales.length == 0) {
            statement.note("The factor that " + pattern.term.structure() + " gives " + pattern.term.group()
                    + " is multiplied by " + Distribution.number(unit) + ".");
        }
    }

    private boolean determineShapes(List<Linear> reported) {
        double[][] slopes =
                reported.stream().map(number -> number.slopes.clone()).toArray(double[][]::new);
        return Orthogonalisation.of(slopes).kept().length == size();
    }

    /** Empty if trials show that the number is not of this form. */
    private Optional<Linear> linear(String name) {
        double[] origin = pattern.start();
        // With one scale, the origin is where the base standard deviation is 1.
        double unitScale = pattern.scales.length == 1
                ? 1
                        / (unit
                                * Arrays.stream(pattern.deviationsFrom(pattern.scales[0]))
                                        .max()
                                        .orElseThrow())
                : 1;
        Arrays.stream(pattern.scales).forEach(j -> origin[j] = unitScale);
        double mean = reported(name, origin);
        double[] slopes = Arrays.stream(pattern.shapes)
                .mapToDouble(j -> reportedWith(name, origin, j, origin[j] + 1) - mean)
                .toArray();
        double power = pattern.scales.length == 1
                ? Math.rint(1e6 * (reportedWith(name, origin, pattern.scales[0], Math.E * unitScale) - mean)) / 1e6
                : 0;
        boolean holds = IntStream.of(1, 2).mapToObj(pattern::trial).allMatch(trial -> {
            double expected = mean
                    + Vectors.dot(slopes, Matrices.select(Vectors.sum(trial, -1, origin), pattern.shapes))
                    + (power == 0 ? 0 : power * Math.log(trial[pattern.scales[0]] / unitScale));
            return Math.abs(reported(name, trial) - expected)
                    <= 1e-8 * (Math.abs(mean) + Math.abs(power) + Math.sqrt(Vectors.dot(slopes, slopes)));
        });
        String label = pattern.term.group() + " " + name
                + (power == 0 ? "" : (power > 0 ? " - " : " + ") + Names.number(Math.abs(power)) + " log(base sd)");
        return holds
                ? Optional.of(new Linear(label, Math.abs(mean) < 1e-12 * Math.abs(power) ? 0 : mean, slopes))
                : Optional.empty();
    }

    private double reportedWith(String name, double[] origin, int index, double value) {
        double[] moved = origin.clone();
        moved[index] = value;
        return reported(name, moved);
    }

    private double reported(String name, double[] values) {
        return pattern.term.covariance().report(values, unit).getOrDefault(name, Double.NaN);
    }
}
