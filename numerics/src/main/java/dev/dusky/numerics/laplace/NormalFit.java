package dev.dusky.numerics.laplace;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.DegreesOfFreedom;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.SmallSample;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.RowSurface;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.normal.LinearMixedModel;
import dev.dusky.numerics.normal.LinearResults;
import dev.dusky.numerics.normal.Satterthwaite;
import dev.dusky.numerics.normal.SchallUpdate;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.results.ResidualBoundary;
import dev.dusky.numerics.search.Maxima;
import dev.dusky.numerics.search.MaximumSearch;
import dev.dusky.numerics.structured.FreedomMethod;
import dev.dusky.numerics.structured.KenwardRoger;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Fits a linear normal model, whose working model is the model itself, by maximum likelihood or REML. */
public final class NormalFit {
    private NormalFit() {}

    public static boolean applies(Design design) {
        return design.likelihood() instanceof IndependentLikelihood rows && rows.isLinearNormal();
    }

    public static Fit fit(String method, Design design, Settings settings, boolean restricted) {
        FreedomMethod freedomMethod = FreedomMethod.of(design, settings, restricted);
        LinearMixedModel likelihood = likelihood(design, settings, restricted);
        double logWeights = Arrays.stream(
                        likelihood.model().workspace.independentRows().weights())
                .map(Math::log)
                .sum();
        Maxima<Optimum<LinearMixedModel.State>> maxima = search(likelihood);
        Optimum<LinearMixedModel.State> optimum = maxima.best().result();
        LinearMixedModel.State state = optimum.at();
        FitBuilder fit = optimum.addSteps(Fit.builder(method, design, settings));
        if (restricted) {
            fit.restrictedLogLikelihood(likelihood.limitingValue(state) + logWeights / 2);
        } else {
            fit.logLikelihood(likelihood.limitingValue(state) + logWeights / 2);
        }
        (likelihood.isUnbounded(state) ? Optional.of(ResidualBoundary.UNBOUNDED) : optimum.failure())
                .ifPresent(fit::notConverged);
        boolean isRegular = optimum.failure().isEmpty() && !likelihood.isUnbounded(state);
        Optional<KenwardRoger> adjusted = isRegular && freedomMethod == FreedomMethod.KENWARD_ROGER
                ? Optional.of(kenwardRoger(likelihood, optimum))
                : Optional.empty();
        LinearResults.add(
                fit,
                likelihood,
                state,
                likelihood.averageInformation(state),
                optimum.held(),
                adjusted.map(KenwardRoger::covariance));
        maxima.warning(new LinearLandscape(likelihood)::sketch).ifPresent(fit::warning);
        // The workspace is made again if it is wanted, so that the fit does not keep it alive.
        double[] theta = state.point();
        boolean[] held = optimum.held();
        Lazy<SmallSample> freedom =
                new Lazy<>(() -> Satterthwaite.at(likelihood(design, settings, restricted), theta, held));
        if (adjusted.isPresent()) {
            fit.capability(DegreesOfFreedom.class, adjusted.get().smallSample()).note(KenwardRoger.NOTE);
        } else if (isRegular && freedomMethod != FreedomMethod.NONE) {
            fit.capability(DegreesOfFreedom.class, new SmallSample.Deferred(freedom));
        }
        return fit.capability(
                        LikelihoodSource.class,
                        new LikelihoodSource(
                                workspace -> new LaplaceLikelihood(workspace, null),
                                () -> unrestrictedMaxima(design, settings)))
                .build();
    }

    private static KenwardRoger kenwardRoger(LinearMixedModel likelihood, Optimum<LinearMixedModel.State> optimum) {
        LinearMixedModel.State state = optimum.at();
        int count = state.point().length;
        // With no residual the ratio to its variance was held; now that variance is.
        boolean[] held = new boolean[count + 1];
        IntStream.range(0, count).forEach(j -> held[j] = optimum.held()[j] && !likelihood.isAtLimit(state, j));
        held[count] = state.noResidual();
        Workspace workspace = likelihood.model().workspace;
        double unit = workspace.design.likelihood().predictorScale();
        double multiple = Math.sqrt(state.scale()) * likelihood.covariances().unit() / unit;
        return KenwardRoger.at(
                workspace,
                new CovarianceParameters(workspace.random, unit),
                likelihood.covariances().scaled(state.point(), term -> multiple),
                state.scale(),
                held);
    }

