package dev.dusky.qmc;

import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Progress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood with new proposals at every point. It is not quite smooth, but it holds far from where a climb began,
 * which fixed proposals do not for a level whose effect is large and well known.
 */
record FollowingLikelihood(SimulatedLikelihood.Integration setup, int points, double[][] information, Progress progress)
        implements Objective<SimulatedLikelihood.State> {
    @Override
    public List<Parameter> parameters() {
        return setup.parameters();
    }

    @Override
    public SimulatedLikelihood.@Nullable State evaluate(
            double[] values, SimulatedLikelihood.State near, boolean withInformation) {
        SimulatedLikelihood.State state =
                new SimulatedLikelihood(setup, values, points, information).evaluate(values, progress);
        return state == null
                ? null
                : new SimulatedLikelihood.State(
                        values, state.value(), state.gradient(), products(state), state.blocks());
    }

    /**
     * The sum of the products of the blocks' scores. Unlike the normal model's information it keeps pace with a scale
     * that falls by orders of magnitude. A ridge makes it positive definite with few blocks.
     */
    private static double[][] products(SimulatedLikelihood.State state) {
        double[][] scores = Matrices.transpose(
                state.blocks().stream().map(BlockIntegral::gradient).toArray(double[][]::new));
        double[][] products = Matrices.outer(scores, scores);
        for (int j = 0; j < products.length; j++) {
            products[j][j] += 0.01 * products[j][j] + 1e-12;
        }
        return products;
    }
}
