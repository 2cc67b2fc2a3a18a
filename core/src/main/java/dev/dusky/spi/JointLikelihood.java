package dev.dusky.spi;

/** A likelihood that couples its rows, as a partial likelihood does. It has no parameters of its own. */
public non-sealed interface JointLikelihood extends Likelihood {
    /** Expands the log-likelihood about a predictor. */
    Expansion expand(double[] predictor);

    /** The log-likelihood near one predictor. B is minus its matrix of second derivatives; it is never formed. */
    interface Expansion {
        double logLikelihood();

        /** The first derivatives in the predictor. */
        double[] score();

        /** B times a vector. */
        double[] curvatureTimes(double[] vector);

        /** The symmetric matrix Z'BZ. */
        double[][] projectCurvature(SparseRows z);

        /** The derivatives in the predictor of trace(C Z'BZ), for a fixed symmetric C. */
        double[] traceGradient(SparseRows z, double[][] c);
    }

    /** A matrix with the same number of stored entries in every row. */
    interface SparseRows {
        int columnCount();

        int entriesPerRow();

        int column(int row, int entry);

        double value(int row, int entry);
    }
}