    /** The factors stop being relative to the scale, which becomes the family's parameter. */
    private static List<LikelihoodSource.Maximum> unrestrictedMaxima(Design design, Settings settings) {
        LinearMixedModel likelihood = likelihood(design, settings, false);
        CovarianceParameters covariances = likelihood.covariances();
        double units = covariances.unit() / design.likelihood().predictorScale();
        return search(likelihood).all().stream()
                .map(Optimum::at)
                .map(state -> {
                    Effects effects = likelihood.model().effects(state.solution());
                    double deviation = Math.sqrt(state.scale());
                    Vectors.scale(effects.spherical(), 1 / deviation);
                    return new LikelihoodSource.Maximum(
                            effects.withParameters(new double[] {Math.log(state.scale())}),
                            covariances.scaled(state.point(), t -> deviation * units));
                })
                .toList();
    }

    private static Maxima<Optimum<LinearMixedModel.State>> search(LinearMixedModel likelihood) {
        LinearMixedModel.State start = SchallUpdate.approach(likelihood, first(likelihood));
        LinearLandscape landscape = new LinearLandscape(likelihood);
        return MaximumSearch.from(
                landscape,
                landscape.summit(
                        NewtonMaximiser.maximise(likelihood, start, NewtonMaximiser.TOLERANCE, false), start.value()));
    }

    private static LinearMixedModel likelihood(Design design, Settings settings, boolean restricted) {
        Workspace workspace = new Workspace(design, settings);
        Effects start = workspace.start(workspace.startingParameters(true));
        return new LinearMixedModel(
                new WorkingModel(workspace, start, workspace.random.zeros(), workspace.surface.projectCurvature()),
                relativeCovariances(workspace),
                restricted,
                true);
    }

    /** Covariances relative to a free scale, in units of a typical row's standard deviation on the present surface. */
    public static CovarianceParameters relativeCovariances(Workspace workspace) {
        RowSurface surface = workspace.independentRows();
        double squares = 0;
        for (int row = 0; row < surface.weights().length; row++) {
            squares += surface.weights()[row] * workspace.predictor(row) * workspace.predictor(row);
        }
        ResidualBoundary.requireResidual(workspace.design, surface.pearson(), squares);
        return new CovarianceParameters(workspace.random, 1 / Math.sqrt(Vectors.mean(surface.weights())));
    }

    private static LinearMixedModel.State first(LinearMixedModel likelihood) {
        LinearMixedModel.State state = likelihood.evaluate(start(likelihood), true);
        if (state == null) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    "The mixed-model equations cannot be solved. Check for extreme weights or values.");
        }
        return state;
    }

    /** Where evaluations are dear, a one-way analysis of variance for each scalar term saves a few. */
    private static double[] start(LinearMixedModel likelihood) {
        Workspace workspace = likelihood.model().workspace;
        CovarianceParameters covariances = likelihood.covariances();
        List<TermBlock> terms = workspace.random.terms();
        int rowCount = workspace.design.rowCount();
        if (!workspace.system.isDear()
                || terms.stream()
                        .anyMatch(term -> term.width > 1 || term.precision != null || term.levelCount >= rowCount)) {
            return covariances.start();
        }
        double[] sums = workspace.random.transposeTimes(workspace.surface.score());
        double squares = workspace.independentRows().pearson();
        double totalWeight =
                Arrays.stream(workspace.independentRows().weights()).sum();
        double[] variances = new double[terms.size()];
        for (int t = 0; t < variances.length; t++) {
            TermBlock term = terms.get(t);
            double between = 0;
            for (int level = 0; level < term.levelCount; level++) {
                double weight = workspace.pattern.diagonalBlock(likelihood.model().matrix, t, level)[0][0];
                between += weight > 0 ? Math.pow(sums[term.offset + level], 2) / weight : 0;
            }
            double byChance = term.levelCount * (squares - between) / (rowCount - term.levelCount);
            variances[t] = Math.max(between - byChance, 0.1 * byChance) / totalWeight;
        }
        double residual =
                Math.max(squares - totalWeight * Arrays.stream(variances).sum(), 0.1 * squares) / rowCount;
        TermMatrices factors = covariances.factors(covariances.start());
        return covariances.scaled(
                covariances.start(), t -> Math.sqrt(variances[t] / residual) / Math.abs(factors.get(t)[0][0]));
    }
}
