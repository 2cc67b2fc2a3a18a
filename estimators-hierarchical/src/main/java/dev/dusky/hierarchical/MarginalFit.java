package dev.dusky.hierarchical;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.Optional;

/** Alternates the estimating equation (4.1) for the fixed effects with the working likelihood, until neither moves. */
final class MarginalFit {
    private static final int MOST_ROUNDS = 300;

    /** An iteration that is going to settle has nearly always done so by this round. */
    private static final int FULL_ROUNDS = 40;

    private final MarginalProblem problem;
    private final LoadingModel model;
    private final EffectIndex index;
    private final LowRankCovariance covariance;
    private final Workers workers;
    private double[] coefficients;
    private double[] parameters;
    private double[][] coefficientCovariance = {};

    /** The estimates, with the inverse of the Godambe information for the coefficients of the basis. */
    record Estimates(
            MarginalProblem problem,
            LoadingModel model,
            EffectIndex index,
            double[] coefficients,
            double[][] coefficientCovariance,
            double[] parameters,
            Workers workers,
            Outcome outcome) {}

    /** How the iteration ended, with the last working deviance. */
    record Outcome(int rounds, double deviance, Optional<String> failure) {}

    MarginalFit(MarginalProblem problem, LoadingModel model, double[] start, Workers workers) {
        this.problem = problem;
        this.model = model;
        this.workers = workers;
        index = new EffectIndex(problem.design, model.components());
        covariance = new LowRankCovariance(index, workers);
        coefficients = start;
        parameters = model.parameters().stream().mapToDouble(Parameter::start).toArray();
    }

    Estimates run(boolean restricted) {
        Optional<String> failure = Optional.of("the estimates were still changing after " + MOST_ROUNDS + " rounds");
        for (int halving = 0;
                halving < 30
                        && !problem.moments(model, problem.units(coefficients, 0), parameters)
                                .isValid();
                halving++) {
            Vectors.scale(parameters, 0.5);
        }
        int rounds = 0;
        double deviance = Double.NaN;
        while (rounds < MOST_ROUNDS) {
            rounds++;
            // The two steps can overshoot each other for ever, which half steps end.
            double moved = score(rounds > FULL_ROUNDS ? 0.5 : 1);
            WorkingLikelihood likelihood = new WorkingLikelihood(
                    problem,
                    model,
                    covariance,
                    problem.units(coefficients, 0),
                    restricted ? problem.meanDerivatives(model, coefficients, parameters) : new double[0][]);
            WorkingLikelihood.State start = likelihood.evaluate(parameters);
            if (start == null) {
                throw invalid();
            }
            Optimum<WorkingLikelihood.State> optimum = NewtonMaximiser.maximise(likelihood, start, 1e-10, false);
            parameters = optimum.at().point();
            deviance = optimum.at().deviance();
            if (optimum.failure().isPresent() || (moved < 1e-10 && optimum.steps() == 0)) {
                failure = optimum.failure()
                        .map(cause -> isNearEdge()
                                ? "the effects take up a row's whole variance, beyond which this model is no covariance"
                                : cause);
                break;
            }
        }
        return new Estimates(
                problem,
                model,
                index,
                coefficients,
                coefficientCovariance,
                parameters,
                workers,
                new Outcome(rounds, deviance, failure));
    }

    /** Takes one scoring step, shortened if the covariance would not be valid, and returns its size squared. */
    private double score(double longest) {
        MarginalProblem.Moments moments = problem.moments(model, problem.units(coefficients, 0), parameters);
        if (!covariance.factor(moments, 0)) {
            throw invalid();
        }
        double[][] columns = problem.meanDerivatives(model, coefficients, parameters);
        double[][] weighted = Arrays.stream(columns)
                .map(column -> covariance.solve(column).scores())
                .toArray(double[][]::new);
        DenseCholesky godambe = DenseCholesky.of(Matrices.outer(weighted, columns));
        if (godambe == null) {
            throw invalid();
        }
        coefficientCovariance = godambe.inverse();
        double[] score = Matrices.multiply(weighted, Vectors.sum(problem.responses, -1, moments.means()));
        double[] step = godambe.solve(score.clone());
        for (double share = longest; share > 1e-9; share /= 2) {
            double[] trial = Vectors.sum(coefficients, share, step);
            if (problem.moments(model, problem.units(trial, 0), parameters).isValid()) {
                coefficients = trial;
                break;
            }
        }
        return Vectors.dot(score, step);
    }

    private boolean isNearEdge() {
        return !problem.moments(model, problem.units(coefficients, 0), Vectors.sum(parameters, 0.01, parameters))
                .isValid();
    }

    private static InputException invalid() {
        return new InputException(
                Code.NOT_ESTIMABLE,
                "The model cannot be fitted: a fitted mean reaches the edge of its range, where it has "
                        + "no variance, as when a predictor separates the outcomes.");
    }
}
