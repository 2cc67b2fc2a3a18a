package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class McGilchristTest {
    private static final int DATA_SETS = 600;

    /**
     * The simulation of section 7: 30 counts out of 6, in blocks of two. The biases are those of an independent run of
     * the paper's equations on 2,000 data sets, which agree with Table 1's from 100.
     */
    @ParameterizedTest
    @CsvSource({
        "1, blup, -0.96, -0.931, 0.021",
        "1, pql-ml, -0.29, -0.295, 0.044",
        "1, pql-reml, -0.08, -0.093, 0.054",
        "2, blup, -1.64, -1.607, 0.051",
        "2, pql-ml, -0.64, -0.664, 0.064",
        "2, pql-reml, -0.29, -0.319, 0.080"
    })
    void findsTheBiasesOfTableOne(
            double variance, String method, double recomputed, double printed, double printedError) {
        Random random = new Random(1994);
        Analysis analysis = Dusky.formula("cbind(y, 6 - y) ~ x + (1|block)")
                .family("binomial")
                .method(method);
        double[] errors = new double[DATA_SETS];
        for (int set = 0; set < DATA_SETS; set++) {
            double[] effects = DoubleStream.generate(() -> random.nextGaussian() * Math.sqrt(variance))
                    .limit(15)
                    .toArray();
            Fit fit = analysis.fit(Table.of(
                    Column.numeric(
                            "x", IntStream.range(-14, 16).asDoubleStream().toArray()),
                    Column.numeric(
                            "block",
                            IntStream.range(0, 30)
                                    .map(row -> row / 2)
                                    .asDoubleStream()
                                    .toArray()),
                    Column.numeric(
                            "y",
                            IntStream.range(0, 30)
                                    .mapToDouble(row -> random.doubles(6)
                                            .filter(uniform -> uniform
                                                    < 1 / (1 + Math.exp(-0.2 - 0.1 * (row - 14) - effects[row / 2])))
                                            .count())
                                    .toArray())));
            assertThat(fit.converged()).isTrue();
            errors[set] = Fixtures.variances(fit)[0] - variance;
        }
        double spread = Vectors.variance(errors);
        assertThat(Vectors.mean(errors))
                .isCloseTo(recomputed, within(3 * Math.sqrt(spread / DATA_SETS + spread / 2000) + 0.005))
                .isCloseTo(printed, within(3 * Math.sqrt(spread / DATA_SETS + printedError * printedError)));
    }

    /** Section 2: the variances are the mean squares of the predicted effects and of the residuals. */
    @Test
    void blupSolvesItsDefiningEquations() {
        Table data = Fixtures.trial();
        Fit fit = Dusky.formula("normal ~ 1 + (x|site)").method("blup").fit(data);
        double[][] effects = fit.randomEffects().get(0).predictions();
        double[][] squares =
                Matrices.scale(Matrices.multiply(Matrices.transpose(effects), effects), 1.0 / effects.length);
        assertThat(squares[1][1]).isGreaterThan(0.1);
        IntStream.range(0, 2)
                .forEach(i -> assertThat(fit.randomEffects().get(0).covariance()[i])
                        .containsExactly(squares[i], within(1e-6)));
        int[] site = data.column("site").codes();
        double[] x = data.column("x").numbers();
        double[] y = data.column("normal").numbers();
        assertThat(fit.dispersion().orElseThrow())
                .isCloseTo(
                        IntStream.range(0, y.length)
                                .mapToDouble(row -> Math.pow(
                                        y[row]
                                                - Fixtures.estimates(fit)[0]
                                                - effects[site[row]][0]
                                                - effects[site[row]][1] * x[row],
                                        2))
                                .average()
                                .orElseThrow(),
                        within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"pql-reml", "laplace"})
    void twoOrderedCategoriesAreABinaryResponse(String method) {
        Fit ordinal = Dusky.formula("binary ~ x + (x|site)")
                .family("ordinal")
                .method(method)
                .fit(Fixtures.trial());
        Fit binary = Dusky.formula("binary ~ x + (x|site)")
                .family("binomial")
                .method(method)
                .fit(Fixtures.trial());
        assertThat(Fixtures.estimates(ordinal))
                .containsExactly(
                        new double[] {-Fixtures.estimates(binary)[0], Fixtures.estimates(binary)[1]}, within(1e-4));
        assertThat(Fixtures.standardErrors(ordinal)).containsExactly(Fixtures.standardErrors(binary), within(1e-4));
        assertThat(Fixtures.variances(ordinal)).containsExactly(Fixtures.variances(binary), within(1e-4));
    }

    @Test
    void categoriesTakeTheOrderGiven() {
        Table data = Fixtures.trial();
        List<String> words = List.of("none", "mild", "severe", "fatal");
        Table named = Fixtures.with(
                data,
                Column.text(
                        "grade",
                        Arrays.stream(data.column("grade").numbers())
                                .mapToObj(grade -> words.get((int) grade - 1))
                                .toArray(String[]::new)));
        Analysis analysis = Dusky.formula("grade ~ x + (1|site)").family("ordinal");
        Fit fit = analysis.option("categories", "none, mild, moderate, severe, fatal")
                .fit(named);
        assertThat(fit.fixedEffects())
                .map(Estimate::name)
                .containsExactly("none|mild", "mild|severe", "severe|fatal", "x");
        assertThat(Fixtures.estimates(fit)).isEqualTo(Fixtures.estimates(analysis.fit(data)));
        assertThat(Fixtures.warningCodes(fit)).contains("unused-categories");
    }

    /** With no random term, the ML equations for a shape are those of the likelihood itself. */
    @ParameterizedTest
    @CsvSource({"negative-binomial, spread, theta", "beta, fraction, precision"})
    void pqlEstimatesShapesByLikelihood(String family, String response, String shape) {
        Analysis plain = Dusky.formula(response + " ~ x").family(family);
        assertThat(plain.method("pql-ml").fit(Fixtures.trial()).parameters().get(shape))
                .isCloseTo(
                        plain.method("laplace")
                                .fit(Fixtures.trial())
                                .parameters()
                                .get(shape),
                        withinPercentage(0.001));
        Analysis mixed = Dusky.formula(response + " ~ x + (1|site) + (1|rater)").family(family);
        assertThat(mixed.method("pql-reml").fit(Fixtures.trial()).parameters().get(shape))
                .isCloseTo(
                        mixed.method("laplace")
                                .fit(Fixtures.trial())
                                .parameters()
                                .get(shape),
                        withinPercentage(3));
    }
}
