package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.ParameterKey;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Differences;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** Finds the shape at which a kernel gives some numbers. */
final class KernelShapes {
    private static final double MATCHED = 1e-7;

    private KernelShapes() {}

    /**
     * The shape that a term's reported numbers, such as its range, stand for. Without variance, any will do.
     *
     * @throws InputException if there is none
     */
    static double[] of(KernelCovariance covariance, ParameterValues values, int term) {
        double[] start = covariance.startingShape();
        if (values.get(ParameterKey.covariance(term, 0, 0)) == 0) {
            return start;
        }
        List<String> names = List.copyOf(covariance.kernel().report(start).keySet());
        double[] given = IntStream.range(0, names.size())
                .mapToDouble(j -> values.get(ParameterKey.structure(term, j)))
                .toArray();
        boolean[] positive = new boolean[names.size()];
        IntStream.range(0, positive.length)
                .forEach(j -> positive[j] = reported(covariance, j).allMatch(value -> value > 0));
        UnaryOperator<double[]> onScale = numbers -> IntStream.range(0, numbers.length)
                .mapToDouble(j -> positive[j] ? Math.log(numbers[j]) : numbers[j])
                .toArray();
        return match(covariance, shape -> onScale.apply(report(covariance, shape)), onScale.apply(given))
                .filter(shape -> names.size() >= shape.length)
                .orElseThrow(() -> new InputException(
                        Code.SETTING,
                        "No one correlation of " + covariance.places().extent().label() + " has the values "
                                + IntStream.range(0, given.length)
                                        .mapToObj(j -> names.get(j) + " = " + Names.number(given[j]))
                                        .collect(Collectors.joining(", "))
                                + ", so it cannot be simulated."));
    }

    /** One of a kernel's reported numbers over its plausible shapes. */
    static DoubleStream reported(KernelCovariance covariance, int index) {
        return covariance.shapes().stream().mapToDouble(shape -> report(covariance, shape)[index]);
    }

    /** Whether one kernel can give the correlations of another, as Matern's can the exponential's. */
    static boolean contains(KernelCovariance larger, KernelCovariance smaller) {
        return smaller.shapes().stream()
                .allMatch(shape ->
                        match(larger, larger::outline, smaller.outline(shape)).isPresent());
    }

    private static double[] report(KernelCovariance covariance, double[] shape) {
        return covariance.kernel().report(shape).values().stream()
                .mapToDouble(value -> value)
                .toArray();
    }

    /** By Gauss and Newton's method with short steps, from each plausible shape in turn. */
    private static Optional<double[]> match(
            KernelCovariance covariance, UnaryOperator<double[]> function, double[] wanted) {
        List<Parameter> parameters = covariance.kernel().parameters();
        for (double[] start : covariance.shapes()) {
            double[] shape = start.clone();
            for (int trial = 0; trial < 200; trial++) {
                double[] miss = Vectors.sum(wanted, -1, function.apply(shape));
                double[][] jacobian = Differences.jacobian(function, shape);
                DenseCholesky normal = DenseCholesky.of(
                        Matrices.sum(Matrices.outer(jacobian, jacobian), 1e-20, Matrices.identity(shape.length)));
                if (normal == null || !(Vectors.dot(miss, miss) > 1e-26)) {
                    break;
                }
                double[] step = normal.solve(Matrices.multiply(jacobian, miss));
                Vectors.add(shape, 1 / Math.max(1, Math.sqrt(Vectors.dot(step, step))), step);
                Arrays.setAll(shape, j -> Math.max(shape[j], parameters.get(j).lowerBound()));
            }
            if (MathArrays.distance(function.apply(shape), wanted) < MATCHED) {
                return Optional.of(shape);
            }
        }
        return Optional.empty();
    }
}
