package dev.dusky.gibbs;

import dev.dusky.InputException;
import dev.dusky.design.RandomTerm;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.mixed.Workspace;
import dev.dusky.spi.Parameter;
import java.util.stream.IntStream;

/**
 * The block of the sampler that holds all but the effects: the model's parameters other than its locations, then theta.
 * A term with a single parameter is sampled on the log scale.
 */
final class Spreads {
    private static final double OWN_DEVIATION = 5;

    final int size;
    private final ParameterLayout layout;
    private final VariancePrior prior;
    /** Each coordinate's place among the Laplace likelihood's parameters. */
    private final int[] indices;
    /** For a coordinate on the log scale, the user's standard deviation for a parameter of 1; otherwise zero. */
    private final double[] units;

    Spreads(Workspace workspace, ParameterLayout layout, VariancePrior prior) {
        this.layout = layout;
        this.prior = prior;
        indices = IntStream.range(0, layout.parameters().size())
                .filter(j -> !layout.isFixed(j))
                .toArray();
        size = indices.length;
        units = new double[size];
        int first = size - layout.thetaIndices.length;
        for (int j = first; j < size; j++) {
            RandomTerm term = workspace.design.randomTerms().get(layout.covariances.termOf(j - first));
            if (term.columnNames().size() == 1 && term.covariance().parameters().size() == 1) {
                units[j] = Math.abs(term.covariance().factor(new double[] {1})[0][0])
                        * workspace.design.likelihood().predictorScale();
            } else if (prior.inResponseUnits()) {
                throw new InputException("The prior " + prior.text() + " is for a single variance, and the term for '"
                        + term.group() + "' has several coefficients. Use a half-t prior.");
            }
        }
    }

    double[] of(double[] point) {
        return IntStream.range(0, size)
                .mapToDouble(j ->
                        units[j] > 0 ? Math.log(Math.max(0.1, Math.abs(point[indices[j]]))) : point[indices[j]])
                .toArray();
    }

    /** A first guess at each coordinate's posterior standard deviation, from the information at a point. */
    double[] deviations(double[] point, double[][] information) {
        return IntStream.range(0, size)
                .mapToDouble(j -> 1
                        / Math.sqrt(4
                                + Math.abs(information[indices[j]][indices[j]])
                                        * (units[j] > 0 ? point[indices[j]] * point[indices[j]] : 1)))
                .toArray();
    }

    /** The Laplace likelihood's parameters, with zeros for the fixed effects. */
    double[] toPoint(double[] spreads) {
        double[] point = new double[layout.parameters().size()];
        for (int j = 0; j < size; j++) {
            point[indices[j]] = units[j] > 0 ? Math.exp(spreads[j]) : spreads[j];
        }
        return point;
    }

    double logPrior(double[] spreads) {
        double sum = 0;
        for (int j = 0; j < size; j++) {
            Parameter parameter = layout.parameters().get(indices[j]);
            boolean isTheta = j >= size - layout.thetaIndices.length;
            if (units[j] > 0) {
                sum += prior.logDensity().applyAsDouble(Math.exp(spreads[j]) * (prior.inResponseUnits() ? units[j] : 1))
                        + spreads[j];
            } else if (spreads[j] < parameter.lowerBound()) {
                return Double.NEGATIVE_INFINITY;
            } else if (parameter.role() == Parameter.Role.SCALE) {
                sum += isTheta
                        ? prior.logDensity().applyAsDouble(Math.abs(spreads[j]))
                        : -Math.pow(spreads[j] / OWN_DEVIATION, 2) / 2;
            } else {
                sum -= Math.pow((spreads[j] - parameter.start()) / (isTheta ? 1 : OWN_DEVIATION), 2) / 2;
            }
        }
        return sum;
    }
}
