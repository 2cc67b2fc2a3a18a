package dev.dusky.inference;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Differences;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A likelihood with a quadratic penalty on a quantity's distance from a value, or with its last parameters held. */
final class Constrained<E extends Evaluation> implements Objective<Constrained.State<E>> {
    private final Objective<E> likelihood;
    private final double[] held;
    /** The distance in units of its tolerance. The penalty is half its square. */
    private final ToDoubleFunction<double[]> distance;

    record State<E>(double[] point, double value, double[] gradient, double[][] information, E inner)
            implements Evaluation {}

    private Constrained(Objective<E> likelihood, double[] held, ToDoubleFunction<double[]> distance) {
        this.likelihood = likelihood;
        this.held = held;
        this.distance = distance;
    }

    static <E extends Evaluation> Constrained<E> penalising(
            Objective<E> likelihood, ToDoubleFunction<double[]> quantity, double towards, double tolerance) {
        return new Constrained<>(
                likelihood, new double[0], point -> (quantity.applyAsDouble(point) - towards) / tolerance);
    }

    static <E extends Evaluation> Constrained<E> holding(Objective<E> likelihood, double[] last) {
        return new Constrained<>(likelihood, last, point -> 0);
    }

    @Override
    public double noise() {
        return likelihood.noise();
    }

    @Override
    public double differenceStep() {
        return likelihood.differenceStep();
    }

    @Override
    public boolean isAtLimit(State<E> at, int parameter) {
        return likelihood.isAtLimit(at.inner, parameter)
                && at.gradient[parameter] * at.inner.gradient()[parameter] > 0;
    }

    static double[] gradient(ToDoubleFunction<double[]> function, double[] point) {
        return Arrays.stream(Differences.jacobian(at -> new double[] {function.applyAsDouble(at)}, point))
                .mapToDouble(row -> row[0])
                .toArray();
    }

    /** The likelihood where the constrained one is greatest; null if it is undefined at the start. */
    @Nullable
    E maximise(double[] from, E near) {
        State<E> start = stateAt(Arrays.copyOf(from, parameters().size()), near, true);
        return start == null
                ? null
                : NewtonMaximiser.maximise(this, start, 1e-8, false).at().inner();
    }

    /** The same to some tolerance, with the curvature observed if asked, which no saddle survives. */
    @Nullable
    Optimum<State<E>> climb(E from, double tolerance, boolean observe) {
        State<E> start = stateAt(Arrays.copyOf(from.point(), parameters().size()), from, true);
        return start == null ? null : NewtonMaximiser.maximise(this, start, tolerance, observe);
    }

    @Override
    public List<Parameter> parameters() {
        return likelihood.parameters().subList(0, likelihood.parameters().size() - held.length);
    }

    @Override
    public @Nullable State<E> evaluate(double[] point, State<E> near, boolean withInformation) {
        return stateAt(point, near.inner(), withInformation);
    }

    private @Nullable State<E> stateAt(double[] point, E near, boolean withInformation) {
        double[] whole =
                DoubleStream.concat(Arrays.stream(point), Arrays.stream(held)).toArray();
        E inner = likelihood.evaluate(whole, near, withInformation);
        double gap = distance.applyAsDouble(whole);
        double[] slope = gradient(distance, whole);
        if (inner == null || !Double.isFinite(gap + Vectors.dot(slope, slope))) {
            return null;
        }
        int[] free = IntStream.range(0, point.length).toArray();
        double[][] information = withInformation ? Matrices.select(inner.information(), free) : new double[0][];
        IntStream.range(0, information.length).forEach(j -> Vectors.add(information[j], slope[j], slope));
        return new State<>(
                point,
                inner.value() - gap * gap / 2,
                Matrices.select(Vectors.sum(inner.gradient(), -gap, slope), free),
                information,
                inner);
    }
}
