package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.NormalFit;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.normal.LinearMixedModel;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Models with many coefficients or many slopes take their own paths. A wide factor is judged against the same columns
 * given as numbers, which are never sparse; second derivatives are judged against differences of the gradient.
 */
class WideModelsTest {
    private static final int STORES = 40;
    private static final Table DATA = data();
    private static final String NUMBERS =
            IntStream.range(1, STORES).mapToObj(j -> "s" + j).collect(Collectors.joining(" + ", "(", ")"));

    private static Table data() {
        RandomDataGenerator random = new RandomDataGenerator(new Well19937c(7));
        double[] effects = IntStream.range(0, 400)
                .mapToDouble(j -> random.nextGaussian(0, 0.6))
                .toArray();
        List<String> names = List.of("store", "g", "h", "x", "z", "year", "normal", "binary", "count", "grade", "time");
        double[][] columns = new double[names.size()][1600];
        for (int row = 0; row < 1600; row++) {
            int g = random.nextInt(0, 59);
            int h = random.nextInt(0, 11);
            double x = random.nextGaussian(0, 1);
            double z = random.nextGaussian(0, 1);
            double predictor = effects[row % STORES] / 2
                    + effects[40 + g]
                    + effects[100 + h]
                    + x * (0.3 + effects[120 + g] / 2 + effects[180 + h] / 2)
                    + z * (effects[200 + g] + effects[260 + h]) / 2;
            double latent = predictor + random.nextGaussian(0, 1.5);
            double[] cells = {
                row % STORES,
                g,
                h,
                x,
                z,
                2e6 + random.nextInt(0, 9),
                latent,
                latent > 0 ? 1 : 0,
                random.nextPoisson(random.nextGamma(3, Math.exp(predictor) / 3)),
                Math.max(-1, Math.min(1, Math.rint(latent))),
                random.nextExponential(Math.exp(-predictor))
            };
            for (int j = 0; j < cells.length; j++) {
                columns[j][row] = cells[j];
            }
        }
        return Table.of(Stream.concat(
                        IntStream.range(0, names.size()).mapToObj(j -> Column.numeric(names.get(j), columns[j])),
                        IntStream.range(1, STORES)
                                .mapToObj(j -> Column.numeric(
                                        "s" + j,
                                        Arrays.stream(columns[0])
                                                .map(store -> store == j ? 1 : 0)
                                                .toArray())))
                .toList());
    }

    private static double[] errors(Fit fit) {
        return fit.fixedEffects().stream()
                .mapToDouble(effect -> effect.standardError().orElseThrow())
                .toArray();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        normal ~ x + STORE + (x|g) + (1|h);   gaussian; reml
        normal ~ STORE * year + (1|g);        gaussian; laplace
        binary ~ x + STORE + (1|g);           binomial; laplace
        binary ~ STORE + x + (1|g) + (1|h);   binomial; reml
        binary ~ STORE + (1|g);               binomial; agq
        binary ~ STORE + (1|g) + (1|h);       binomial; pql-reml
        binary ~ STORE + (1|g);               binomial; ep
        count ~ STORE + x + I(2 * x) + (1|g); nbinom2;  laplace
        grade ~ x + STORE + (1|g);            ordinal;  laplace
        Surv(time, binary) ~ STORE + (1|g);   cox;      laplace
        """)
    void aWideFactorFitsAsItsColumnsDo(String formula, String family, String method) {
        Fit sparse = Dusky.formula(formula.replace("STORE", "factor(store)"))
                .family(family)
                .method(method)
                .fit(DATA);
        Fit whole = Dusky.formula(formula.replace("STORE", NUMBERS))
                .family(family)
                .method(method)
                .fit(DATA);
        double[] expected = errors(whole);
        assertThat(Fixtures.warningCodes(sparse)).isEqualTo(Fixtures.warningCodes(whole));
        assertThat(sparse.logLikelihood().orElse(0))
                .isCloseTo(whole.logLikelihood().orElse(0), within(1e-5));
        assertThat(MathArrays.ebeDivide(Fixtures.estimates(sparse), expected))
                .containsExactly(MathArrays.ebeDivide(Fixtures.estimates(whole), expected), within(1e-3));
        assertThat(Arrays.stream(MathArrays.ebeDivide(errors(sparse), expected)))
                .allSatisfy(ratio -> assertThat(ratio).isCloseTo(1, within(1e-3)));
    }

    @Test
    void theLaterOfCollinearColumnsAreDropped() {
        Fit fit = Dusky.formula("normal ~ I(store < 20) + factor(store) + s3 + (1|g)")
                .fit(DATA);
        assertThat(fit.recipe().fixedNames()).hasSize(STORES).doesNotContain("factor(store)39", "s3");
    }

    @Test
    void aPenaltyDoesNotDependOnTheBasis() {
        Function<String, Fit> fit = columns -> Dusky.formula("binary ~ x + " + columns + " + (1|g)")
                .family("binomial")
                .option("penalty", "0.1")
                .fit(DATA);
        assertThat(Fixtures.estimates(fit.apply("factor(store)")))
                .containsExactly(Fixtures.estimates(fit.apply(NUMBERS)), within(1e-4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        binary ~ x + factor(store) + (1|g);         binomial
        count ~ x + factor(store) + (x|g) + (1|h);  nbinom2
        grade ~ x + factor(h) + (1|g);              ordinal
        """)
    void theCoefficientsCurvatureIsThatOfDifferences(String formula, String family) {
        Workspace workspace =
                new Workspace(Dusky.formula(formula).family(family).design(DATA), Settings.defaults());
        LaplaceLikelihood likelihood = new LaplaceLikelihood(workspace, null);
        assertCurvature(
                likelihood,
                Objects.requireNonNull(likelihood.evaluate(
                        workspace.start(workspace.startingParameters(false)), likelihood.layout.covariances.start())));
    }

    @ParameterizedTest
    @CsvSource({"us, true", "us, false", "cs, true"})
    void soIsThatOfManyVariances(String structure, boolean restricted) {
        Workspace workspace = new Workspace(
                Dusky.formula("normal ~ x + " + structure + "(x * z|g) + (x * z|h)")
                        .design(DATA),
                Settings.defaults());
        Effects start = workspace.start(workspace.startingParameters(true));
        LinearMixedModel likelihood = new LinearMixedModel(
                new WorkingModel(workspace, start, workspace.random.zeros(), workspace.surface.projectCurvature()),
                NormalFit.relativeCovariances(workspace),
                restricted,
                true);
        double[] theta = likelihood.covariances().start();
        Arrays.setAll(theta, j -> theta[j] / 3 + 0.01 * j);
        assertCurvature(likelihood, Objects.requireNonNull(likelihood.evaluate(theta, true)));
    }

    private static <E extends Evaluation> void assertCurvature(Objective<E> objective, E at) {
        double[][] curvature = objective.leadingCurvature(at);
        assertThat(curvature.length).isGreaterThan(11);
        for (int j = 0; j < curvature.length; j++) {
            double[][] gradients = new double[2][];
            for (int side = 0; side < 2; side++) {
                double[] point = at.point().clone();
                point[j] += side == 0 ? -1e-5 : 1e-5;
                gradients[side] = Objects.requireNonNull(objective.evaluate(point, at, false))
                        .gradient();
            }
            for (int k = 0; k < curvature.length; k++) {
                assertThat(curvature[j][k])
                        .isCloseTo(
                                (gradients[0][k] - gradients[1][k]) / 2e-5,
                                within(1e-5 * Math.sqrt(Math.abs(curvature[j][j] * curvature[k][k]))));
            }
        }
    }
}
