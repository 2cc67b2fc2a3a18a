package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits with t or mixture effects for each level, against brute force, and what is refused. */
class LevelEffectsTest {
    private static final Table HEAVY = LevelData.of(30, random -> {
        double scale = Math.abs(LevelData.heavy(random)) + 0.3;
        return new double[] {scale * random.nextGaussian(), scale * random.nextGaussian()};
    });

    private static final Table MIXED =
            LevelData.of(30, random -> new double[] {LevelData.twoKinds(random, 3), LevelData.heavy(random)});

    /** An entry of a level's covariance, given its scale. */
    private interface Entry {
        double at(int row, int other, double squaredScale);
    }

    private static Fit fit(String formula, String effects, Table data) {
        return Dusky.formula(formula)
                .method("qmc")
                .effects(EffectsDistribution.parse(effects))
                .fit(data);
    }

    /** The density of a level's normal rows, averaged over the gamma distribution of its precision. */
    private static double density(int level, IntToDoubleFunction residual, Entry entry, double freedom) {
        int first = LevelData.ROWS * level;
        RealVector residuals = MatrixUtils.createRealVector(IntStream.range(first, first + LevelData.ROWS)
                .mapToDouble(residual)
                .toArray());
        DoubleUnaryOperator given = squaredScale -> {
            RealMatrix covariance = MatrixUtils.createRealMatrix(IntStream.range(first, first + LevelData.ROWS)
                    .mapToObj(i -> IntStream.range(first, first + LevelData.ROWS)
                            .mapToDouble(j -> entry.at(Math.min(i, j), Math.max(i, j), squaredScale))
                            .toArray())
                    .toArray(double[][]::new));
            CholeskyDecomposition root = new CholeskyDecomposition(covariance);
            return Math.exp(-residuals.dotProduct(root.getSolver().solve(residuals)) / 2)
                    / Math.sqrt(root.getDeterminant() * Math.pow(2 * Math.PI, LevelData.ROWS));
        };
        double half = freedom / 2;
        return Double.isInfinite(freedom)
                ? given.applyAsDouble(1)
                : IntStream.range(-110, 20)
                        .mapToDouble(i -> 0.2 * i)
                        .map(log -> 0.2
                                * Math.exp(half * (Math.log(half) + log - Math.exp(log)) - Gamma.logGamma(half))
                                * given.applyAsDouble(Math.exp(-log)))
                        .sum();
    }

    /** The fit has the likelihood's value, and each estimate is within 0.02 standard errors of its best. */
    private static void assertMaximises(Fit fit, ToDoubleBiFunction<double[], Integer> ofLevel) {
        List<ParameterEstimate> estimates = fit.estimates().stream()
                .filter(estimate -> estimate.key().kind() != ParameterKey.Kind.METHOD)
                .toList();
        ToDoubleFunction<double[]> total = point -> IntStream.range(0, fit.observations() / LevelData.ROWS)
                .mapToDouble(level -> Math.log(ofLevel.applyAsDouble(point, level)))
                .sum();
        double[] point =
                estimates.stream().mapToDouble(ParameterEstimate::estimate).toArray();
        assertThat(fit.warnings()).isEmpty();
        assertThat(fit.parameterCount()).isEqualTo(point.length);
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(total.applyAsDouble(point), within(0.003));
        for (int j = 0; j < point.length; j++) {
            double[] above = point.clone();
            double[] below = point.clone();
            above[j] += 0.01 * estimates.get(j).standardError().orElseThrow();
            below[j] -= 0.01 * estimates.get(j).standardError().orElseThrow();
            assertThat((total.applyAsDouble(above) - total.applyAsDouble(below)) / 0.02)
                    .as(estimates.get(j).name())
                    .isCloseTo(0, within(0.02));
        }
    }

    @Test
    void theTermsOfAGroupShareALevelsScale() {
        double[] x = HEAVY.column("x").numbers();
        double[] y = HEAVY.column("y").numbers();
        assertMaximises(
                fit("y ~ 1 + (1|g) + (0 + x|g)", "g=t", HEAVY),
                (p, level) -> density(
                        level,
                        i -> y[i] - p[0],
                        (i, j, s) -> s * (p[1] + p[2] * x[i] * x[j]) + (i == j ? p[3] : 0),
                        p[4]));
    }

    @Test
    void aNestedGroupStaysNormal() {
        double[] y = HEAVY.column("y").numbers();
        double[] x = HEAVY.column("x").numbers();
        assertMaximises(
                fit("y ~ 1 + (1|g) + (0 + x|g:h)", "g=t:3", HEAVY),
                (p, level) -> density(
                        level,
                        i -> y[i] - p[0],
                        (i, j, s) -> s * p[1] + ((i - j) % 2 == 0 ? p[2] * x[i] * x[j] : 0) + (i == j ? p[3] : 0),
                        3));
    }

