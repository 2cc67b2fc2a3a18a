package dev.dusky.mcml;

import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.MethodNumber;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Matrices;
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
import java.util.function.UnaryOperator;

/** Puts the end of an ascent into a fit. */
record MonteCarloReport(Workspace workspace, ParameterLayout layout, Ascent.End end) {
    /** A likelihood-ratio statistic is then uncertain by about 1.4. */
    private static final double ROUGH_LIKELIHOOD = 0.5;

    FitBuilder build(String method, Evidence evidence) {
        Ascent.Step last = end.last();
        double[] estimates = last.estimates();
        FitBuilder fit = Fit.builder(method, workspace.design, workspace.settings)
                .iterations(end.steps())
                .logLikelihood(evidence.value()
                        + last.gain()
                        + workspace.penalty.value(
                                layout.effects(estimates, new double[0]).coefficients()));
        Curvatures.Covariance covariance = layout.invert(end.information(), estimates, end.held());
        layout.report(
                fit,
                estimates,
                covariance,
                Objects.requireNonNull(end.near().expansion())
                        .solution()
                        .fixedCholesky()
                        .inverse(),
                posterior(),
                end.near().vanishing());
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
                            last.error())));
        }
        double[][] moves =
                last.moves().length == 0 ? new double[estimates.length][0] : Matrices.transpose(last.moves());
        Summaries summaries = new Summaries(workspace, layout.covariances);
        return MethodNumber.LOG_LIKELIHOOD_ERROR
                .set(fit.parameter("draws", last.draws().count()), evidence.error())
                .table(
                        MonteCarloErrors.NAME,
                        MonteCarloErrors.table(
                                workspace.design,
                                point -> summaries.at(layout.effects(point, new double[0]), layout.theta(point)),
                                estimates,
                                covariance,
                                Matrices.outer(moves, moves)));
    }

    /** The whitened effects' means, and each level's covariance among the draws. */
    private Results.Posterior posterior() {
        Frame frame = end.last().frame();
        Chain.Draws draws = end.last().draws();
        UnaryOperator<double[]> whitened = standard -> workspace.random.factorTimes(
                frame.factors(), frame.effects(standard).spherical());
        double[] means = whitened.apply(draws.mean());
        List<TermBlock> terms = workspace.random.terms();
        List<double[][][]> covariances = terms.stream()
                .map(term -> new double[term.levelCount][term.width][term.width])
                .toList();
        for (int draw = 0; draw < draws.count(); draw++) {
            double[] deviations = Vectors.sum(whitened.apply(draws.get(draw)), -1, means);
            for (int t = 0; t < terms.size(); t++) {
                TermBlock term = terms.get(t);
                for (int at = 0; at < term.levelCount * term.width; at++) {
                    for (int c = 0; c < term.width; c++) {
                        covariances.get(t)[at / term.width][at % term.width][c] += deviations[term.offset + at]
                                * deviations[term.offset + at - at % term.width + c]
                                / draws.count();
                    }
                }
            }
        }
        return new Results.Posterior(means, (t, level) -> covariances.get(t)[level]);
    }
}
