package dev.dusky.numerics.residual;

import java.util.function.UnaryOperator;

/** The covariance C of one group's residuals at some parameters, factored. Methods may overwrite their vector. */
sealed interface GroupCovariance permits DenseCovariance, ChainCovariance, GroupCovariance.Identity {
    double logDeterminant();

    double variance(int row);

    /** The inverse of C times a vector. */
    double[] solve(double[] vector);

    double[] times(double[] vector);

    /** The inverse of the lower triangular root of C times a vector. */
    double[] normalise(double[] vector);

    /** That root times a vector. */
    double[] correlate(double[] vector);

    /** An entry of the inverse of C, for a row and itself or an earlier one that it is linked with. */
    double precision(int later, int earlier);

    /** The product with the derivative of C along a direction in the parameters. */
    UnaryOperator<double[]> derivative(double[] direction);

    /** The least share of a row's variance that the earlier rows leave unexplained. */
    double leastInnovation();

    Moments moments();

    /** Collects the second moments S of groups' residuals. */
    interface Moments {
        /** Adds e e', given the inverse of C times e too. */
        void add(double[] residuals, double[] scores);

        /** Adds to one entry, and to its mirror image. */
        void add(int later, int earlier, double moment);

        /** The derivatives of -(count log det C + trace(inverse(C) S)) / 2. */
        double[] gradient(double count);
    }

    /** Independent residuals of variance 1, with no parameter. */
    record Identity() implements GroupCovariance, Moments {
        @Override
        public double logDeterminant() {
            return 0;
        }

        @Override
        public double variance(int row) {
            return 1;
        }

        @Override
        public double[] solve(double[] vector) {
            return vector;
        }

        @Override
        public double[] times(double[] vector) {
            return vector;
        }

        @Override
        public double[] normalise(double[] vector) {
            return vector;
        }

        @Override
        public double[] correlate(double[] vector) {
            return vector;
        }

        @Override
        public double precision(int later, int earlier) {
            return 1;
        }

        @Override
        public UnaryOperator<double[]> derivative(double[] direction) {
            return vector -> new double[vector.length];
        }

        @Override
        public double leastInnovation() {
            return 1;
        }

        @Override
        public Moments moments() {
            return this;
        }

        @Override
        public void add(double[] residuals, double[] scores) {
            // No parameter needs them.
        }

        @Override
        public void add(int later, int earlier, double moment) {
            // Nor this.
        }

        @Override
        public double[] gradient(double count) {
            return new double[0];
        }
    }
}
