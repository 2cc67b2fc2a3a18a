package dev.dusky.numerics.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Held to Commons Math's dense LU decomposition. */
class SparseCholeskyTest {
    @ParameterizedTest
    @CsvSource({"1, 0, 1", "40, 30, 1", "300, 450, 1", "330, 9000, 1", "240, 2500, 3"})
    void factorsSolvesAndInvertsLikeADenseMethod(int size, int edges, int components) {
        Random random = new Random(size);
        double[][] dense = new double[size][size];
        for (int edge = 0; edge < edges; edge++) {
            int i = random.nextInt(size);
            int j = random.nextInt(size / components) * components + i % components;
            dense[i][j] = random.nextGaussian();
            dense[j][i] = dense[i][j];
        }
        for (int i = 0; i < size; i++) {
            dense[i][i] = 1 + Arrays.stream(dense[i]).map(Math::abs).sum();
        }
        int[] entries = IntStream.range(0, size * size)
                .filter(at -> at / size >= at % size && dense[at / size][at % size] != 0)
                .toArray();
        int[] rows = Arrays.stream(entries).map(at -> at / size).toArray();
        int[] columns = Arrays.stream(entries).map(at -> at % size).toArray();
        SparseCholesky cholesky = new SparseCholesky(
                rows, columns, MinimumDegree.order(size, rows, columns, node -> false), new Workers(2));

        assertThat(cholesky.factor(Arrays.stream(entries)
                        .mapToDouble(at -> dense[at / size][at % size])
                        .toArray()))
                .isEqualTo(-1);

        LUDecomposition expected = new LUDecomposition(MatrixUtils.createRealMatrix(dense));
        RealMatrix inverse = expected.getSolver().getInverse();
        double[] side = random.doubles(size).toArray();
        assertThat(cholesky.logDeterminant())
                .isCloseTo(
                        IntStream.range(0, size)
                                .mapToDouble(
                                        i -> Math.log(Math.abs(expected.getU().getEntry(i, i))))
                                .sum(),
                        within(1e-9));
        assertThat(cholesky.solve(side)).containsExactly(inverse.operate(side), within(1e-12));
        assertThat(cholesky.inverse())
                .containsExactly(
                        Arrays.stream(entries)
                                .mapToDouble(at -> inverse.getEntry(at / size, at % size))
                                .toArray(),
                        within(1e-12));
    }

    @Test
    void namesTheRowAtWhichAMatrixIsNotPositiveDefinite() {
        SparseCholesky cholesky =
                new SparseCholesky(new int[] {0, 1, 2}, new int[] {0, 1, 2}, new int[] {2, 0, 1}, Workers.SERIAL);
        assertThat(cholesky.factor(new double[] {1, -1, 1})).isEqualTo(1);
    }

    /**
     * A grid of side k taken row by row fills a band of k cubed entries; good orders fill of the order of k squared log
     * k.
     */
    @Test
    void minimumDegreeFillsAGridFarLessThanABand() {
        int side = 100;
        int[] from = IntStream.concat(
                        IntStream.range(0, side * side).filter(node -> node % side > 0),
                        IntStream.range(side, side * side))
                .toArray();
        int[] to = IntStream.range(0, from.length)
                .map(edge -> from[edge] - (edge < from.length / 2 ? 1 : side))
                .toArray();
        int[] order = MinimumDegree.order(side * side, from, to, node -> false);
        assertThat(IntStream.of(order).sorted().toArray())
                .isEqualTo(IntStream.range(0, side * side).toArray());
        FactorPattern pattern = new FactorPattern(from, to, order);
        int dense = side * side - pattern.sparseCount;
        assertThat(pattern.rowIndices.length + dense * dense / 2).isLessThan(side * side * side / 3);
    }
}
