package dev.dusky.mcml;

import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;

/**
 * A quadratic stand-in for the rows' log-likelihood in the effects, whose slope and curvature are the means of the real
 * ones over a sample. That is the normal approximation of variational inference (Opper and Archambeau 2009). It needs
 * no inverse, so its cost is in proportion to the rows.
 *
 * @param fixed the coefficients and the family's parameters at which it was made
 * @param whitened the mean of the effects b
 * @param score the mean of Z' times the rows' scores
 * @param matrix the mean of Z'BZ
 * @param cross the means of the columns of Z'BX
 * @param precisions for each effect, the mean of one over its level's squared scale; 1 unless it is a t's
 * @param release the mean of what the prior's gradient in u has beyond that of a normal with those precisions
 * @param firstShares for each level of a mixture, the share of the draws in the first component
 */
record Anchor(
        Effects fixed,
        double[] whitened,
        double[] score,
        double[] matrix,
        double[][] cross,
        double[] precisions,
        double[] release,
        double[][] firstShares) {
    /** More add little, since an error here only adds a little noise. */
    private static final int MOST_DRAWS = 64;

    /** From the working model of an approximation, with normal effects. */
    static Anchor of(SampledModel model, LaplaceLikelihood.State state) {
        WorkingModel working = Objects.requireNonNull(state.expansion()).model();
        TermMatrices factors = model.layout.covariances.factors(model.layout.theta(state.point()));
        return new Anchor(
                state.effects(),
                model.workspace.random.factorTimes(factors, state.effects().spherical()),
                working.randomScore,
                working.matrix,
                MatrixColumn.toArrays(List.of(working.cross).subList(0, model.coefficientCount())),
                ones(model.effectCount()),
                new double[model.effectCount()],
                model.groups.stream()
                        .map(levels -> DoubleStream.generate(() ->
                                        levels.group().distribution().value().orElse(0))
                                .limit(levels.levelCount())
                                .toArray())
                        .toArray(double[][]::new));
    }

    /** From evenly spaced draws of a sample. */
    static Anchor of(Frame frame, Sample sample) {
        SampledModel model = frame.model;
        Workspace workspace = model.workspace;
        int size = model.effectCount();
        Anchor mean = new Anchor(
                frame.fixed,
                new double[size],
                new double[size],
                new double[workspace.pattern.size()],
                new double[model.coefficientCount()][size],
                precisions(frame, sample),
                new double[size],
                model.groups.stream()
                        .map(levels -> new double[levels.levelCount()])
                        .toArray(double[][]::new));
        int count = Math.min(MOST_DRAWS, sample.count());
        for (int i = 0; i < count; i++) {
            Draw draw = sample.spaced(i, count);
            Frame.Placed placed = frame.place(draw);
            frame.excess(placed);
            Vectors.add(mean.whitened, 1.0 / count, placed.whitened());
            Vectors.add(mean.score, 1.0 / count, workspace.random.transposeTimes(workspace.surface.score()));
            Vectors.add(mean.matrix, 1.0 / count, workspace.surface.projectCurvature());
            addCross(workspace, 1.0 / count, mean.cross);
            double[] normalPull = workspace.random.precisionTimes(placed.spherical());
            for (int j = 0; j < size; j++) {
                mean.release[j] += (mean.precisions[j] * normalPull[j] - placed.pull()[j]) / count;
            }
            for (int g = 0; g < mean.firstShares.length; g++) {
                for (int level = 0; level < mean.firstShares[g].length; level++) {
                    mean.firstShares[g][level] += draw.components()[g][level] == 0 ? 1.0 / count : 0;
                }
            }
        }
        return mean;
    }

    private static double[] ones(int size) {
        return DoubleStream.generate(() -> 1).limit(size).toArray();
    }

    /** The factor under a dense kernel has no room for any but ones. */
    private static double[] precisions(Frame frame, Sample sample) {
        double[] precisions = ones(frame.model.effectCount());
        for (int g = 0; g < frame.maps.size() && frame.model.elimination.isPresent(); g++) {
            LevelMap.Prior prior = frame.maps.get(g).prior;
            for (int level = 0; level < prior.levels().levelCount(); level++) {
                double sum = 0;
                for (Draw.Stored draw : sample.draws()) {
                    sum += prior.precision(draw.components()[g][level]);
                }
                for (int effect : prior.levels().effects()[level]) {
                    precisions[effect] = sum / sample.count();
                }
            }
        }
        return precisions;
    }

    /** The quadratic side' b - b' matrix b / 2, with how fast its side falls as each coefficient rises. */
    record Quadratic(double[] matrix, double[] side, double[][] cross) {}

    /** At other fixed values. The family's parameters change it as they change the expansion at the mean. */
    Quadratic at(Workspace workspace, Effects other) {
        double[] slope = score.clone();
        double[] curvature = matrix;
        double[][] links = cross;
        if (!Arrays.equals(other.parameters(), fixed.parameters())) {
            curvature = matrix.clone();
            links = Vectors.copy(cross);
            for (int sign = -1; sign <= 1; sign += 2) {
                workspace.expandRows(sign < 0 ? fixed : fixed.withParameters(other.parameters()), whitened);
                Vectors.add(slope, sign, workspace.random.transposeTimes(workspace.surface.score()));
                Vectors.add(curvature, sign, workspace.surface.projectCurvature());
                addCross(workspace, sign, links);
            }
        }
        for (int j = 0; j < cross.length; j++) {
            Vectors.add(slope, fixed.coefficients()[j] - other.coefficients()[j], links[j]);
        }
        return new Quadratic(curvature, Vectors.sum(slope, 1, workspace.pattern.times(curvature, whitened)), links);
    }

    /** Adds a multiple of the columns of Z'BX, at the effects that were expanded last. */
    private static void addCross(Workspace workspace, double multiple, double[][] cross) {
        double[] weighted = workspace.rowVector();
        for (int j = 0; j < cross.length; j++) {
            workspace.surface.curvatureTimes(workspace.fixed.columns()[j], weighted);
            Vectors.add(cross[j], multiple, workspace.random.transposeTimes(weighted));
        }
    }
}
