package dev.dusky.numerics.laplace;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Extremes;
import dev.dusky.numerics.mode.ModeFinder;
import dev.dusky.numerics.mode.RowSurface;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.screen.Screen;
import dev.dusky.numerics.search.Landscape;
import dev.dusky.numerics.search.MaximumSearch;
import dev.dusky.numerics.search.Sketch;
import dev.dusky.numerics.search.Summit;
import dev.dusky.numerics.search.TermDoubt;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The Laplace likelihood, or a refinement of it, to be searched for its highest maximum. */
public final class LaplaceLandscape implements Landscape<Optimum<LaplaceLikelihood.State>> {
    /** In large effects: those of this size are as good as fixed, and still leave a mode that is quick to find. */
    private static final double AS_FIXED = 30;

    /** The multiply-adds that take as long as the passes over one row in an evaluation. */
    private static final double ROW_WORK = 1500;

    /** Under a link with an edge, a start is shrunk so many times in search of a mode. */
    private static final int SHRINKINGS = 5;

    /** In large effects: the size from which the approximation can have ripples. */
    private static final double RIPPLING = 2;

    private static final double[] STRETCHES = {0.6, 1.5, 2.2, 3.3, 5};

    private final Workspace workspace;
    private final LaplaceLikelihood likelihood;
    private final ParameterLayout layout;
    private final boolean hasSpread;

    LaplaceLandscape(Workspace workspace, LaplaceLikelihood likelihood) {
        this.workspace = workspace;
        this.likelihood = likelihood;
        layout = likelihood.layout;
        hasSpread = layout.ownIndices.length > workspace.fixed.locations().length;
    }

    /** The end of a climb that began at a given value. */
    public Summit<Optimum<LaplaceLikelihood.State>> summit(Optimum<LaplaceLikelihood.State> end, double startValue) {
        return new Summit<>(
                end,
                layout.theta(end.at().point()),
                end.at().limitingValue(),
                startValue,
                end.failure().isEmpty());
    }

    @Override
    public List<TermDoubt> doubts(Optimum<LaplaceLikelihood.State> summit) {
        return screen(summit.at())
                .doubts(
                        AS_FIXED * workspace.design.likelihood().predictorScale(),
                        hasSpread,
                        summit.failure().isPresent()
                                || Arrays.stream(layout.ownIndices).anyMatch(j -> summit.held()[j])
                                || (MaximumSearch.canAfford(work()) && isIrregular(summit.at())));
    }

    @Override
    public @Nullable Summit<Optimum<LaplaceLikelihood.State>> climb(double[] theta) {
        LaplaceLikelihood.State start = start(theta);
        if (start == null) {
            return null;
        }
        // The basin is decided by the residual spread as much as by theta, so all else is settled first.
        boolean empty = Arrays.stream(layout.covariances.sizes(theta)).allMatch(size -> size == 0);
        int first = layout.parameters().size() - theta.length;
        LaplaceLikelihood.State settled = hasSpread
                ? NewtonMaximiser.explore(likelihood, start, empty ? MaximumSearch.ROUGH : 0.05, j -> j >= first)
                        .at()
                : start;
        return summit(NewtonMaximiser.explore(likelihood, settled, MaximumSearch.ROUGH, j -> false), settled.value());
    }

    /**
     * Where outcomes are nearly certain given the effects, there are further maxima along the line that stretches the
     * whole predictor.
     */
    @Override
    public List<Supplier<@Nullable Summit<Optimum<LaplaceLikelihood.State>>>> detours(
            Optimum<LaplaceLikelihood.State> summit) {
        double[] sizes = layout.covariances.sizes(layout.theta(summit.at().point()));
        return hasSpread
                        || Math.sqrt(Vectors.dot(sizes, sizes))
                                < RIPPLING * workspace.design.likelihood().predictorScale()
                ? List.of()
                : Arrays.stream(STRETCHES)
                        .<Supplier<@Nullable Summit<Optimum<LaplaceLikelihood.State>>>>mapToObj(
                                stretch -> () -> stretched(summit.at(), stretch))
                        .toList();
    }

