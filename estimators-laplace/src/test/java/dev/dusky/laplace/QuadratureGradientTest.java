package dev.dusky.laplace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Differences;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuadratureGradientTest {
    /** With so few points the nodes' movement is a large part of the gradient. */
    @ParameterizedTest
    @CsvSource({
        "binomial, y ~ x + (x | a) + (1 | b), 2",
        "negative-binomial, I(y * b) ~ x + (1 | a/b), 3",
        "ordinal, I(y + (x > 1)) ~ x + (x || b), 2"
    })
    void matchesCentralDifferences(String family, String formula, int points) {
        Random random = new Random(1);
        Table data = Table.of(
                Column.numeric("y", random.ints(96, 0, 2).asDoubleStream().toArray()),
                Column.numeric("x", random.doubles(96, -1, 2).toArray()),
                Column.numeric(
                        "a",
                        IntStream.range(0, 96)
                                .map(row -> row / 12)
                                .asDoubleStream()
                                .toArray()),
                Column.numeric(
                        "b",
                        IntStream.range(0, 96)
                                .map(row -> row / 4)
                                .asDoubleStream()
                                .toArray()));
        Workspace workspace =
                new Workspace(Dusky.formula(formula).family(family).design(data), Settings.defaults());
        LaplaceLikelihood likelihood = new LaplaceLikelihood(
                workspace, new AdaptiveQuadrature(workspace, new Nesting(workspace.design), points));
        LaplaceLikelihood.State at = likelihood.evaluate(
                workspace.start(workspace.startingParameters(false)),
                Arrays.stream(likelihood.layout.covariances.start())
                        .map(value -> value + 0.6)
                        .toArray());
        double[][] differences = Differences.jacobian(
                point -> new double[] {likelihood.evaluate(point, at, false).value()}, at.point());
        assertThat(at.gradient()).containsExactly(Matrices.transpose(differences)[0], within(1e-5));
    }
}
