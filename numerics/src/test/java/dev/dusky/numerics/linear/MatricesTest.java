package dev.dusky.numerics.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** EJML's decompositions against closed forms. It factors by blocks of 60 rows from order 1,000. */
class MatricesTest {
    private static double[][] matrix(int order, ToDoubleBiFunction<Integer, Integer> entry) {
        return IntStream.range(0, order)
                .mapToObj(i -> IntStream.range(0, order)
                        .mapToDouble(j -> entry.applyAsDouble(i, j))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double distance(double[][] left, double[][] right) {
        assertThat(left.length).isEqualTo(right.length);
        return Arrays.stream(Matrices.sum(left, -1, right))
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .reduce(0, Math::max);
    }

    private static double[][] autoregressive(int order) {
        return matrix(order, (i, j) -> Math.pow(0.99, Math.abs(i - j)));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 999, 1000, 1020, 1021})
    void anAutoregressionHasItsKnownFactor(int order) {
        double[][] covariance = autoregressive(order);
        double[][] expected =
                matrix(order, (i, j) -> j > i ? 0 : Math.pow(0.99, i - j) * (j == 0 ? 1 : Math.sqrt(1 - 0.99 * 0.99)));
        assertThat(distance(Matrices.lowerFactor(covariance), expected)).isLessThan(1e-11);
        assertThat(distance(covariance, autoregressive(order))).isZero();
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "3, 0.5", "3, NaN", "3, Infinity", "999, 0.5", "1000, 0.5", "1000, NaN"})
    void aBadLastPivotGivesNoFactor(int order, double corner) {
        double[][] matrix = autoregressive(order);
        matrix[order - 1][order - 1] = corner;
        assertThat(Matrices.lowerFactor(matrix)).isNull();
    }

    private static void expectEigenvalues(double[][] matrix, double[] ascending, double scale) {
        Matrices.Eigen eigen = Matrices.eigen(matrix);
        int order = matrix.length;
        assertThat(Arrays.stream(eigen.values()).sorted().toArray()).containsExactly(ascending, within(1e-12 * scale));
        assertThat(distance(Matrices.outer(eigen.vectors(), eigen.vectors()), Matrices.identity(order)))
                .isLessThan(1e-12);
        assertThat(distance(
                        Matrices.congruence(eigen.vectors(), matrix),
                        matrix(order, (i, j) -> i.equals(j) ? eigen.values()[i] : 0)))
                .isLessThan(1e-12 * scale);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 1", "2, 1", "3, 1", "7, 1e-200", "7, 1e200", "200, 1"})
    void secondDifferencesHaveTheirKnownEigenvalues(int order, double scale) {
        expectEigenvalues(
                matrix(order, (i, j) -> scale * (i.equals(j) ? 2 : Math.abs(i - j) == 1 ? -1 : 0)),
                IntStream.rangeClosed(1, order)
                        .mapToDouble(k -> scale * (2 - 2 * Math.cos(k * Math.PI / (order + 1))))
                        .toArray(),
                scale);
    }

    /** With a correlation of 1, EJML alone does not converge at some orders. */
    @ParameterizedTest
    @CsvSource({"5, 0", "5, -0.25", "40, 0.3", "2, 1", "42, 1", "200, 1"})
    void equalCorrelationsHaveARepeatedEigenvalue(int order, double correlation) {
        double[] values = new double[order];
        Arrays.fill(values, 1 - correlation);
        values[0] += order * correlation;
        Arrays.sort(values);
        expectEigenvalues(matrix(order, (i, j) -> i.equals(j) ? 1 : correlation), values, order);
    }

    @ParameterizedTest
    @CsvSource({"1, NaN", "3, NaN", "3, Infinity"})
    void aMatrixThatIsNotFiniteHasNoEigenvalues(int order, double corner) {
        double[][] matrix = autoregressive(order);
        matrix[0][0] = corner;
        Matrices.Eigen eigen = Matrices.eigen(matrix);
        assertThat(Arrays.stream(eigen.values()).boxed()).hasSize(order).allMatch(value -> value.isNaN());
        assertThat(Vectors.mean(eigen.vectors()[0])).isNaN();
    }
}
