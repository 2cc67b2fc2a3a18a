package dev.dusky.numerics.residual;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.GroupLayout;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** The covariance R = D C D of all the residuals at some parameters. Each method returns a new vector. */
public final class ResidualMatrix {
    private final ResidualModel model;
    public final List<GroupLayout> layouts;

    /** One for each layout. */
    private final List<GroupCovariance> covariances;

    private final double[] deviations;
    private final double[] reciprocals;

    /** A symmetric matrix over the rows, on its diagonal and at the {@linkplain GroupLayout#links links}. */
    record Linked(double[] diagonal, double[] links) {}

    /**
     * The derivatives of a log-likelihood in the residuals' parameters.
     *
     * @param inLogVariance the derivative in the logarithm of a multiple of R
     */
    public record Gradient(double[] inParameters, double inLogVariance) {}

    ResidualMatrix(ResidualModel model, List<GroupCovariance> covariances, double[] deviations) {
        this.model = model;
        this.layouts = model.layouts();
        this.covariances = covariances;
        this.deviations = deviations;
        reciprocals = new double[deviations.length];
        for (int row = 0; row < deviations.length; row++) {
            reciprocals[row] = 1 / deviations[row];
        }
    }

    /** The inverse of R times a vector. */
    public double[] solve(double[] vector) {
        return map(vector, reciprocals, layout -> covariances.get(layout)::solve, reciprocals);
    }

    /** Makes residuals of covariance R independent with variance 1, each given its group's earlier ones. */
    public double[] normalise(double[] residuals) {
        return map(residuals, reciprocals, layout -> covariances.get(layout)::normalise, null);
    }

    /** The reverse. */
    public double[] correlate(double[] standard) {
        return map(standard, null, layout -> covariances.get(layout)::correlate, deviations);
    }

    /** The roots of the diagonal of R. */
    public double[] standardDeviations() {
        return map(
                deviations,
                null,
                layout -> own -> {
                    Arrays.setAll(
                            own,
                            row -> own[row] * Math.sqrt(covariances.get(layout).variance(row)));
                    return own;
                },
                null);
    }

    public double logDeterminant() {
        double sum = 0;
        for (int l = 0; l < layouts.size(); l++) {
            GroupLayout layout = layouts.get(l);
            double ofDeviations = 0;
            for (int[] rows : layout.groups()) {
                for (int row : rows) {
                    ofDeviations += Math.log(deviations[row]);
                }
            }
            sum += layout.count()
                    * (covariances.get(l).logDeterminant()
                            + 2 * ofDeviations / layout.groups().size());
        }
        return sum;
    }

    /** See {@link GroupCovariance#leastInnovation}. */
    public double leastInnovation() {
        return covariances.stream()
                .mapToDouble(GroupCovariance::leastInnovation)
                .min()
                .orElse(1);
    }

    /** The product with the derivative of R along a direction in its parameters. */
    public UnaryOperator<double[]> derivative(double[] direction) {
        int count = model.structureCount();
        List<UnaryOperator<double[]>> ofLayouts = IntStream.range(0, layouts.size())
                .mapToObj(l -> covariances
                        .get(l)
                        .derivative(model.structure()
                                .map(residual ->
                                        residual.ofArm(direction, layouts.get(l).arm()))
                                .orElse(direction)))
                .toList();
        UnaryOperator<double[]> ofStructure = vector -> map(vector, deviations, ofLayouts::get, deviations);
        if (Arrays.stream(direction, count, direction.length).allMatch(step -> step == 0)) {
            return ofStructure;
        }
        // dR = (G R + R G) / 2, with G the diagonal of the changes in the log variances.
        double[] growths = Matrices.multiply(
                new double[][] {Arrays.copyOfRange(direction, count, direction.length)}, model.columns())[0];
        UnaryOperator<double[]> times =
                vector -> map(vector, deviations, layout -> covariances.get(layout)::times, deviations);
        return vector -> {
            double[] sum = ofStructure.apply(vector);
            Vectors.add(sum, 0.5, MathArrays.ebeMultiply(growths, times.apply(vector)));
            Vectors.add(sum, 0.5, times.apply(MathArrays.ebeMultiply(growths, vector)));
            return sum;
        };
    }

