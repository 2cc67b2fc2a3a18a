package dev.dusky.numerics.laplace;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.ModeFinder;
import dev.dusky.numerics.mode.RowSurface;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.normal.LinearMixedModel;
import dev.dusky.numerics.normal.SchallUpdate;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.results.ResidualBoundary;
import dev.dusky.numerics.results.Results;
import dev.dusky.numerics.search.Maxima;
import dev.dusky.numerics.search.MaximumSearch;
import dev.dusky.numerics.search.Summit;
import dev.dusky.spi.IndependentLikelihood;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Maximises the Laplace approximation for one design. */
public final class LaplaceFit {

    /** Each start costs a whole fit by the dearer method, and a fourth maximum is seldom near the first. */
    private static final int MOST_REFINED = 3;

    private final Workspace workspace;
    private final LaplaceLikelihood likelihood;
    public final ParameterLayout layout;
    public final LaplaceLandscape landscape;

    /** Without a refinement it is the plain approximation. */
    public LaplaceFit(Workspace workspace, @Nullable Refinement refinement) {
        this.workspace = workspace;
        likelihood = new LaplaceLikelihood(workspace, refinement);
        layout = likelihood.layout;
        landscape = new LaplaceLandscape(workspace, likelihood);
    }

    /** Why a design's likelihood cannot, or need not, be integrated more exactly. */
    public static Optional<String> refusalToRefine(Design design) {
        if (NormalFit.applies(design)) {
            return Optional.of("the Laplace approximation is already exact for a Gaussian response");
        }
        return design.likelihood() instanceof IndependentLikelihood
                ? Optional.empty()
                : Optional.of(
                        "it needs independent rows, and the " + design.model().name() + " family links them");
    }

    /** Finds the highest maximum, and takes the observed curvature if asked to. */
    public Optimum<LaplaceLikelihood.State> maximise(boolean observe) {
        return search(observe).best().result();
    }

    /** The same, with the other maxima that were met. */
    public Maxima<Optimum<LaplaceLikelihood.State>> search(boolean observe) {
        LaplaceLikelihood.State start = start();
        List<Summit<Optimum<LaplaceLikelihood.State>>> firsts =
                new ArrayList<>(List.of(landscape.summit(maximise(start, observe), start.value())));
        if (workspace.design.likelihood() instanceof PredictorsLikelihood several
                && MaximumSearch.canAfford(landscape.work())) {
            several.otherStarts()
                    .forEach(parameters ->
                            climbAlso(firsts, workspace.start(parameters), layout.covariances.start(), observe));
        }
        // A climb that failed may have run to a pole, and must not hide a proper maximum.
        firsts.sort(Comparator.comparing(summit -> !summit.converged()));
        return MaximumSearch.from(landscape, firsts);
    }

    /** Adds the maximum that is reached from a start, if there is one and it is new. */
    private void climbAlso(
            List<Summit<Optimum<LaplaceLikelihood.State>>> known, Effects effects, double[] theta, boolean observe) {
        LaplaceLikelihood.State start = likelihood.evaluate(effects, theta);
        if (start == null) {
            return;
        }
        Optimum<LaplaceLikelihood.State> rough = approach(start);
        if (rough.failure().isEmpty()
                && known.stream()
                        .noneMatch(summit -> summit.converged()
                                && Math.abs(rough.at().value() - summit.value()) < 100 * MaximumSearch.ROUGH)) {
            known.add(landscape.summit(maximise(rough.at(), observe), start.value()));
        }
    }

    /** Climbs from a state of this likelihood. */
    public Optimum<LaplaceLikelihood.State> maximise(LaplaceLikelihood.State start, boolean observe) {
        return NewtonMaximiser.maximise(likelihood, start, NewtonMaximiser.TOLERANCE, observe);
    }

    /** The same roughly, and by short steps. */
    public Optimum<LaplaceLikelihood.State> approach(LaplaceLikelihood.State start) {
        return NewtonMaximiser.explore(likelihood, start, MaximumSearch.ROUGH, j -> false);
    }

    /** Climbs from where another approximation to the same likelihood ended; null if this one is undefined there. */
    public @Nullable Optimum<LaplaceLikelihood.State> maximiseFrom(LaplaceLikelihood.State other, boolean observe) {
        LaplaceLikelihood.State start = evaluate(other);
        return start == null ? null : maximise(start, observe);
    }

    /** This approximation at another's point; null if it is undefined there. */
    public LaplaceLikelihood.@Nullable State evaluate(LaplaceLikelihood.State other) {
        return evaluate(other.point(), other);
    }

    /** The same at any point, which may have further parameters at its end. */
    public LaplaceLikelihood.@Nullable State evaluate(double[] point, LaplaceLikelihood.State near) {
        return likelihood.evaluate(Arrays.copyOf(point, layout.parameters().size()), near, true);
    }

    /**
     * Where a more exact method should start: at the highest maxima and, before them, at moderate effects if they are
     * not to be trusted.
     */
    public List<LaplaceLikelihood.State> startsForRefinement(Maxima<Optimum<LaplaceLikelihood.State>> maxima) {
        List<LaplaceLikelihood.State> starts = new ArrayList<>(
                maxima.all().stream().limit(MOST_REFINED).map(Optimum::at).toList());
        if (!maxima.best().converged() || layout.isFar(maxima.best().theta())) {
            starts.add(0, start());
        }
        return starts;
    }

