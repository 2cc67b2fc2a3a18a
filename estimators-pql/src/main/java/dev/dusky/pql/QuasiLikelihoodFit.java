package dev.dusky.pql;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.laplace.NormalFit;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.ModeFinder;
import dev.dusky.numerics.mode.RowSurface;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.normal.LinearMixedModel;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.search.Maxima;
import dev.dusky.numerics.search.MaximumSearch;
import dev.dusky.spi.MeanVarianceDensity;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Alternates the joint mode of the effects with the variances of the working model there, until neither moves. */
final class QuasiLikelihoodFit {

    /** The Newton decrement from which one more step reaches the mode to rounding error. */
    private static final double MODE_TOLERANCE = 1e-9;

    private final Workspace workspace;
    private final VarianceStep step;
    private final boolean freeScale;
    private final Effects plain;
    private final CovarianceParameters covariances;
    private final boolean hasShapes;

    /** One round's working model and estimates, and Pearson's statistic at its mode. */
    record Round(LinearMixedModel model, Optimum<LinearMixedModel.State> optimum, double pearson, boolean modeFound) {
        Effects effects() {
            return model.model().effects(optimum.at().solution());
        }
    }

    /** The last round of an iteration, and why it is no fixed point if it is not. */
    record End(Round round, int rounds, Optional<String> failure) {}

    QuasiLikelihoodFit(Workspace workspace, VarianceStep step, boolean freeScale) {
        this.workspace = workspace;
        this.step = step;
        this.freeScale = freeScale;
        hasShapes = ShapeLikelihood.indices(workspace).length > 0;
        plain = workspace.start(workspace.startingParameters(true));
        useExpectedCurvature();
        covariances = freeScale
                ? NormalFit.relativeCovariances(workspace)
                : new CovarianceParameters(
                        workspace.random, workspace.design.likelihood().predictorScale());
    }

    static boolean hasVarianceFunction(Workspace workspace) {
        return moments(workspace).isPresent();
    }

    private static Optional<MeanVarianceDensity> moments(Workspace workspace) {
        return workspace
                .surface
                .rows()
                .map(RowSurface::density)
                .filter(MeanVarianceDensity.class::isInstance)
                .map(MeanVarianceDensity.class::cast);
    }

    Fit run(String method) {
        VarianceStep first = new LikelihoodStep(step.isRestricted(), false);
        QuasiLikelihoodLandscape landscape = new QuasiLikelihoodLandscape(workspace, this, step.isRestricted());
        Maxima<End> maxima = MaximumSearch.from(
                landscape, landscape.summit(require(from(covariances.start(), first, first.mostRounds()))));
        End end = maxima.best().result();
        if (step.descends()) {
            Round top = end.round;
            end = require(iterate(top.effects(), top.optimum.at().point(), step, step.mostRounds()));
        }
        FitBuilder fit = report(method, end);
        maxima.warning(landscape::sketch).ifPresent(fit::warning);
        return fit.build();
    }

    /** Iterates from some covariance parameters; null if there is no working model there. */
    @Nullable
    End from(double[] theta, VarianceStep by, int mostRounds) {
        return iterate(plain, theta, by, mostRounds);
    }

    /**
     * The Laplace approximation at a round's estimates, with the working model's determinants. A quasi-likelihood has
     * no density, so it takes the working model's normal likelihood, on the scale of the response.
     */
    double merit(Round round) {
        LinearMixedModel.State state = round.optimum.at();
        Effects effects = round.effects();
        TermMatrices factors = covariances.factors(state.point());
        if (freeScale && effects.parameters().length == 0) {
            workspace.expand(effects, factors);
            MeanVarianceDensity moments = moments(workspace).orElseThrow();
            return state.value()
                    - IntStream.range(0, workspace.design.rowCount())
                                    .mapToDouble(row -> moments.variance(row, moments.mean(workspace.predictor(row))))
                                    .filter(Double::isFinite)
                                    .map(Math::log)
                                    .sum()
                            / 2;
        }
        double deviation = Math.sqrt(state.scale());
        factors.scale(deviation);
        Effects scaled = effects.withSpherical(
                Vectors.sum(new double[effects.spherical().length], 1 / deviation, effects.spherical()));
        return workspace.expand(
                        freeScale ? scaled.withParameters(new double[] {Math.log(state.scale())}) : scaled, factors)
                + round.model.determinantPart(state)
                + (step.isRestricted() ? workspace.fixed.size() * Math.log(deviation) : 0);
    }

    private End require(@Nullable End end) {
        if (end == null) {
            throw new InputException(
                    Code.NOT_ESTIMABLE, "The model cannot be fitted: " + workspace.modeFailure() + ".");
        }
        return end;
    }

    private @Nullable End iterate(Effects start, double[] theta, VarianceStep by, int mostRounds) {
        Round round = round(start, theta, by);
        if (round == null) {
            return null;
        }
        int modeFailures = 0;
        for (int count = 1; count < mostRounds; count++) {
            Effects effects = round.effects();
            Optional<double[]> reshaped = hasShapes
                    ? ShapeLikelihood.improve(
                            workspace,
                            round.model().predictorVariances(round.optimum().at()),
                            effects.parameters())
                    : Optional.empty();
            Round next = round(
                    reshaped.map(effects::withParameters).orElse(effects),
                    round.optimum().at().point(),
                    by);
            modeFailures += next == null || next.modeFound() ? 0 : 1;
            if (next == null || modeFailures > 3) {
                return new End(round, count, Optional.of(workspace.modeFailure()));
            }
            round = next;
            if (round.modeFound() && round.optimum().steps() == 0 && reshaped.isEmpty()) {
                return new End(round, count + 1, round.optimum().failure());
            }
        }
        return new End(
                round, mostRounds, Optional.of("the variances were still changing after " + mostRounds + " rounds"));
    }

    private @Nullable Round round(Effects start, double[] theta, VarianceStep by) {
        TermMatrices factors = covariances.factors(theta);
        ModeFinder.JointMode mode = ModeFinder.joint(
                workspace, factors, MODE_TOLERANCE, start, plain.withParameters(start.parameters()), plain);
        useExpectedCurvature();
        double pearson = workspace.surface.pearson();
        LinearMixedModel model = new LinearMixedModel(
                new WorkingModel(workspace, mode.effects(), factors, workspace.surface.projectCurvature()),
                covariances,
                step.isRestricted(),
                freeScale);
        LinearMixedModel.State state = model.evaluate(theta, true);
        return state == null ? null : new Round(model, by.estimate(model, state), pearson, mode.found());
    }

    private FitBuilder report(String method, End end) {
        Round round = end.round;
        FitBuilder fit =
                Fit.builder(method, workspace.design, workspace.settings).iterations(end.rounds);
        end.failure.ifPresent(fit::notConverged);
        step.report(fit, round.model(), round.optimum());
        double residualCount = round.model().degreesOfFreedom()
                - IntStream.range(0, workspace.random.terms().size())
                        .mapToDouble(t ->
                                round.model().effectiveCount(round.optimum().at(), t))
                        .sum();
        if (!freeScale && hasVarianceFunction(workspace) && residualCount > 0) {
            fit.parameter("residualDispersion", round.pearson() / residualCount);
        }
        return fit;
    }

    /** Schall's weights are those of Fisher scoring. */
    private void useExpectedCurvature() {
        workspace.surface.useExpectedCurvature();
    }
}
