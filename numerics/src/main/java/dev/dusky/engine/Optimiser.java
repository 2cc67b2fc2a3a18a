package dev.dusky.engine;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A trust-region Newton method with lower bounds, for a function on the scale of a log-likelihood. It climbs to the
 * nearest maximum, and has converged when another step would gain less than 1e-9.
 */
public final class Optimiser {
    private Optimiser() {}

    /**
     * Maximises a function. An interrupt stops it with a CancellationException.
     *
     * @param parameters their bounds and roles; a change of 1 in each should be a large one
     * @param function empty where it is not defined
     * @throws IllegalArgumentException if it is not defined at the start
     */
    public static Maximum maximise(
            List<Parameter> parameters, double[] start, Function<double[], Optional<Expansion>> function) {
        Adapter objective = new Adapter(List.copyOf(parameters), function);
        boolean inBounds = start.length == parameters.size()
                && IntStream.range(0, start.length)
                        .allMatch(j -> start[j] >= parameters.get(j).lowerBound());
        At first = inBounds ? objective.evaluate(start.clone()) : null;
        if (first == null) {
            throw new IllegalArgumentException(
                    "The function is not defined at the start, " + Arrays.toString(start) + ".");
        }
        return new Maximum(NewtonMaximiser.maximise(objective, first, NewtonMaximiser.TOLERANCE, true));
    }

    private record At(double[] point, double value, double[] gradient, double[][] information) implements Evaluation {}

    private record Adapter(List<Parameter> parameters, Function<double[], Optional<Expansion>> function)
            implements Objective<At> {
        @Override
        public @Nullable At evaluate(double[] point, At near, boolean withInformation) {
            return evaluate(point);
        }

        /** Everything is copied, so that the function may reuse its arrays. */
        @Nullable
        At evaluate(double[] point) {
            Expansion at = function.apply(point.clone()).orElse(null);
            if (at != null && at.gradient().length != point.length) {
                throw new IllegalArgumentException(
                        "The gradient has " + at.gradient().length + " entries for " + point.length + " parameters.");
            }
            return at == null || !Double.isFinite(at.value() + Vectors.dot(at.gradient(), at.gradient()))
                    ? null
                    : new At(point, at.value(), at.gradient().clone(), Vectors.copy(at.information()));
        }
    }
}
