package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.quadrature.MixedGroup;
import dev.dusky.numerics.quadrature.Mixing;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where an ascent begins.
 *
 * @param near a state of an approximation with normal effects, whose working model gives the first anchor
 * @param held the parameters that are at a zero or a bound, or have run off
 */
record Start(LaplaceLikelihood.State near, double[] point, boolean[] held) {
    /** The share of a mixture's variance that lies between its components at the start. */
    private static final double BETWEEN = 0.85;

    /** A t's scale at the start, as a share of the normal's standard deviation. */
    private static final double OF_SCALE = 0.7;

    /** In large effects: where a group with no variance under the normal starts. */
    private static final double SMALLEST = 0.1;

    /** At a maximum with normal effects, which t and mixture effects have as their limit if they have a parameter. */
    static Start at(SampledModel model, Optimum<LaplaceLikelihood.State> maximum) {
        int size = model.parameters.size();
        boolean[] held = Arrays.copyOf(maximum.held(), size);
        // A parameter that has run off to where the likelihood is flat has no score to find.
        IntStream.range(0, size)
                .forEach(j -> held[j] |= j >= maximum.held().length
                        || maximum.at().vanishing() == j
                        || !(Math.abs(maximum.curvature()[j][j]) > 1e-4
                                || model.parameters.get(j).role() == Parameter.Role.SCALE));
        return new Start(maximum.at(), Arrays.copyOf(maximum.at().point(), size), held);
    }

    /** The starts for t and mixture effects. An unequal mixture has a maximum for each sign of its separation. */
    List<Start> away(SampledModel model) {
        Start away = this;
        for (MixedLevels levels : model.groups) {
            away = away.away(model, levels.group());
        }
        List<Start> starts = new ArrayList<>(List.of(away));
        for (MixedLevels levels : model.groups) {
            MixedGroup group = levels.group();
            if (group.shiftedTerm() >= 0 && group.distribution().value().orElseThrow() != 0.5) {
                for (Start start : List.copyOf(starts)) {
                    double[] mirrored = start.point.clone();
                    mirrored[model.layout.parameters().size() + group.parameter()] *= -1;
                    starts.add(new Start(near, mirrored, start.held));
                }
            }
        }
        if (model.groups.stream().anyMatch(levels -> levels.group().shiftedTerm() >= 0)) {
            Start unmixed = this;
            for (MixedLevels levels : model.groups) {
                unmixed = levels.group().shiftedTerm() >= 0 ? unmixed : unmixed.away(model, levels.group());
            }
            starts.add(unmixed);
        }
        return starts;
    }

    private Start away(SampledModel model, MixedGroup group) {
        ParameterLayout layout = model.layout;
        CovarianceParameters covariances = layout.covariances;
        double[] theta = layout.theta(point);
        boolean[] free = held.clone();
        double[] small = covariances.scaled(covariances.start(), term -> SMALLEST);
        for (int j = 0; j < theta.length; j++) {
            if (group.terms().contains(covariances.termOf(j)) && covariances.isScale(j)) {
                theta[j] = theta[j] == 0 ? small[j] : theta[j];
                free[layout.thetaIndices[j]] = false;
            }
        }
        double number = Mixing.parameters(group.distribution()).stream()
                .mapToDouble(Parameter::start)
                .sum();
        if (group.shiftedTerm() >= 0) {
            double[] row = covariances.userFactor(theta, group.shiftedTerm())[group.shiftedColumn()];
            double probability = group.distribution().value().orElseThrow();
            number = Math.sqrt(BETWEEN * Vectors.dot(row, row) / (probability * (1 - probability))) / group.unit();
        }
        double[] shrunk = covariances.scaled(
                theta,
                term -> term == group.shiftedTerm()
                        ? Math.sqrt(1 - BETWEEN)
                        : group.shiftedTerm() < 0 && group.terms().contains(term) ? OF_SCALE : 1);
        double[] moved = point.clone();
        IntStream.range(0, shrunk.length).forEach(j -> moved[layout.thetaIndices[j]] = shrunk[j]);
        if (group.parameter() >= 0) {
            moved[layout.parameters().size() + group.parameter()] = number;
            free[layout.parameters().size() + group.parameter()] = false;
        }
        return new Start(near, moved, free);
    }
}
