package dev.dusky.gibbs;

import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * Shows a structure to allow any covariance: its factors are the matrices B T, where B is the factor at the start and T
 * is any lower triangle, and its parameters are linear in T.
 *
 * @param toParameters takes T's entries, row by row, to the parameters
 */
record TriangularForm(TermCovariance covariance, double[][] base, double[][] baseInverse, double[][] toParameters) {
    /** Empty if the structure is not of this form. */
    static Optional<TriangularForm> of(TermCovariance covariance) {
        List<Parameter> parameters = covariance.parameters();
        double[][] base = covariance.factor(
                parameters.stream().mapToDouble(Parameter::start).toArray());
        boolean free = parameters.stream().allMatch(parameter -> parameter.role() == Parameter.Role.SCALE);
        if (!free || base.length < 2 || parameters.size() != base.length * (base.length + 1) / 2) {
            return Optional.empty();
        }
        return inverse(base)
                .flatMap(baseInverse -> inverse(Matrices.transpose(Arrays.stream(Matrices.identity(parameters.size()))
                                .map(unit -> entries(Matrices.multiply(baseInverse, covariance.factor(unit))))
                                .toArray(double[][]::new)))
                        .map(toParameters -> new TriangularForm(covariance, base, baseInverse, toParameters)))
                .filter(form -> form.holdsAt(0.3) && form.holdsAt(-0.4));
    }

    double[] parameters(double[][] triangle) {
        return Matrices.multiply(toParameters, entries(triangle));
    }

    double[][] triangle(double[] parameters) {
        return Matrices.multiply(baseInverse, covariance.factor(parameters));
    }

    /** Tries the form on a triangle with entries of the given order below its diagonal. */
    private boolean holdsAt(double below) {
        double[][] triangle = new double[base.length][base.length];
        for (int i = 0; i < base.length; i++) {
            for (int j = 0; j <= i; j++) {
                triangle[i][j] = (i == j ? 1 : below) * (1 + 0.13 * i + 0.07 * j);
            }
        }
        double[] parameters = parameters(triangle);
        double[] errors = Deviation.of(Matrices.sum(triangle(parameters), -1, triangle));
        return Arrays.stream(errors).allMatch(error -> error < 1e-5)
                && IntStream.range(0, parameters.length)
                        .allMatch(j ->
                                parameters[j] >= covariance.parameters().get(j).lowerBound());
    }

    private static double[] entries(double[][] triangle) {
        return IntStream.range(0, triangle.length)
                .mapToObj(i -> Arrays.stream(triangle[i], 0, i + 1))
                .flatMapToDouble(row -> row)
                .toArray();
    }

    private static Optional<double[][]> inverse(double[][] matrix) {
        // The columns' units are arbitrary, so only an exact zero is a sign of singularity.
        DecompositionSolver solver =
                new LUDecomposition(MatrixUtils.createRealMatrix(matrix), Double.MIN_NORMAL).getSolver();
        return solver.isNonSingular() ? Optional.of(solver.getInverse().getData()) : Optional.empty();
    }
}