    /** The inverse of R. */
    public Linked precision() {
        double[] diagonal = new double[deviations.length];
        DoubleStream.Builder links = DoubleStream.builder();
        for (int l = 0; l < layouts.size(); l++) {
            for (int[] rows : layouts.get(l).groups()) {
                for (int i = 0; i < rows.length; i++) {
                    for (int j = layouts.get(l).firstLinked(i); j < i; j++) {
                        links.add(covariances.get(l).precision(i, j) * reciprocals[rows[i]] * reciprocals[rows[j]]);
                    }
                    diagonal[rows[i]] =
                            covariances.get(l).precision(i, i) * reciprocals[rows[i]] * reciprocals[rows[i]];
                }
            }
        }
        return new Linked(diagonal, links.build().toArray());
    }

    /**
     * By Fisher's identity, the derivatives of -(log det R + trace(inverse(R) S)) / 2, where S is the expected square
     * of the residuals given the data.
     *
     * @param residuals vectors whose squares are part of S
     * @param scores the inverse of R times each
     * @param spread the rest of S; null for none
     */
    public Gradient gradient(List<double[]> residuals, List<double[]> scores, @Nullable Linked spread) {
        double[] gradient = new double[model.structureCount() + model.columns().length];
        double[] excess = new double[deviations.length];
        for (int c = 0; c < residuals.size(); c++) {
            double[] residual = residuals.get(c);
            double[] score = scores.get(c);
            for (int row = 0; row < excess.length; row++) {
                excess[row] += residual[row] * score[row];
            }
        }
        int link = 0;
        for (int l = 0; l < layouts.size(); l++) {
            GroupLayout layout = layouts.get(l);
            GroupCovariance.Moments moments = covariances.get(l).moments();
            double[] ownResiduals = new double[layout.size()];
            double[] ownScores = new double[layout.size()];
            for (int[] rows : layout.groups()) {
                for (int c = 0; model.structure().isPresent() && c < residuals.size(); c++) {
                    moments.add(
                            gather(residuals.get(c), rows, reciprocals, ownResiduals),
                            gather(scores.get(c), rows, deviations, ownScores));
                }
                link = spread == null ? link : addSpread(l, rows, spread, link, moments, excess);
                for (int row : rows) {
                    excess[row] -= layout.count() / layout.groups().size();
                }
            }
            double[] own = moments.gradient(layout.count());
            for (int k = 0; k < own.length; k++) {
                gradient[layout.arm() * own.length + k] += own[k];
            }
        }
        for (int j = 0; j < model.columns().length; j++) {
            gradient[model.structureCount() + j] = Vectors.dot(model.columns()[j], excess) / 2;
        }
        return new Gradient(gradient, Vectors.mean(excess) * excess.length / 2);
    }

    /** Adds one group's entries to the moments, and to the diagonal of inverse(R) S. Returns the next link. */
    private int addSpread(
            int layout, int[] rows, Linked spread, int firstLink, GroupCovariance.Moments moments, double[] excess) {
        int link = firstLink;
        for (int i = 0; i < rows.length; i++) {
            for (int j = layouts.get(layout).firstLinked(i); j <= i; j++) {
                double moment = (j == i ? spread.diagonal[rows[i]] : spread.links[link++])
                        * reciprocals[rows[i]]
                        * reciprocals[rows[j]];
                moments.add(i, j, moment);
                double product = moment * covariances.get(layout).precision(i, j);
                excess[rows[i]] += product;
                excess[rows[j]] += j == i ? 0 : product;
            }
        }
        return link;
    }

    /** Applies an operation to each group's entries, between two diagonal matrices. Null is the identity. */
    private double[] map(
            double[] vector,
            double @Nullable [] before,
            IntFunction<UnaryOperator<double[]>> ofLayout,
            double @Nullable [] after) {
        double[] result = new double[vector.length];
        for (int l = 0; l < layouts.size(); l++) {
            UnaryOperator<double[]> operation = ofLayout.apply(l);
            double[] own = new double[layouts.get(l).size()];
            for (int[] rows : layouts.get(l).groups()) {
                double[] mapped = operation.apply(gather(vector, rows, before, own));
                for (int i = 0; i < rows.length; i++) {
                    result[rows[i]] = after == null ? mapped[i] : mapped[i] * after[rows[i]];
                }
            }
        }
        return result;
    }

    private static double[] gather(double[] vector, int[] rows, double @Nullable [] multiples, double[] target) {
        for (int i = 0; i < rows.length; i++) {
            target[i] = multiples == null ? vector[rows[i]] : vector[rows[i]] * multiples[rows[i]];
        }
        return target;
    }
}