    @Test
    void aMixtureShiftsTheInterceptAlone() {
        double[] x = MIXED.column("x").numbers();
        double[] y = MIXED.column("y").numbers();
        assertMaximises(fit("y ~ 1 + (1 + x|g)", "g=mixture:0.3", MIXED), (p, level) -> {
            Entry entry = (i, j, s) -> p[1] + p[2] * (x[i] + x[j]) + p[3] * x[i] * x[j] + (i == j ? p[4] : 0);
            return 0.3 * density(level, i -> y[i] - p[0] + 0.7 * p[5], entry, Double.POSITIVE_INFINITY)
                    + 0.7 * density(level, i -> y[i] - p[0] - 0.3 * p[5], entry, Double.POSITIVE_INFINITY);
        });
    }

    @Test
    void twoGroupsHaveIndependentDraws() {
        double[] x = MIXED.column("x").numbers();
        double[] y = MIXED.column("y").numbers();
        Fit fit = fit("y ~ 1 + (1|g) + (0 + x|same)", "same=t:3,g=mixture:0.3", MIXED);
        assertThat(fit.effectsDistribution()).hasToString("g=mixture:0.3,same=t:3");
        assertMaximises(fit, (p, level) -> {
            Entry entry = (i, j, s) -> p[1] + s * p[2] * x[i] * x[j] + (i == j ? p[3] : 0);
            return 0.3 * density(level, i -> y[i] - p[0] + 0.7 * p[4], entry, 3)
                    + 0.7 * density(level, i -> y[i] - p[0] - 0.3 * p[4], entry, 3);
        });
    }

    @Test
    void aGrossOutlierIsFarOutInTheTail() {
        Table plain = LevelData.of(40, random -> new double[] {random.nextGaussian(), 0});
        double[] y = plain.column("y").numbers();
        IntStream.range(0, LevelData.ROWS).forEach(row -> y[row] += 2000);
        assertMaximises(
                fit("y ~ 1 + (1|g)", "g=t:10", Fixtures.with(plain, Column.numeric("y", y))),
                (p, level) -> density(level, i -> y[i] - p[0], (i, j, s) -> s * p[1] + (i == j ? p[2] : 0), 10));
    }

    @Test
    void numbersOfOneNameCarryTheirGroups() {
        EffectsDistribution effects = EffectsDistribution.parse("a=t, f(b, k=2)=t,c=mixture:0.5,d=t:3");
        assertThat(effects.parameters())
                .containsExactly("a degreesOfFreedom", "f(b, k=2) degreesOfFreedom", "separation");
        assertThat(EffectsDistribution.parse(effects.toString())).isEqualTo(effects);
    }

    @Test
    void aNormalGroupIsNothingSpecial() {
        Fit fit = Dusky.formula("y ~ (1|g)")
                .effects("g", EffectsDistribution.normal())
                .fit(HEAVY);
        assertThat(fit.effectsDistribution()).isEqualTo(EffectsDistribution.normal());
        assertThat(fit.method()).isEqualTo("reml");
    }

    @Test
    void fewLevelsWarn() {
        assertThat(Dusky.formula("y ~ (1|g) + (1|h)")
                        .effects(EffectsDistribution.parse("g=t,h=t"))
                        .design(HEAVY)
                        .warnings())
                .filteredOn(warning -> warning.code().equals("few-levels"))
                .singleElement()
                .satisfies(warning -> assertThat(warning.message()).contains("'h' has only 2 levels"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            y ~ (1|g) + (1|h); k=t; The groups are 'g', 'h'
            y ~ (1|g); k=normal; no random term has that group
            y ~ (1|g); g=t,g=t:3; more than once
            y ~ (1|g); t,g=t; both with a group
            y ~ (1|g); g=cauchy; not 'cauchy'
            y ~ (0 + x + h|g); g=mixture:0.5; no intercept among x, h
            y ~ ou(0 + numFactor(x)|g); g=t; correlated by their distance
            y ~ (1|g) + (1|h); g=t; The method mcml
            """)
    void whatCannotBeFittedIsNamed(String formula, String effects, String message) {
        assertThatThrownBy(() -> fit(formula, effects, HEAVY))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void otherPartsOfAModelAreRefused() {
        Analysis robust = Dusky.formula("y ~ (1|g)").effects("g", EffectsDistribution.studentT());
        assertThatThrownBy(() -> robust.residual("ar1(1|g)").design(HEAVY))
                .hasMessageContaining("needs normal random effects");
        assertThatThrownBy(() -> robust.dispersion("~ (1|same)")
                        .effects("same", EffectsDistribution.studentT())
                        .design(HEAVY))
                .hasMessageContaining("only in a zero-inflation or dispersion formula");
        assertThatThrownBy(() -> robust.method("laplace").fit(HEAVY))
                .hasMessageContaining("effects for each level of a group");
        assertThatThrownBy(() -> Dusky.formula("y ~ (1|g)")
                        .effects(EffectsDistribution.studentT())
                        .effects("g", EffectsDistribution.studentT()))
                .hasMessageContaining("both with a group");
    }
}
