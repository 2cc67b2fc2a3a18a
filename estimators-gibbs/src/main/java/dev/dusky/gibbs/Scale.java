package dev.dusky.gibbs;

import dev.dusky.design.RandomTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A parameter to which a factor is proportional, as a standard deviation in the user's units. Its coordinate is its
 * logarithm, unless its sign matters.
 */
final class Scale {
    final int index;
    final Deviation deviation;
    /** The standard deviation when the parameter is 1. */
    private final double multiple;

    private final double lowerBound;
    private final boolean signed;
    private final List<String> remarks = new ArrayList<>();

    /**
     * @param unit multiplies the structure's factor
     * @param isDeviation whether the coefficients' standard deviations are proportional to it alone
     */
    Scale(Pattern pattern, int index, double unit, boolean isDeviation, VariancePrior variances) {
        this.index = index;
        RandomTerm term = pattern.term;
        lowerBound = pattern.parameter(index).lowerBound();
        signed = pattern.signMatters(index);
        double[] alone = pattern.deviationsFrom(index);
        int[] reached =
                IntStream.range(0, alone.length).filter(c -> alone[c] > 0).toArray();
        double largest = Arrays.stream(reached).mapToDouble(c -> alone[c]).max().orElse(1);
        List<String> leaders = Arrays.stream(reached)
                .filter(c -> Pattern.agree(alone[c], largest))
                .mapToObj(term.columnNames()::get)
                .toList();
        multiple = unit * largest;
        DeviationPrior prior = variances.forCoefficient(multiple / Deviation.typicalEffect(term.columns(), alone));
        String stem = term.group() + " " + prior.quantity();
        String parameter = pattern.parameter(index).name();
        String name;
        if (isDeviation && !leaders.isEmpty()) {
            name = leaders.size() > 1 && leaders.size() == alone.length
                    ? term.group() + " common " + prior.quantity()
                    : stem + " " + leaders.get(0);
        } else {
            name = pattern.scales.length == 1
                    ? term.group() + " base " + prior.quantity()
                    : stem + " from " + parameter;
            remarks.add(name + " is " + meaning(pattern, prior, leaders, parameter) + ".");
        }
        deviation = new Deviation(name, term, reached, prior);
        if (signed) {
            remarks.add("The parameter behind " + name + " takes either sign alike"
                    + (Double.isFinite(lowerBound) ? ", down to " + Distribution.number(lowerBound) + "." : "."));
        }
    }

    double coordinateNear(double value) {
        double size = Math.max(Math.abs(value), Math.max(Deviation.LEAST_START, 1.01 * lowerBound));
        return signed ? Math.max(lowerBound, Math.copySign(size, value)) : Math.log(size);
    }

    double parameter(double coordinate) {
        return signed ? coordinate : Math.exp(coordinate);
    }

    double logDensity(double coordinate) {
        double value = parameter(coordinate);
        return value < lowerBound
                ? Double.NEGATIVE_INFINITY
                : deviation.logDensity(multiple * Math.abs(value)) + (signed ? 0 : coordinate);
    }

    void describe(PriorStatement statement) {
        DeviationPrior prior = deviation.prior();
        statement.state(
                deviation.name(),
                lowerBound > 0
                        ? prior.distribution().above(Math.pow(multiple * lowerBound, prior.isOfVariance() ? 2 : 1))
                        : prior.distribution());
        remarks.forEach(statement::note);
    }

    private String meaning(Pattern pattern, DeviationPrior prior, List<String> leaders, String parameter) {
        if (leaders.isEmpty()) {
            return (prior.isOfVariance() ? "the square of " : "the size of ") + Distribution.number(multiple)
                    + " times the structure's parameter " + parameter;
        }
        List<String> conditions = new ArrayList<>();
        if (pattern.scales.length > 1) {
            conditions.add("its other scales are zero");
        }
        if (pattern.shapes.length > 0) {
            conditions.add("its shape is at the prior mean");
        }
        return "the " + prior.quantity() + " that " + pattern.term.structure() + " gives "
                + (leaders.size() == pattern.term.columnNames().size() ? "each coefficient" : leaders.get(0))
                + (conditions.isEmpty() ? "" : " when " + String.join(" and ", conditions));
    }
}