    /** What lets a fit with these maxima be profiled. It does not keep the workspace alive. */
    public LikelihoodSource source(
            List<Optimum<LaplaceLikelihood.State>> maxima, Function<Workspace, MarginalLikelihood> inWorkspace) {
        List<LikelihoodSource.Maximum> points = maxima.stream()
                .map(Optimum::at)
                .map(state -> new LikelihoodSource.Maximum(state.effects(), layout.theta(state.point())))
                .toList();
        return new LikelihoodSource(inWorkspace, () -> points);
    }

    public FitBuilder report(String method, Optimum<LaplaceLikelihood.State> optimum) {
        return reportEstimates(method, optimum)
                .logLikelihood(optimum.at().limitingValue()
                        + workspace.penalty.value(optimum.at().effects().coefficients()));
    }

    /** The same without the log-likelihood. */
    public FitBuilder reportEstimates(String method, Optimum<LaplaceLikelihood.State> optimum) {
        LaplaceLikelihood.State state = optimum.at();
        TermMatrices factors = layout.covariances.factors(layout.theta(state.point()));
        FitBuilder fit = optimum.addSteps(Fit.builder(method, workspace.design, workspace.settings));
        if (layout.isExactFit(state.point())) {
            fit.notConverged(ResidualBoundary.UNBOUNDED);
        } else if (optimum.failure().isPresent()) {
            workspace.expand(state.effects(), factors);
            fit.notConverged(workspace
                    .rangeFailure()
                    .or(() -> pole(state))
                    .orElse(optimum.failure().get()));
        }
        layout.report(
                fit,
                state.point(),
                layout.invert(optimum.curvature(), state.point(), optimum.held()),
                Objects.requireNonNull(state.expansion())
                        .solution()
                        .fixedCholesky()
                        .inverse(),
                Results.Posterior.of(workspace, factors, state.predicted(), state.covariance()),
                state.vanishing());
        return fit;
    }

    /**
     * A clause that says so if a row's negative curvature is half way to cancelling all else that is known of its
     * effects.
     */
    private Optional<String> pole(LaplaceLikelihood.State state) {
        if (workspace.design.likelihood() instanceof PredictorsLikelihood) {
            return poleOfSeveralPredictors(state);
        }
        double[] variances = new double[workspace.design.rowCount()];
        workspace.pattern.quadraticForms(state.covariance(), variances);
        return workspace.surface instanceof RowSurface rows
                        && IntStream.range(0, variances.length)
                                .anyMatch(row -> variances[row] * rows.weights()[row] < -1)
                ? Optional.of("under the " + workspace.design.link()
                        + " link some rows' log-densities curve upwards, and the approximation rises "
                        + "without limit where they flatten an effect's posterior; use "
                        + "the method exact or another link")
                : Optional.empty();
    }

    /** Data that leave an effect less certain than its prior does have a log-density that curves upwards. */
    private Optional<String> poleOfSeveralPredictors(LaplaceLikelihood.State state) {
        TermMatrices factors = layout.covariances.factors(layout.theta(state.point()));
        boolean isFlattened = IntStream.range(0, factors.termCount())
                .anyMatch(t -> IntStream.range(0, workspace.random.terms().get(t).levelCount)
                        .mapToObj(level -> workspace.pattern.diagonalBlock(state.covariance(), t, level))
                        .anyMatch(block -> Matrices.dot(block, Matrices.identity(block.length))
                                > 2 * Matrices.dot(factors.get(t), factors.get(t))));
        return isFlattened
                ? Optional.of("some rows' log-densities curve upwards, as a mixture's does at zero and the t's in its"
                        + " tails, and the approximation rises without limit where they flatten an"
                        + " effect's posterior; "
                        + "use the method exact")
                : Optional.empty();
    }

    /** A rough joint mode, with each term's size moved once by Schall's update. */
    private LaplaceLikelihood.State start() {
        CovarianceParameters covariances = layout.covariances;
        Effects plain = workspace.start(workspace.startingParameters(false));
        double[] theta = covariances.start();
        // Under a bounded link, large effects may push the mode out of range where smaller ones do not.
        for (int attempt = 0; attempt < 5; attempt++) {
            TermMatrices factors = covariances.factors(theta);
            Effects effects = ModeFinder.joint(workspace, factors, 1 + 0.01 * workspace.design.rowCount(), plain)
                    .effects();
            LinearMixedModel working = new LinearMixedModel(
                    new WorkingModel(workspace, effects, factors, workspace.surface.projectCurvature()),
                    covariances,
                    false,
                    false);
            LinearMixedModel.State first = attempt == 0 ? working.evaluate(theta, false) : null;
            LaplaceLikelihood.State state = null;
            if (first != null) {
                double[] multiples = SchallUpdate.multiples(working, first);
                double[] resized = covariances.scaled(theta, t -> multiples[t]);
                state = likelihood.evaluate(
                        working.model()
                                .predictMode(working.model().effects(first.solution()), covariances.factors(resized)),
                        resized);
            }
            state = state == null ? likelihood.evaluate(effects, theta) : state;
            state = state == null && attempt > 0 ? likelihood.evaluate(plain, theta) : state;
            if (state != null) {
                return state;
            }
            theta = covariances.scaled(theta, t -> 0.25);
        }
        throw new InputException(Code.NOT_ESTIMABLE, "The model cannot be fitted: " + workspace.modeFailure() + ".");
    }
}