    @Override
    public Summit<Optimum<LaplaceLikelihood.State>> finish(Summit<Optimum<LaplaceLikelihood.State>> rough) {
        return summit(
                NewtonMaximiser.maximise(likelihood, rough.result().at(), NewtonMaximiser.TOLERANCE, true),
                rough.startValue());
    }

    @Override
    public boolean isArtefact(
            Summit<Optimum<LaplaceLikelihood.State>> rival, Summit<Optimum<LaplaceLikelihood.State>> best) {
        return isArtefact(rival.result().at(), best.result().at());
    }

    /** Whether a point is far out, and below another once the approximation is corrected at both. */
    public boolean isArtefact(LaplaceLikelihood.State rival, LaplaceLikelihood.State best) {
        // A partial likelihood must be evaluated whole for each effect, which only a small model can afford.
        return layout.isFar(layout.theta(rival.point()))
                && (workspace.surface.rows().isPresent() || MaximumSearch.canAfford(work()))
                && corrected(rival) < corrected(best);
    }

    private double corrected(LaplaceLikelihood.State point) {
        LaplaceLikelihood.State state = likelihood.evaluate(point.effects(), layout.theta(point.point()));
        return state == null ? Double.NaN : state.limitingValue() - Overstatement.of(workspace, layout, state);
    }

    @Override
    public Sketch sketch(Optimum<LaplaceLikelihood.State> summit) {
        return sketchOf(summit.at());
    }

    public Sketch sketchOf(LaplaceLikelihood.State state) {
        return screen(state).sketch(state.effects());
    }

    @Override
    public double work() {
        double fixedCount = workspace.fixed.size();
        double sparseCount = workspace.fixed.columnCount() - workspace.fixed.matrix.wholeCount();
        return 2 * workspace.system.work(layout.parameters().size())
                + workspace.design.rowCount() * (ROW_WORK + Math.pow(fixedCount - sparseCount, 2) + sparseCount)
                + sparseCount * fixedCount * fixedCount;
    }

    @Override
    public double noise() {
        return likelihood.noise();
    }

    private @Nullable Summit<Optimum<LaplaceLikelihood.State>> stretched(LaplaceLikelihood.State from, double stretch) {
        double[] point = from.point().clone();
        Arrays.stream(layout.fixedIndices).forEach(j -> point[j] *= stretch);
        LaplaceLikelihood.State start = likelihood.evaluate(
                layout.effects(point, from.effects().spherical()),
                layout.covariances.scaled(layout.theta(point), t -> stretch));
        return start == null
                ? null
                : summit(NewtonMaximiser.explore(likelihood, start, MaximumSearch.ROUGH, j -> false), start.value());
    }

    private LaplaceLikelihood.@Nullable State start(double[] wanted) {
        Effects plain = workspace.start(workspace.startingParameters(false));
        double[] theta = wanted;
        for (int attempt = 0; attempt < SHRINKINGS; attempt++) {
            Effects mode = ModeFinder.joint(workspace, layout.covariances.factors(theta), 1e-3, plain)
                    .effects();
            LaplaceLikelihood.State state = likelihood.evaluate(mode, theta);
            if (state != null) {
                return state;
            }
            theta = layout.covariances.scaled(theta, t -> 0.25);
        }
        return null;
    }

    /** Whether the integrand is so far from normal that its quadratic expansion says little of other maxima. */
    private boolean isIrregular(LaplaceLikelihood.State state) {
        workspace.expand(state.effects(), layout.covariances.factors(layout.theta(state.point())));
        return Extremes.linkHasEdge(workspace)
                || workspace.random.layers.size() > 1
                || (workspace.surface instanceof RowSurface rows
                        && Arrays.stream(rows.weights()).anyMatch(weight -> weight < 0))
                || Extremes.fillMostLevels(workspace);
    }

    private Screen screen(LaplaceLikelihood.State state) {
        LaplaceLikelihood.Expansion expansion = Objects.requireNonNull(state.expansion());
        return new Screen(
                expansion.model(),
                expansion.solution(),
                layout.covariances,
                layout.theta(state.point()),
                state.covariance(),
                1,
                false);
    }
}
