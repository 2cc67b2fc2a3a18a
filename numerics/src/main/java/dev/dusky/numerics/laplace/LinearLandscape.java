package dev.dusky.numerics.laplace;

import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.normal.LinearMixedModel;
import dev.dusky.numerics.normal.SchallUpdate;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.screen.Screen;
import dev.dusky.numerics.search.Landscape;
import dev.dusky.numerics.search.MaximumSearch;
import dev.dusky.numerics.search.Sketch;
import dev.dusky.numerics.search.Summit;
import dev.dusky.numerics.search.TermDoubt;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The likelihood of a linear mixed model, to be searched for its highest maximum. */
record LinearLandscape(LinearMixedModel likelihood) implements Landscape<Optimum<LinearMixedModel.State>> {
    Summit<Optimum<LinearMixedModel.State>> summit(Optimum<LinearMixedModel.State> end, double startValue) {
        return new Summit<>(
                end,
                end.at().point(),
                likelihood.limitingValue(end.at()),
                startValue,
                end.failure().isEmpty());
    }

    @Override
    public List<TermDoubt> doubts(Optimum<LinearMixedModel.State> summit) {
        Screen screen = Screen.of(likelihood, summit.at());
        return screen.doubts(
                screen.sizeAsFixed(),
                likelihood.hasFreeScale(),
                summit.failure().isPresent());
    }

    @Override
    public @Nullable Summit<Optimum<LinearMixedModel.State>> climb(double[] theta) {
        LinearMixedModel.State start = likelihood.evaluate(theta, true);
        return start == null
                ? null
                : summit(
                        NewtonMaximiser.explore(
                                likelihood, SchallUpdate.approach(likelihood, start), MaximumSearch.ROUGH, j -> false),
                        start.value());
    }

    @Override
    public Summit<Optimum<LinearMixedModel.State>> finish(Summit<Optimum<LinearMixedModel.State>> rough) {
        return summit(
                NewtonMaximiser.maximise(likelihood, rough.result().at(), NewtonMaximiser.TOLERANCE, true),
                rough.startValue());
    }

    @Override
    public Sketch sketch(Optimum<LinearMixedModel.State> summit) {
        return Screen.of(likelihood, summit.at()).sketch();
    }

    @Override
    public double work() {
        Workspace workspace = likelihood.model().workspace;
        return workspace.system.work(
                workspace.fixed.size() + likelihood.parameters().size());
    }

    @Override
    public double noise() {
        return likelihood.noise();
    }
}
