package dev.dusky.numerics.structured;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.Optional;

/** Fits a linear normal model whose residuals have a structure, a dispersion formula or no variance at all. */
public final class StructuredFit {
    /**
     * A model with no residual is the limit of one whose residual variance vanishes. It starts as the first of these
     * shares of the whole variance. The others,
     * of each row's own variance, are tried until the residual uses next to none of the degrees of freedom.
     */
    private static final double[] VANISHING = {1e-8, 1e-8, 1e-9, 1e-10, 1e-11};

    private StructuredFit() {}

    /** Whether a method that fits this way honours a feature. */
    public static boolean supports(Feature feature) {
        return feature.equals(ResidualDesign.STRUCTURE)
                || feature.equals(ResidualDesign.NO_RESIDUAL)
                || feature.equals(PredictorsLikelihood.FIXED_TERMS)
                || feature.equals(KernelCovariance.FEATURE);
    }

    public static Fit fit(String method, Design design, Settings settings, boolean restricted) {
        FreedomMethod freedom = FreedomMethod.of(design, settings, restricted);
        Workspace workspace = new Workspace(design, settings);
        LeastSquares ordinary = LeastSquares.of(workspace);
        CovarianceParameters covariances =
                new CovarianceParameters(workspace.random, Math.sqrt(ordinary.variance(false)));
        boolean noResidual = design.features().contains(ResidualDesign.NO_RESIDUAL);
        double variance = ordinary.variance(true);
        StructuredModel model = new StructuredModel(
                workspace, covariances, ordinary.sample(variance * (noResidual ? VANISHING[0] : 1)), restricted);
        if (noResidual) {
            requireFullRank(model);
        }
        StructuredSearch.Result found = new StructuredSearch(model, ordinary).run();
        for (int next = 1;
                noResidual
                        && next < VANISHING.length
                        && found.best().optimum().at().residualFreedom() > Math.min(0.01, 1e-5 * design.rowCount());
                next++) {
            Sample sample = model.sample;
            model = new StructuredModel(
                    workspace,
                    covariances,
                    new Sample(
                            sample.fixed(),
                            sample.response(),
                            sample.residual()
                                    .withOffset(vanishing(
                                            model, found.best().optimum().at(), VANISHING[next]))),
                    restricted);
            found = new StructuredSearch(model, ordinary).run();
        }
        Optimum<StructuredModel.State> optimum = found.best().optimum();
        StructuredModel.State state = optimum.at();
        FitBuilder fit = optimum.addSteps(Fit.builder(method, design, settings));
        // What a vanishing residual still adds is proportional to its variance.
        double value = state.value() - (noResidual ? state.inLogVariance() : 0);
        if (restricted) {
            fit.restrictedLogLikelihood(value);
        } else {
            fit.logLikelihood(value);
        }
        Optional<String> failure = model.isDegenerate(optimum)
                ? Optional.of("the covariance of the responses becomes singular, and the likelihood rises without"
                        + " end. There may be too few groups for this structure, or one occasion may repeat another")
                : optimum.failure();
        failure.ifPresent(fit::notConverged);
        new StructuredResults(model, ordinary, found.best(), fit)
                .add(failure.isEmpty() ? freedom : FreedomMethod.NONE, Math.sqrt(variance));
        found.rival().ifPresent(fit::warning);
        return fit.build();
    }

    private static void requireFullRank(StructuredModel model) {
        // A smooth kernel is numerically singular at all but its shortest ranges.
        if (StructuredSearch.withKernelStarts(model, model.covariances.start()).stream()
                .map(point -> model.evaluate(point, false))
                .allMatch(start -> start == null || start.residualFreedom() > 0.5)) {
            throw new InputException(
                            Code.NOT_ESTIMABLE,
                            "With a dispersion of ~ 0 the random effects must be able to give every response, but "
                                    + Names.groups(model.workspace.design.randomTerms())
                                    + " cannot: there are too few effects for the rows, or their covariance is"
                                    + " singular. Keep the residual.")
                    .withSettings("dispersion");
        }
    }

    /** The logarithm of a share of each row's variance. */
    private static double[] vanishing(StructuredModel model, StructuredModel.State at, double share) {
        TermMatrices factors = model.covariances.factors(
                Arrays.copyOf(at.point(), model.covariances.parameters().size()));
        double[] variances =
                Arrays.stream(model.uncondensed.offset()).map(Math::exp).toArray();
        for (int t = 0; t < factors.termCount(); t++) {
            TermBlock term = model.workspace.random.terms().get(t);
            for (int row = 0; row < variances.length; row++) {
                for (int effect = 0; effect < term.width; effect++) {
                    variances[row] += Math.pow(term.loading(row, factors.get(t), effect), 2);
                }
            }
        }
        return Arrays.stream(variances)
                .map(variance -> Math.log(share * variance))
                .toArray();
    }
}
