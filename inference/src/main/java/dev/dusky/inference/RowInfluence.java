package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.survival.EventContrasts;
import dev.dusky.internal.survival.HazardLikelihood;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.FixedBasis;
import dev.dusky.numerics.results.FittedEffects;
import dev.dusky.numerics.results.Linearisation;
import dev.dusky.spi.IndependentLikelihood;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * The rows' parts in the fixed effects' score and information, with the random effects eliminated. The columns of X are
 * in a basis whose information is the identity. A vector over the rows has each predictor with random terms in turn.
 */
final class RowInfluence {
    private final Linearisation linear;

    /** For each column x: the effects that it would be taken for, CZ'Bx; what they leave of it; and B times that. */
    private final double[][] absorbed;

    private final double[][] adjusted;
    final double[][] weighted;

    /** For each column, the rows' parts in the score of what is left of it. */
    private final double[][] contributions;

    private final double[] score;

    /** Each reported coefficient of X as a combination of this basis. */
    final double[][] coefficients;

    RowInfluence(Fit fit, Design design, Linearisation linear) {
        this.linear = linear;
        FixedBasis basis = linear.workspace().fixed;
        List<double[]> columns = new ArrayList<>(List.of(basis.columns()));
        if (design.model().absorbsIntercept() && design.likelihood() instanceof IndependentLikelihood) {
            // The thresholds move together, as an intercept.
            columns.add(DoubleStream.generate(() -> 1).limit(design.rowCount()).toArray());
        }
        int count = columns.size();
        double[][] root = Matrices.lowerFactor(Matrices.symmetrised(columns.stream()
                .map(column ->
                        linear.curvatureTimes(remainder(column, linear.effectsOf(linear.curvatureTimes(column)))))
                .map(product -> columns.stream()
                        .mapToDouble(column -> Vectors.dot(column, product, column.length))
                        .toArray())
                .toArray(double[][]::new)));
        if (root == null) {
            throw new InputException(Code.NOT_APPLICABLE, "The fixed effects have no standard errors.");
        }
        double[][] whitened = new double[count][];
        absorbed = new double[count][];
        adjusted = new double[count][];
        weighted = new double[count][];
        for (int j = 0; j < count; j++) {
            whitened[j] = columns.get(j).clone();
            for (int k = 0; k < j; k++) {
                Vectors.add(whitened[j], -root[j][k], whitened[k]);
            }
            Vectors.scale(whitened[j], 1 / root[j][j]);
            absorbed[j] = linear.effectsOf(linear.curvatureTimes(whitened[j]));
            adjusted[j] = remainder(whitened[j], absorbed[j]);
            weighted[j] = linear.curvatureTimes(adjusted[j]);
        }
        score = scoreAtMode(fit, design, whitened);
        contributions = contributions(fit, design);
        coefficients = Arrays.stream(basis.toUser(), basis.locations().length, basis.size())
                .map(row -> Triangles.solve(root, Arrays.copyOf(Arrays.copyOf(row, basis.columnCount()), count)))
                .toArray(double[][]::new);
    }

    /**
     * The parts of levels that take some terms' effects away with them.
     *
     * @param columns X less what the other terms absorb
     * @param scores the rows' parts in the score of those columns
     */
    record Parts(double[][] columns, double[][] scores) {}

    Parts without(List<TermBlock> leaving) {
        Parts parts = new Parts(new double[adjusted.length][], new double[adjusted.length][]);
        for (int j = 0; j < adjusted.length; j++) {
            double[] own = new double[absorbed[j].length];
            for (TermBlock term : leaving) {
                System.arraycopy(absorbed[j], term.offset, own, term.offset, term.width * term.levelCount);
            }
            double[] local = linear.onRows(own);
            parts.columns[j] = Vectors.sum(adjusted[j], 1, local);
            parts.scores[j] = Vectors.sum(contributions[j], 1, MathArrays.ebeMultiply(local, score));
        }
        return parts;
    }

    private double[] remainder(double[] column, double[] effects) {
        double[] fitted = linear.onRows(effects);
        return Vectors.sum(Arrays.copyOf(column, fitted.length), -1, fitted);
    }

    /** The rows' scores at the working model's own solution, which not every method's estimates are. */
    private double[] scoreAtMode(Fit fit, Design design, double[][] columns) {
        double[] predictor = FittedEffects.predictor(fit, design);
        double[] working = linear.residual()
                .map(covariance -> covariance.solve(
                        Vectors.sum(design.response().columns().get(0).numbers(), -1, predictor)))
                .orElseGet(() -> MathArrays.scale(
                        linear.multiple(), linear.workspace().surface.score()));
        double[] random = Vectors.sum(predictor, -1, FittedEffects.fixedPart(fit, design));
        for (double[] layer : FittedEffects.further(fit, design).values()) {
            random = MathArrays.concatenate(random, layer);
        }
        Vectors.add(working, 1, linear.curvatureTimes(random));
        Vectors.add(working, -1, linear.curvatureTimes(linear.onRows(linear.effectsOf(working))));
        for (int j = 0; j < columns.length; j++) {
            Vectors.add(working, -Vectors.dot(columns[j], working, columns[j].length), weighted[j]);
        }
        return working;
    }

    /** A row of a partial likelihood counts through its own event, and through the risk sets of others. */
    private double[][] contributions(Fit fit, Design design) {
        if (!(design.likelihood() instanceof HazardLikelihood hazards)) {
            return Arrays.stream(adjusted)
                    .map(column -> MathArrays.ebeMultiply(column, score))
                    .toArray(double[][]::new);
        }
        double[] events = hazards.eventWeights();
        EventContrasts contrasts = hazards.contrasts(FittedEffects.predictor(fit, design));
        double[][] parts = new double[adjusted.length][];
        for (int j = 0; j < parts.length; j++) {
            double[] column = adjusted[j];
            // The baseline takes up the mean.
            double mean = Vectors.dot(events, column) / Arrays.stream(events).sum();
            Arrays.setAll(column, row -> column[row] - mean);
            parts[j] = Vectors.sum(contrasts.residuals(column), -1, weighted[j]);
        }
        return parts;
    }
}
