package dev.dusky.inference;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;

/**
 * What leaving one level out does to the fixed effects, in a basis whose information is the identity. If the level has
 * the score s and the information M, they move by minus the inverse of I - M times s.
 *
 * @param p the chance of a score so large, whose covariance is M - M^2 if the model is true
 * @param isIndispensable whether some effect has no estimate without the level; that one is left out of the shift
 */
record LevelDeletion(int level, double[] shift, double p, boolean isIndispensable) {
    private static final double NEGLIGIBLE = 1e-6;

    static LevelDeletion of(int level, double[] score, double[][] information) {
        Matrices.Eigen eigen = Matrices.eigen(Matrices.symmetrised(information));
        double[] shift = new double[score.length];
        double statistic = 0;
        int rank = 0;
        boolean isIndispensable = false;
        for (int k = 0; k < score.length; k++) {
            double leverage = eigen.values()[k];
            double along = Vectors.dot(eigen.vectors()[k], score);
            if (leverage > 1 - NEGLIGIBLE) {
                isIndispensable = true;
                continue;
            }
            Vectors.add(shift, -along / (1 - leverage), eigen.vectors()[k]);
            if (leverage > NEGLIGIBLE) {
                statistic += along * along / (leverage * (1 - leverage));
                rank++;
            }
        }
        return new LevelDeletion(
                level, shift, rank == 0 ? 1 : Tests.tail(statistic, rank, Double.POSITIVE_INFINITY), isIndispensable);
    }

    /** The most that any combination of the fixed effects moves, in its standard errors. */
    double size() {
        return Math.sqrt(Vectors.dot(shift, shift));
    }

    double cooksDistance() {
        return Vectors.dot(shift, shift) / shift.length;
    }
}
