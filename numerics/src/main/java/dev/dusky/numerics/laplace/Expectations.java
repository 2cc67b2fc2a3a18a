package dev.dusky.numerics.laplace;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.EffectsSystem;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.mode.ModeFinder;
import dev.dusky.numerics.mode.Surface;
import dev.dusky.numerics.mode.TrueCurvature;
import dev.dusky.numerics.mode.Workspace;

/**
 * The expectations over the posterior of u that a likelihood and its gradient need. The Laplace approximation takes
 * them at the mode, and a {@link Refinement} by integrating. H must be factored at the mode.
 */
sealed interface Expectations {
    /** The logarithm of the integral less that of the Laplace approximation. */
    double gain();

    /** The expected u. */
    double[] spherical();

    /** The expected score of each row. */
    double[] rowScore();

    /** What takes the place of the inverse of H in the derivative of its log-determinant. */
    EffectsSystem.Inverse inverse();

    /** The covariance of the random effects given the data, from {@link #inverse}. */
    double[] covariance(EffectsSystem.Inverse inverse);

    /** The inverse of H times the derivative in the mode, given the log-determinant's part in the predictor. */
    double[] adjoint(double[] slopes);

    /** Adds the expected derivative of the log-likelihood in each factor, given Z' times the score at the mode. */
    void addFactorGradients(TermMatrices gradients, double[] score);

    /** The derivatives in the model's own parameters, given Z L times the adjoint. */
    Surface.ParameterScore parameterScore(double[] shifts);

    /** Those of a normal posterior about the mode. */
    record AtMode(Workspace workspace, ModeFinder.Mode mode, TermMatrices factors) implements Expectations {
        @Override
        public double gain() {
            return 0;
        }

        @Override
        public double[] spherical() {
            return mode.effects().spherical();
        }

        @Override
        public double[] rowScore() {
            return workspace.surface.score();
        }

        @Override
        public EffectsSystem.Inverse inverse() {
            return workspace.system.inverse();
        }

        @Override
        public double[] covariance(EffectsSystem.Inverse inverse) {
            return inverse.covariance();
        }

        /** The penalised log-likelihood is flat at the mode, but for the remainder. */
        @Override
        public double[] adjoint(double[] slopes) {
            RandomDesign random = workspace.random;
            double[] side = random.factorTransposeTimes(factors, random.transposeTimes(slopes));
            return Vectors.sum(
                    TrueCurvature.refine(workspace, factors, side, workspace.system.solve(side)), 1, mode.remainder());
        }

        @Override
        public void addFactorGradients(TermMatrices gradients, double[] score) {
            workspace.random.addOuter(gradients, 1, score, spherical());
        }

        @Override
        public Surface.ParameterScore parameterScore(double[] shifts) {
            return workspace.surface.parameterScore(shifts, 1);
        }
    }

    /** Those of a refined integral, whose nodes move with the mode. */
    record Refined(Workspace workspace, Refinement.Integral integral, TermMatrices factors) implements Expectations {
        @Override
        public double gain() {
            return integral.gain();
        }

        @Override
        public double[] spherical() {
            return integral.spherical();
        }

        @Override
        public double[] rowScore() {
            return integral.score();
        }

        @Override
        public EffectsSystem.Inverse inverse() {
            return workspace.system.inverse(integral.sensitivity());
        }

        @Override
        public double[] covariance(EffectsSystem.Inverse inverse) {
            return workspace.system.toEffects(integral.covariance());
        }

        @Override
        public double[] adjoint(double[] slopes) {
            RandomDesign random = workspace.random;
            double[] side = random.factorTransposeTimes(
                    factors, random.transposeTimes(Vectors.sum(slopes, 1, integral.score())));
            return workspace.system.solve(Vectors.sum(side, -1, integral.spherical()));
        }

        @Override
        public void addFactorGradients(TermMatrices gradients, double[] score) {
            for (int t = 0; t < gradients.termCount(); t++) {
                gradients.add(t, 1, integral.factorGradients().get(t));
            }
        }

        @Override
        public Surface.ParameterScore parameterScore(double[] shifts) {
            Surface.ParameterScore through = workspace.surface.parameterScore(shifts, 0);
            return new Surface.ParameterScore(
                    Vectors.sum(through.gradient(), 1, integral.parameterGradient()), through.information());
        }
    }
}
