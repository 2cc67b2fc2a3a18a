package dev.dusky.numerics.residual;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.residual.ResidualDesign;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.Settings;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;

/** Fits a linear normal model whose residuals have a structure, a dispersion formula or no variance at all. */
public final class StructuredFit {
    /**
     * A model with no residual is the limit of one whose residual variance vanishes. These shares of the whole variance
     * are tried until the residual uses next to none of the degrees of freedom.
     */
    private static final double[] VANISHING = {1e-8, 1e-10, 1e-12};

    private StructuredFit() {}

    /** Whether a method that fits this way honours a feature. */
    public static boolean supports(Feature feature) {
        return feature.equals(ResidualDesign.STRUCTURE)
                || feature.equals(ResidualDesign.NO_RESIDUAL)
                || feature.equals(PredictorsLikelihood.FIXED_TERMS)
                || feature.equals(KernelCovariance.FEATURE);
    }

    /** Whether a design has residuals that only this way can fit. */
    public static boolean isNeeded(Design design) {
        Set<Feature> features = design.features();
        return features.contains(ResidualDesign.STRUCTURE) || features.contains(ResidualDesign.NO_RESIDUAL);
    }

    public static Fit fit(String method, Design design, Settings settings, boolean restricted) {
        FreedomMethod freedom = FreedomMethod.of(design, settings, restricted);
        Workspace workspace = new Workspace(design, settings);
        LeastSquares ordinary = LeastSquares.of(workspace);
        CovarianceParameters covariances =
                new CovarianceParameters(workspace.random, Math.sqrt(ordinary.variance(false)));
        boolean noResidual = design.features().contains(ResidualDesign.NO_RESIDUAL);
        double variance = ordinary.variance(true);
        DoubleFunction<StructuredModel> withShare =
                share -> new StructuredModel(workspace, covariances, ordinary.sample(share * variance), restricted);

        StructuredModel model = withShare.apply(noResidual ? VANISHING[0] : 1);
        if (noResidual) {
            requireFullRank(model);
        }
        StructuredSearch.Result found = new StructuredSearch(model, ordinary).run();
        Optimum<StructuredModel.State> optimum = found.best();
        for (int next = 1;
                noResidual
                        && next < VANISHING.length
                        && optimum.at().residualFreedom() > Math.min(0.01, 1e-5 * design.rowCount());
                next++) {
            StructuredModel nearer = withShare.apply(VANISHING[next]);
            StructuredModel.State start = nearer.evaluate(optimum.at().point(), true);
            if (start != null) {
                model = nearer;
                optimum = new StructuredSearch(model, ordinary).finish(start);
            }
        }
        StructuredModel.State state = optimum.at();
        FitBuilder fit = optimum.addSteps(Fit.builder(method, design, settings));
        // What a vanishing residual still adds is proportional to its variance.
        double value = state.value() - (noResidual ? state.inLogVariance() : 0);
        if (restricted) {
            fit.restrictedLogLikelihood(value);
        } else {
            fit.logLikelihood(value);
        }
        Optional<String> failure = failure(model, optimum, noResidual);
        failure.ifPresent(fit::notConverged);
        new StructuredResults(model, ordinary, optimum, fit)
                .add(failure.isEmpty() ? freedom : FreedomMethod.NONE, Math.sqrt(variance));
        found.rival().ifPresent(fit::warning);
        return fit.build();
    }

    private static void requireFullRank(StructuredModel model) {
        StructuredModel.State start = model.evaluate(model.covariances.start(), false);
        if (start == null || start.residualFreedom() > 0.5) {
            throw new InputException(
                            Code.NOT_ESTIMABLE,
                            "With a dispersion of ~ 0 the random effects must be able to give every response, but "
                                    + Names.groups(model.workspace.design.randomTerms())
                                    + " cannot: there are too few effects for the rows, or their covariance is"
                                    + " singular. Keep the residual.")
                    .withSettings("dispersion");
        }
    }

    private static Optional<String> failure(
            StructuredModel model, Optimum<StructuredModel.State> optimum, boolean noResidual) {
        StructuredModel.State state = optimum.at();
        boolean singular = noResidual
                ? state.residualFreedom() > 0.1
                : state.leastInnovation() < 1e-9
                        && (model.linked == null || optimum.failure().isPresent());
        return singular
                ? Optional.of("the covariance of the responses becomes singular, and the likelihood rises without"
                        + " end. There may be too few groups for this structure, or one occasion may repeat another")
                : optimum.failure();
    }
}
