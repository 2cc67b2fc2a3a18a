package dev.dusky.numerics.screen;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.WorkingModel;
import java.util.ArrayList;
import java.util.List;

/**
 * Mundlak's (1978) test that covariates have the same slopes within and between levels: the score test for adding their
 * level means M to the fixed effects, y'PM inverse(M'PM) M'Py. It allows for all terms.
 *
 * @param factors for which H must be factored
 * @param score Z'Py
 * @param scale the multiplier of all variances in the working model
 */
record SlopeComparison(
        WorkingModel model, WorkingModel.Solution solution, TermMatrices factors, double[] score, double scale) {
    /**
     * Slopes must differ by this many squared standard errors for each informative level; a second peak needs about 1.
     */
    private static final double CONFLICT = 0.5;

    /** M'PM is what is left of M'BM after subtractions, so less than this share of it is rounding error. */
    private static final double NEGLIGIBLE = 1e-12;

    /** Whether the slopes differ beyond chance, and by enough to outweigh so many informative levels. */
    boolean differ(List<LevelMeans.Means> fits, double levels) {
        List<double[]> basis = new ArrayList<>();
        List<double[]> images = new ArrayList<>();
        double statistic = 0;
        for (LevelMeans.Means fit : fits) {
            double[] means = fit.effects().clone();
            double[] image = model.project(means, factors, solution);
            double squares = Vectors.dot(means, model.product.times(means));
            for (int k = 0; k < basis.size(); k++) {
                double overlap = Vectors.dot(basis.get(k), image);
                Vectors.add(means, -overlap, basis.get(k));
                Vectors.add(image, -overlap, images.get(k));
            }
            double information = Vectors.dot(means, image);
            if (information > NEGLIGIBLE * Math.abs(squares)) {
                Matrices.scale(new double[][] {means, image}, 1 / Math.sqrt(information));
                basis.add(means);
                images.add(image);
                statistic += Math.pow(Vectors.dot(means, score), 2);
            }
        }
        return statistic / scale - basis.size() > Math.max(3 * Math.sqrt(2.0 * basis.size()), CONFLICT * levels);
    }
}
