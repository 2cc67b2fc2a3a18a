package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.LinearPrediction;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The figures of Singh and Wu's section 5, with the populations named as in the other papers. */
class SinghWuTest {
    private static final String ANIMALS = "mate ~ female_pop * male_pop + (1|female) + (1|male)";
    /** An animal's place in the design is the same in every experiment, which makes the experiments replicates. */
    private static final String PLACES = "mate ~ female_pop * male_pop + (1|female_place) + (1|male_place)";

    private static Analysis analysis(String formula, String method) {
        return Dusky.formula(formula).family("binomial").method(method);
    }

    private static double[] shares(Fit fit, String group) {
        return fit.tables().get("shares").where("group", group).column("share").numbers();
    }

    @Test
    void meetsCaseOne() {
        Fit fit = analysis(ANIMALS, "hierarchical").fit(Fixtures.salamander());
        assertThat(Fixtures.estimates(fit))
                .containsExactly(new double[] {0.693, -2.011, -0.470, 2.481}, within(0.0005));
        assertThat(shares(fit, "female")).containsExactly(new double[] {0.143, 0.121, 0.218, 0.143}, within(0.001));
        assertThat(shares(fit, "male")).containsExactly(new double[] {0.130, 0.115, 0.176, 0.130}, within(0.001));
        assertThat(Fixtures.variances(analysis(ANIMALS, "linearised").fit(Fixtures.salamander())))
                .containsExactly(new double[] {0.699, 0.631}, within(0.001));
    }

    @Test
    void meetsCaseTwo() {
        Fit fit = analysis(PLACES + " + (1|female_place:male_place)", "hierarchical")
                .fit(Fixtures.salamander());
        double[] female = shares(fit, "female_place");
        double[] total = Vectors.sum(female, 1, shares(fit, "male_place"));
        assertThat(total).containsExactly(new double[] {0.082, 0.077, 0.098, 0.082}, within(0.001));
        assertThat(IntStream.range(0, 4)
                        .mapToDouble(cell -> female[cell] / total[cell])
                        .toArray())
                .containsExactly(new double[] {0.200, 0.136, 0.469, 0.200}, within(0.001));
        assertThat(Fixtures.variances(fit)[2]).isZero();
        Fit taylor = analysis(PLACES, "linearised").option("order", "2").fit(Fixtures.salamander());
        assertThat(Fixtures.variances(taylor)).containsExactly(new double[] {0.091, 0.305}, within(0.001));
        assertThat(Fixtures.estimates(taylor))
                .containsExactly(new double[] {0.764, -2.200, -0.517, 2.717}, within(0.001));
    }

    /** The printed shares score -219.9; these are the minimum that oracle/salamander.R finds. */
    @Test
    void theAdditiveModelReachesTheMinimum() {
        Fit fit = analysis(ANIMALS, "additive").fit(Fixtures.salamander());
        assertThat(fit.parameters().get("workingDeviance")).isCloseTo(-232.138, within(0.001));
        assertThat(shares(fit, "female")).containsExactly(new double[] {0.129, 0.129, 0.181, 0.181}, within(0.001));
        assertThat(shares(fit, "male")).containsExactly(new double[] {0.183, 0.103, 0.183, 0.103}, within(0.001));
    }

    @Test
    void theLeastRidgeJustKeepsPredictionsInRange() {
        Analysis analysis = analysis(ANIMALS, "hierarchical");
        assertThat(Fixtures.warningCodes(analysis.fit(Fixtures.salamander()))).contains("out-of-range");
        Fit fit = analysis.option("ridge", "auto").fit(Fixtures.salamander());
        assertThat(fit.warnings()).isEmpty();
        assertThat(Fixtures.warningCodes(analysis.option(
                                "ridge", Double.toString(0.99 * fit.parameters().get("ridge")))
                        .fit(Fixtures.salamander())))
                .contains("out-of-range");
    }

    @Test
    void restrictedWorkingLikelihoodOfTheFirstOrderModelIsTaylorReml() {
        assertThat(Fixtures.variances(analysis(ANIMALS, "linearised")
                        .option("criterion", "reml")
                        .fit(Fixtures.salamander())))
                .containsExactly(new double[] {0.7090, 0.6417}, within(1e-4));
    }

