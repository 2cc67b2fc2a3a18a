package dev.dusky.gibbs;

import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The block of the sampler that holds all but the effects, with its prior: the model's parameters other than its
 * locations, then each term's. Immutable.
 */
final class Spreads {
    final int size;
    private final List<PriorBlock> blocks = new ArrayList<>();
    /** Each coordinate's place among the Laplace likelihood's parameters. */
    private final int[] indices;

    private final int pointSize;

    /** The Laplace likelihood's parameters, with zeros for the fixed effects, and the coordinates' log prior there. */
    record Point(double[] parameters, double logPrior) {}

    Spreads(Design design, ParameterLayout layout, VariancePrior variances, CorrelationPrior correlations) {
        pointSize = layout.parameters().size();
        indices = IntStream.range(0, pointSize).filter(j -> !layout.isFixed(j)).toArray();
        size = indices.length;
        for (int j = 0; j < layout.ownIndices.length; j++) {
            if (!layout.isFixed(layout.ownIndices[j])) {
                blocks.add(new FamilyBlock(design.likelihood(), j));
            }
        }
        double unit = design.likelihood().predictorScale();
        for (RandomTerm term : design.randomTerms()) {
            blocks.add(TriangularForm.of(term.covariance())
                    .<PriorBlock>map(form -> new UnrestrictedBlock(term, form, unit, variances, correlations))
                    .orElseGet(() -> new PatternedBlock(term, unit, variances, correlations)));
        }
    }

    /** Coordinates near some parameters of the Laplace likelihood, and clear of any boundary. */
    double[] near(double[] point) {
        double[] parameters = Matrices.select(point, indices);
        double[] coordinates = new double[size];
        int at = 0;
        for (PriorBlock block : blocks) {
            double[] part = block.coordinatesNear(Arrays.copyOfRange(parameters, at, at + block.size()));
            System.arraycopy(part, 0, coordinates, at, part.length);
            at += part.length;
        }
        return coordinates;
    }

    Point at(double[] coordinates) {
        double[] point = new double[pointSize];
        double logPrior = 0;
        int at = 0;
        for (PriorBlock block : blocks) {
            double[] part = Arrays.copyOfRange(coordinates, at, at + block.size());
            double[] parameters = block.parameters(part);
            logPrior += block.logDensity(part, parameters);
            for (double parameter : parameters) {
                point[indices[at++]] = parameter;
            }
        }
        return new Point(point, logPrior);
    }

    List<Deviation> deviations() {
        return blocks.stream().flatMap(block -> block.deviations().stream()).toList();
    }

    void describe(PriorStatement statement) {
        blocks.forEach(block -> block.describe(statement));
    }
}
