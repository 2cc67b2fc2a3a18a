package dev.dusky.numerics.effects;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.JointLikelihood;
import java.util.Arrays;

/** A rough fit of a partial likelihood without its frailties, which shows how the risks change over time. */
final class PilotFit {
    private static final int MOST_STEPS = 8;
    private static final int MOST_HALVINGS = 10;

    private PilotFit() {}

    /** The predictor after Newton's steps from the offset, for as long as they gain more than 1. */
    static double[] predictor(JointLikelihood likelihood, double[] offset, double[][] columns) {
        double[] predictor = offset;
        JointLikelihood.Expansion here = likelihood.expand(predictor);
        for (int step = 0; step < MOST_STEPS && columns.length > 0; step++) {
            double[][] weighted =
                    Arrays.stream(columns).map(here::curvatureTimes).toArray(double[][]::new);
            DenseCholesky information = DenseCholesky.of(Matrices.outer(columns, weighted));
            if (information == null) {
                break;
            }
            double[] change = information.solve(Matrices.multiply(columns, here.score()));
            double least = here.logLikelihood() + 1;
            for (int halving = 0; !(here.logLikelihood() > least); halving++) {
                if (halving == MOST_HALVINGS) {
                    return predictor;
                }
                double[] trial = predictor.clone();
                for (int j = 0; j < columns.length; j++) {
                    Vectors.add(trial, Math.scalb(change[j], -halving), columns[j]);
                }
                here = likelihood.expand(trial);
                predictor = here.logLikelihood() > least ? trial : predictor;
            }
        }
        return predictor;
    }
}