    /** Equations 4.1 and 4.3 to 4.8 in dense matrices, for counts with a covariate, a ridge and unsampled units. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1.5})
    void predictsAsTheDenseFormulasDo(double ridge) {
        Table all = Fixtures.trial();
        int[] sampled = IntStream.range(0, 280).filter(row -> row % 2 == 0).toArray();
        Fit fit = Dusky.formula("count ~ x + (1|site) + (1|rater)")
                .family("poisson")
                .method("linearised")
                .option("ridge", Double.toString(ridge))
                .fit(all.select(sampled));
        double[] x = all.column("x").numbers();
        double[] mean = Arrays.stream(x)
                .map(value -> Math.exp(Fixtures.estimates(fit)[0] + Fixtures.estimates(fit)[1] * value))
                .toArray();
        RealMatrix z = MatrixUtils.createRealMatrix(320, 26);
        RealMatrix g = MatrixUtils.createRealMatrix(320, 2);
        for (int row = 0; row < 320; row++) {
            z.setEntry(row, all.column("site").codes()[row], mean[row] * Math.sqrt(Fixtures.variances(fit)[0]));
            z.setEntry(row, 16 + all.column("rater").codes()[row], mean[row] * Math.sqrt(Fixtures.variances(fit)[1]));
            g.setRow(row, new double[] {mean[row], mean[row] * x[row]});
        }
        RealMatrix zs = z.getSubMatrix(sampled, IntStream.range(0, 26).toArray());
        RealMatrix gs = g.getSubMatrix(sampled, new int[] {0, 1});
        RealMatrix errors = MatrixUtils.createRealDiagonalMatrix(Matrices.select(mean, sampled));
        RealMatrix sigma = zs.multiply(zs.transpose()).add(errors);
        RealMatrix godambe = MatrixUtils.inverse(
                gs.transpose().multiply(MatrixUtils.inverse(sigma)).multiply(gs));
        RealMatrix estimator = godambe.multiply(gs.transpose()).multiply(MatrixUtils.inverse(sigma));
        double[] residuals = Matrices.select(Vectors.sum(all.column("count").numbers(), -1, mean), sampled);
        assertThat(estimator.operate(residuals)).containsExactly(new double[2], within(1e-6));
        assertThat(fit.fixedCovariance().orElseThrow()[1]).containsExactly(godambe.getRow(1), within(1e-7));

        RealMatrix shrinkage = z.multiply(zs.transpose())
                .multiply(MatrixUtils.inverse(
                        sigma.add(MatrixUtils.createRealIdentityMatrix(140).scalarMultiply(ridge))));
        RealMatrix weights = shrinkage.add(g.subtract(shrinkage.multiply(gs)).multiply(estimator));
        RealMatrix missed = weights.multiply(zs).subtract(z);
        RealMatrix squaredError =
                missed.multiply(missed.transpose()).add(weights.multiply(errors).multiply(weights.transpose()));
        double[] expected = Vectors.sum(mean, 1, shrinkage.operate(residuals));
        double[] expectedErrors = IntStream.range(0, 320)
                .mapToDouble(row -> squaredError.getEntry(row, row))
                .toArray();
        LinearPrediction prediction = fit.capability(LinearPrediction.class).orElseThrow();
        assertThat(prediction.predict(all).column("prediction").numbers()).containsExactly(expected, within(1e-8));
        assertThat(prediction.predict(all).column("meanSquaredError").numbers())
                .containsExactly(expectedErrors, within(1e-5));
        assertThat(fit.tables()
                        .get("conditional-means")
                        .column("meanSquaredError")
                        .numbers())
                .containsExactly(Matrices.select(expectedErrors, sampled), within(1e-5));
        double[] shares = IntStream.range(0, 320)
                .mapToDouble(row -> all.column("sex").cell(row).equals("f")
                        ? all.column("w").numbers()[row]
                        : 0)
                .toArray();
        Vectors.scale(shares, 1 / Arrays.stream(shares).sum());
        Table domain = prediction.predictDomains(all, "sex", "w").where("domain", "f");
        assertThat(domain.column("prediction").numbers()[0]).isCloseTo(Vectors.dot(shares, expected), within(1e-8));
        assertThat(domain.column("meanSquaredError").numbers()[0])
                .isCloseTo(Vectors.dot(shares, squaredError.operate(shares)), within(1e-6));
    }

    @Test
    void predictionsAreReachedFromTheCommandLine() {
        String[] fit = {
            "fit",
            Fixtures.SALAMANDER.toString(),
            "--formula",
            ANIMALS,
            "--family",
            "binomial",
            "--method",
            "hierarchical",
            "--option",
            "shares=constant",
            "--format",
            "csv"
        };
        Function<List<String>, List<String>> lines =
                flags -> Run.of(Stream.concat(Stream.of(fit), flags.stream()).toArray(String[]::new))
                        .out()
                        .lines()
                        .toList();
        assertThat(lines.apply(List.of("--table", "conditional-means")))
                .hasSize(361)
                .startsWith("row,marginalMean,prediction,meanSquaredError");
        assertThat(lines.apply(List.of(
                        "--where", "experiment=1", "--units", Fixtures.SALAMANDER.toString(), "--domain", "season")))
                .hasSize(3)
                .element(1)
                .asString()
                .startsWith("fall,240,0.58333");
    }
}
