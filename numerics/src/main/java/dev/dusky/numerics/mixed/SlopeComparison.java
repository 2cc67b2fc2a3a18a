package dev.dusky.numerics.mixed;

import dev.dusky.internal.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Mundlak's (1978) test that covariates have the same slopes within and between the levels of a term: the score test
 * for adding their level means M to the fixed effects, y'PM inverse(M'PM) M'Py. It allows for all other terms. The
 * means are unweighted, because a working model's weights depend on the very effects that are tested.
 */
final class SlopeComparison {
    /** A column with less than this share of its variation within levels, or between them, has one slope. */
    private static final double NEGLIGIBLE = 1e-9;

    private final WorkingModel model;
    private final WorkingModel.Solution solution;
    private final double[][][] factors;
    private final double[] score;

    /** Z'Z, and the columns of Z'X. */
    private final double[] squares;

    private final double[][] sums;

    /** The statistic is chi-squared once it is divided by the residual variance. */
    record Result(double statistic, int freedom) {}

    /** H must be factored for these factors, and the score is Z'Py. */
    SlopeComparison(WorkingModel model, WorkingModel.Solution solution, double[][][] factors, double[] score) {
        this.model = model;
        this.solution = solution;
        this.factors = factors;
        this.score = score;
        Workspace workspace = model.workspace;
        Arrays.fill(workspace.scratch, 1);
        squares = workspace.pattern.crossProducts(workspace.scratch);
        sums = Arrays.stream(workspace.fixed.columns())
                .map(workspace.random::transposeTimes)
                .toArray(double[][]::new);
    }

    Result along(int term, Axis axis) {
        List<double[]> basis = new ArrayList<>();
        List<double[]> images = new ArrayList<>();
        double[] levelScores = axis.along(score);
        double[] counts = model.workspace.pattern.levelForms(squares, term, axis.direction());
        double statistic = 0;
        for (int column : axis.columns()) {
            double[] totals = column < sums.length ? axis.along(sums[column]) : new double[counts.length];
            double[] means = Axis.means(totals, counts);
            double between = Vectors.dot(means, totals) / model.workspace.design.rowCount();
            if (!(between > NEGLIGIBLE && between < 1 - NEGLIGIBLE)) {
                continue;
            }
            double unprojected = 0;
            for (int level = 0; level < means.length; level++) {
                unprojected += means[level] * means[level] / (axis.variance() + 1 / axis.information()[level]);
            }
            double[] image = axis.along(model.project(axis.spread(means, score.length), factors, solution));
            for (int k = 0; k < basis.size(); k++) {
                double overlap = Vectors.dot(basis.get(k), image);
                Vectors.add(means, -overlap, basis.get(k));
                Vectors.add(image, -overlap, images.get(k));
            }
            double information = Vectors.dot(means, image);
            if (information > NEGLIGIBLE * Math.abs(unprojected)) {
                Matrices.scale(new double[][] {means, image}, 1 / Math.sqrt(information));
                basis.add(means);
                images.add(image);
                statistic += Math.pow(Vectors.dot(means, levelScores), 2);
            }
        }
        return new Result(statistic, basis.size());
    }
}
