package dev.dusky.gibbs;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.RandomTerm;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A term whose covariance has a pattern: each scale has the prior of a standard deviation, and the shape its own. */
final class PatternedBlock implements PriorBlock {
    private final Pattern pattern;
    private final List<Scale> scales;
    private final PriorBlock shape;

    /** The unit multiplies the structure's factor. */
    PatternedBlock(RandomTerm term, double unit, VariancePrior variances, CorrelationPrior correlations) {
        pattern = new Pattern(term);
        if (pattern.scales.length == 0
                && pattern.shapes.length > 0
                && variances.given().isPresent()) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "The structure " + term.structure() + " of '" + term.group()
                            + "' has no parameter that is a standard deviation, so it cannot take a variance-prior.");
        }
        boolean separable = pattern.scalesAreDeviations();
        scales = Arrays.stream(pattern.scales)
                .mapToObj(j -> new Scale(pattern, j, unit, separable, variances))
                .toList();
        shape = (separable
                        ? SingleCorrelation.of(pattern, correlations)
                                .or(() -> PartialCorrelations.of(pattern, correlations))
                        : Optional.<PriorBlock>empty())
                .orElseGet(() -> new NormalShapes(pattern, unit));
    }

    @Override
    public int size() {
        return scales.size() + shape.size();
    }

    @Override
    public double[] coordinatesNear(double[] parameters) {
        double[] coordinates = withShape(shape.coordinatesNear(Matrices.select(parameters, pattern.shapes)));
        scales.forEach(scale -> coordinates[scale.index] = scale.coordinateNear(parameters[scale.index]));
        return coordinates;
    }

    @Override
    public double[] parameters(double[] coordinates) {
        double[] parameters = withShape(shape.parameters(Matrices.select(coordinates, pattern.shapes)));
        scales.forEach(scale -> parameters[scale.index] = scale.parameter(coordinates[scale.index]));
        return parameters;
    }

    @Override
    public double logDensity(double[] coordinates, double[] parameters) {
        double sum = shape.logDensity(
                Matrices.select(coordinates, pattern.shapes), Matrices.select(parameters, pattern.shapes));
        for (Scale scale : scales) {
            sum += scale.logDensity(coordinates[scale.index]);
        }
        return sum;
    }

    @Override
    public void describe(PriorStatement statement) {
        scales.forEach(scale -> scale.describe(statement));
        shape.describe(statement);
    }

    @Override
    public List<Deviation> deviations() {
        return scales.stream().map(scale -> scale.deviation).toList();
    }

    private double[] withShape(double[] values) {
        double[] all = new double[size()];
        for (int j = 0; j < values.length; j++) {
            all[pattern.shapes[j]] = values[j];
        }
        return all;
    }
}
