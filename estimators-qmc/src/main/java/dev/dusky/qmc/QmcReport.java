package dev.dusky.qmc;

import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.MethodNumber;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.results.EffectsNumbers;
import dev.dusky.numerics.results.MonteCarloErrors;
import dev.dusky.numerics.results.Results;
import dev.dusky.numerics.results.Summaries;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Puts a result into a fit, with the Monte Carlo error of each number. */
record QmcReport(SimulatedLikelihood.Integration setup, QmcFit.Result result) {
    /** In posterior standard deviations. The differences that give the Hessian lose their accuracy past it. */
    private static final double FARTHEST = 3e4;

    FitBuilder build(String method, double[][] workingCovariance, int vanishing) {
        Workspace workspace = setup.workspace();
        ParameterLayout layout = setup.layout();
        Effects effects = layout.effects(result.estimates(), new double[0]);
        FitBuilder fit = Fit.builder(method, workspace.design, workspace.settings)
                .iterations(result.steps())
                .logLikelihood(result.value() + workspace.penalty.value(effects.coefficients()));
        double[] means = new double[workspace.random.columnCount()];
        double[][] products = new double[means.length][];
        for (int b = 0; b < setup.blocks().size(); b++) {
            int[] places = setup.blocks().get(b).effects;
            for (int j = 0; j < places.length; j++) {
                means[places[j]] = result.evaluated().blocks().get(b).means()[j];
                products[places[j]] = result.evaluated().blocks().get(b).products()[j];
            }
        }
        layout.report(
                fit,
                result.estimates(),
                result.covariance(),
                workingCovariance,
                new Results.Posterior(means, (t, level) -> {
                    TermBlock term = workspace.random.terms().get(t);
                    int first = term.offset + level * term.width;
                    double[] mean = Arrays.copyOfRange(means, first, first + term.width);
                    return IntStream.range(0, term.width)
                            .mapToObj(i -> Vectors.sum(products[first + i], -mean[i], mean))
                            .toArray(double[][]::new);
                }),
                vanishing);
        if (setup.hasTailsOfLevels()
                && IntStream.range(0, setup.blocks().size()).anyMatch(this::isTooFar)) {
            fit.notConverged("a level lies over 30,000 of its standard deviations from the others, too far for an "
                    + "accurate fit; see whether its responses are a code for a missing value");
        }
        Summaries summaries = new Summaries(workspace, layout.covariances);
        EffectsNumbers numbers = new EffectsNumbers(workspace.design);
        numbers.report(fit, result.estimates());
        return MethodNumber.LOG_LIKELIHOOD_ERROR
                .set(fit.parameter("points", result.points()), result.valueError())
                .table(
                        MonteCarloErrors.NAME,
                        MonteCarloErrors.table(
                                workspace.design,
                                point -> numbers.values(
                                        summaries.at(layout.effects(point, new double[0]), layout.theta(point)), point),
                                result.estimates(),
                                result.covariance(),
                                result.errors()));
    }

    private boolean isTooFar(int block) {
        BlockIntegral integral = result.evaluated().blocks().get(block);
        int[] starts = setup.blocks().get(block).levelStarts;
        return IntStream.range(0, starts.length).anyMatch(j -> {
            double square = integral.means()[j] * integral.means()[j];
            return square > FARTHEST * FARTHEST * (integral.products()[j][j - starts[j]] - square);
        });
    }
}
