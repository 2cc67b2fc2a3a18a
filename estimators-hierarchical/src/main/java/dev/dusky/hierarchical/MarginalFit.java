package dev.dusky.hierarchical;

import dev.dusky.InputException;
import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.Vectors;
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
            Workers workers) {}

    MarginalFit(MarginalProblem problem, LoadingModel model, double[] start, Workers workers) {
        this.problem = problem;
        this.model = model;
        this.workers = workers;
        index = new EffectIndex(problem.design, model.components());
        covariance = new LowRankCovariance(index, workers);
        coefficients = start;
        parameters = model.parameters().stream().mapToDouble(Parameter::start).toArray();
    }

    Estimates run(FitBuilder fit, boolean restricted) {
        Optional<String> failure = Optional.of("the estimates were still changing after " + MOST_ROUNDS + " rounds");
        for (int halving = 0;
                halving < 30
                        && !problem.moments(model, problem.units(coefficients, 0), parameters)
                                .isValid();
                halving++) {
            Vectors.scale(parameters, 0.5);
        }
        for (int round = 1; round <= MOST_ROUNDS; round++) {
            double moved = score();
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
            fit.iterations(round).parameter("workingDeviance", optimum.at().deviance());
            if (optimum.failure().isPresent() || (moved < 1e-10 && optimum.steps() == 0)) {
                failure = optimum.failure()
                        .map(cause -> isNearEdge()
                                ? "the effects take up a row's whole variance, beyond which this model is no covariance"
                                : cause);
                break;
            }
        }
        failure.ifPresent(fit::notConverged);
        return new Estimates(problem, model, index, coefficients, coefficientCovariance, parameters, workers);
    }

    /** Takes one scoring step, shortened if the covariance would not be valid, and returns its size squared. */
    private double score() {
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
        for (double share = 1; share > 1e-9; share /= 2) {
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
                "The model cannot be fitted: a fitted mean reaches the edge of its range, where it has "
                        + "no variance, as when a predictor separates the outcomes.");
    }
}
