package dev.dusky.pql;

import dev.dusky.numerics.laplace.NormalFit;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.normal.LinearMixedModel;
import dev.dusky.numerics.screen.Screen;
import dev.dusky.numerics.search.Landscape;
import dev.dusky.numerics.search.Sketch;
import dev.dusky.numerics.search.Summit;
import dev.dusky.numerics.search.TermDoubt;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fixed points of the iteration. They maximise nothing, so several are ranked by the likelihood that they
 * approximate: see {@link QuasiLikelihoodFit#merit}.
 */
record QuasiLikelihoodLandscape(Workspace workspace, QuasiLikelihoodFit iteration, boolean restricted)
        implements Landscape<QuasiLikelihoodFit.End> {
    /** A restart that needs more rounds is running away. */
    private static final int MOST_ROUNDS = 60;

    /** In large effects. From much larger ones the iteration on binary data does not come back. */
    private static final double AS_FIXED = 10;

    /** The multiply-adds that take as long as the passes over one row, for each evaluation of a working model. */
    private static final double ROW_WORK = 1500;

    Summit<QuasiLikelihoodFit.End> summit(QuasiLikelihoodFit.End end) {
        return new Summit<>(
                end,
                end.round().optimum().at().point(),
                iteration.merit(end.round()),
                Double.NaN,
                end.failure().isEmpty());
    }

    @Override
    public List<TermDoubt> doubts(QuasiLikelihoodFit.End summit) {
        LinearMixedModel model = summit.round().model();
        LinearMixedModel.State state = summit.round().optimum().at();
        Screen screen = Screen.of(model, state);
        double high = NormalFit.applies(workspace.design)
                ? screen.sizeAsFixed()
                : AS_FIXED * workspace.design.likelihood().predictorScale() / Math.sqrt(state.scale());
        return screen.doubts(high, model.hasFreeScale(), summit.failure().isPresent());
    }

    @Override
    public @Nullable Summit<QuasiLikelihoodFit.End> climb(double[] theta) {
        QuasiLikelihoodFit.End end = iteration.from(theta, new LikelihoodStep(restricted, true), MOST_ROUNDS);
        return end == null || end.failure().isPresent() ? null : summit(end);
    }

    @Override
    public Summit<QuasiLikelihoodFit.End> finish(Summit<QuasiLikelihoodFit.End> rough) {
        return rough;
    }

    @Override
    public Sketch sketch(QuasiLikelihoodFit.End summit) {
        return Screen.of(summit.round().model(), summit.round().optimum().at()).sketch();
    }

    @Override
    public double work() {
        return 3 * workspace.system.work(workspace.fixed.size() + workspace.random.entriesPerRow())
                + ROW_WORK * workspace.design.rowCount();
    }

    @Override
    public double noise() {
        return workspace.system.noise();
    }
}
