package dev.dusky.mcml;

import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.MethodNumber;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.results.MonteCarloErrors;
import dev.dusky.numerics.results.ResidualBoundary;
import dev.dusky.numerics.results.Results;
import dev.dusky.numerics.results.Summaries;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/** Puts the end of an ascent into a fit. */
record MonteCarloReport(SampledModel model, LaplaceLikelihood.State near, Ascent.End end) {
    /** A likelihood-ratio statistic is then uncertain by about 1.4. */
    private static final double ROUGH_LIKELIHOOD = 0.5;

    FitBuilder build(String method, Evidence evidence) {
        Workspace workspace = model.workspace;
        ParameterLayout layout = model.layout;
        double[] estimates = end.estimates();
        FitBuilder fit = Fit.builder(method, workspace.design, workspace.settings)
                .iterations(end.steps())
                .logLikelihood(evidence.value()
                        + end.gain()
                        + workspace.penalty.value(
                                layout.effects(estimates, new double[0]).coefficients()));
        Curvatures.Covariance covariance = layout.invert(end.information(), estimates, end.held());
        layout.report(
                fit,
                estimates,
                covariance,
                Objects.requireNonNull(near.expansion())
                        .solution()
                        .fixedCholesky()
                        .inverse(),
                posterior(),
                near.vanishing());
        model.numbers.report(fit, estimates);
        (layout.isExactFit(estimates) ? Optional.of(ResidualBoundary.UNBOUNDED) : end.failure())
                .ifPresent(fit::notConverged);
        if (evidence.error() > ROUGH_LIKELIHOOD) {
            fit.warning(new Warning(
                    "monte-carlo-error",
                    String.format(
                            Locale.ROOT,
                            "The log-likelihood's Monte Carlo error is %.2g, which is too much for a close test"
                                    + " or comparison of AIC. The estimates' errors are at most %.2g standard errors.",
                            evidence.error(),
                            end.last().error())));
        }
        Summaries summaries = new Summaries(workspace, layout.covariances);
        return MethodNumber.LOG_LIKELIHOOD_ERROR
                .set(fit.parameter("draws", end.sample().count()), Math.hypot(evidence.error(), end.gainError()))
                .table(
                        MonteCarloErrors.NAME,
                        MonteCarloErrors.table(
                                workspace.design,
                                point -> model.numbers.values(
                                        summaries.at(layout.effects(point, new double[0]), layout.theta(point)), point),
                                estimates,
                                covariance,
                                end.last().errors()));
    }

    /** The whitened effects' means, and each level's covariance, among the draws as they are at the estimates. */
    private Results.Posterior posterior() {
        Frame frame = Objects.requireNonNullElse(end.frame().movedTo(end.estimates()), end.frame());
        Sample sample = end.sample();
        int count = sample.count();
        double[] means = new double[model.effectCount()];
        // The gradient of the log-density in z has mean zero, and adding it takes out most of the noise.
        double[] correction = sample.meanGradient().clone();
        for (int i = 0; i < count; i++) {
            Draw draw = sample.spaced(i, count);
            Vectors.add(means, 1.0 / count, frame.place(draw).whitened());
            Vectors.add(correction, -1.0 / count, draw.standard());
        }
        List<TermBlock> terms = model.workspace.random.terms();
        List<double[][][]> covariances = terms.stream()
                .map(term -> new double[term.levelCount][term.width][term.width])
                .toList();
        for (int i = 0; i < count; i++) {
            double[] deviations =
                    Vectors.sum(frame.place(sample.spaced(i, count)).whitened(), -1, means);
            for (int t = 0; t < terms.size(); t++) {
                TermBlock term = terms.get(t);
                for (int at = 0; at < term.levelCount * term.width; at++) {
                    for (int c = 0; c < term.width; c++) {
                        covariances.get(t)[at / term.width][at % term.width][c] += deviations[term.offset + at]
                                * deviations[term.offset + at - at % term.width + c]
                                / (count - 1);
                    }
                }
            }
        }
        Vectors.add(means, 1, model.workspace.random.factorTimes(frame.factors, frame.root.times(correction)));
        return new Results.Posterior(means, (t, level) -> covariances.get(t)[level]);
    }
}
