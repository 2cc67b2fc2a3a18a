package dev.dusky.numerics.laplace;

import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.spi.Parameter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The likelihood with the random effects integrated out, by some deterministic method, over a layout's parameters. */
public interface MarginalLikelihood extends Objective<LaplaceLikelihood.State> {
    ParameterLayout layout();

    /** With its information, and no earlier state to start from; null where it is undefined. */
    LaplaceLikelihood.@Nullable State evaluate(Effects start, double[] theta);

    /** A state's point or, if that has no residual variance, one with a little. */
    default double[] withSomeResidual(LaplaceLikelihood.State state) {
        return state.point().clone();
    }

    @Override
    default List<Parameter> parameters() {
        return layout().parameters();
    }
}
