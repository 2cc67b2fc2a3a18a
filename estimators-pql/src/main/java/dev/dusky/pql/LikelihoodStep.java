package dev.dusky.pql;

import dev.dusky.fit.FitBuilder;
import dev.dusky.numerics.normal.ExpectedInformation;
import dev.dusky.numerics.normal.LinearMixedModel;
import dev.dusky.numerics.normal.LinearResults;
import dev.dusky.numerics.normal.SchallUpdate;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;

/**
 * Maximises the working model's likelihood. Schall's update b'b / (q - v) has the same fixed point, but takes thousands
 * of rounds near a variance of zero.
 */
final class LikelihoodStep implements VarianceStep {

    /** Tighter than a fit's own, because the outer iteration ends when this takes no step. */
    static final double TOLERANCE = 1e-12;

    private final boolean restricted;
    private final boolean exploring;
    private boolean first = true;

    /** One that explores takes short steps at first, to stay in the basin where it starts. */
    LikelihoodStep(boolean restricted, boolean exploring) {
        this.restricted = restricted;
        this.exploring = exploring;
    }

    @Override
    public boolean isRestricted() {
        return restricted;
    }

    @Override
    public Optimum<LinearMixedModel.State> estimate(LinearMixedModel model, LinearMixedModel.State start) {
        LinearMixedModel.State from = first ? SchallUpdate.approach(model, start) : start;
        if (first && exploring) {
            from = NewtonMaximiser.explore(model, from, 1e-2, j -> false).at();
        }
        boolean moved = !from.equals(start);
        first = false;
        Optimum<LinearMixedModel.State> end = NewtonMaximiser.maximise(model, from, TOLERANCE, false);
        return new Optimum<>(end.at(), end.curvature(), end.held(), end.steps() + (moved ? 1 : 0), end.failure());
    }

    @Override
    public void report(FitBuilder fit, LinearMixedModel model, Optimum<LinearMixedModel.State> optimum) {
        boolean[] held = optimum.held().clone();
        for (int j = 0; j < held.length; j++) {
            held[j] |= model.covariances()
                    .isSingular(optimum.at().point(), model.covariances().termOf(j));
        }
        LinearResults.add(fit, model, optimum.at(), ExpectedInformation.of(model, optimum.at(), held), held);
    }
}
