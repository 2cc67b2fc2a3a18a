package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models at the edge of what can be estimated give a right answer or a clear reason. */
class AwkwardModelsTest {
    private static final Table TRIAL = Fixtures.trial();

    private static Table with(Table table, String name, IntToDoubleFunction value) {
        return Fixtures.with(
                table,
                Column.numeric(
                        name,
                        IntStream.range(0, table.rowCount()).mapToDouble(value).toArray()));
    }

    private static double at(String column, int row) {
        return TRIAL.column(column).numbers()[row];
    }

    private static boolean isArm(String arm, int row) {
        return arm.equals(TRIAL.column("arm").cell(row));
    }

    private static String message(Fit fit, String code) {
        return fit.warnings().stream()
                .filter(warning -> warning.code().equals(code))
                .map(Warning::message)
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource({"normal, gaussian", "count, poisson"})
    void aVarianceOfZeroLeavesTheOtherErrorsAsWithoutItsTerm(String response, String family) {
        // Each copy holds the same rows, so copies cannot differ.
        Table copies = with(
                TRIAL.select(IntStream.range(0, 960).map(row -> row % 320).toArray()),
                "copy",
                row -> Math.floorDiv(row, 320));
        Fit fit = Dusky.formula(response + " ~ x + (1|subject) + (1|copy)")
                .family(family)
                .fit(copies);
        Fit plain =
                Dusky.formula(response + " ~ x + (1|subject)").family(family).fit(copies);
        assertThat(fit.converged()).isTrue();
        assertThat(Fixtures.variances(fit)[1]).isZero();
        assertThat(message(fit, "singular")).contains("'copy'", "zero");
        assertThat(Fixtures.standardErrors(fit)).containsExactly(Fixtures.standardErrors(plain), within(1e-4));
        assertThat(fit.randomEffects().get(0).covarianceStandardErrors().orElseThrow()[0])
                .containsExactly(
                        plain.randomEffects().get(0).covarianceStandardErrors().orElseThrow()[0], within(1e-3));
    }

    @Test
    void aCorrelationOfOneIsAConvergedFitWithANote() {
        // The noise is at right angles to each subject's line, and the slopes are the intercepts.
        double[] noise = {1, -1, -1, 1};
        Table data = with(
                TRIAL,
                "y",
                row -> Math.sin(at("subject", row)) * (1 + at("visit", row)) + noise[row % 4] * Math.cos(row / 4));
        Fit fit = Dusky.formula("y ~ visit + (visit|subject)").fit(data);
        double[][] covariance = fit.randomEffects().get(0).covariance();
        assertThat(fit.converged()).isTrue();
        assertThat(covariance[0][1] / Math.sqrt(covariance[0][0] * covariance[1][1]))
                .isCloseTo(1, within(1e-9));
        assertThat(message(fit, "singular")).contains("'subject'", "perfectly correlated");
        assertThat(DoubleStream.of(Fixtures.standardErrors(fit))).allMatch(error -> error > 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "x + constant; x; constant",
                "x + z + I(2 * x - z); x + z; I(2 * x - z)",
                "arm * sex; cell; armc:sexm"
            })
    void aRedundantColumnIsDroppedByNameAndPredictionStillWorks(String terms, String equivalent, String dropped) {
        Table kept = with(TRIAL, "constant", row -> 7)
                .select(IntStream.range(0, 320)
                        .filter(row -> !isArm("c", row)
                                || "f".equals(TRIAL.column("sex").cell(row)))
                        .toArray());
        Table data = Fixtures.with(
                kept,
                Column.text(
                        "cell",
                        IntStream.range(0, kept.rowCount())
                                .mapToObj(row -> kept.column("arm").cell(row)
                                        + kept.column("sex").cell(row))
                                .toArray(String[]::new)));
        Function<Fit, double[]> predict = fit -> Predictions.of(fit, data, Averaging.CONDITIONAL, Scale.LINK)
                .table()
                .column("prediction")
                .numbers();
        Fit fit = Dusky.formula("count ~ " + terms + " + (1|subject)")
                .family("poisson")
                .fit(data);
        assertThat(message(fit, "dropped-columns")).contains(dropped);
        assertThat(predict.apply(fit))
                .containsExactly(
                        predict.apply(Dusky.formula("count ~ " + equivalent + " + (1|subject)")
                                .family("poisson")
                                .fit(data)),
                        within(1e-4));
    }

    static Stream<Arguments> separated() {
        return Stream.of("laplace", "agq", "pql-reml", "qmc")
                .flatMap(method -> Stream.of(
                        Arguments.of(method, "binomial", "x", with(TRIAL, "y", row -> at("x", row) > 0 ? 1 : 0)),
                        Arguments.of(
                                method,
                                "binomial",
                                "armb",
                                with(TRIAL, "y", row -> isArm("b", row) ? 1 : at("binary", row))),
                        Arguments.of(
                                method,
                                "binomial",
                                "arm",
                                with(TRIAL, "y", row -> isArm("a", row) ? 0 : at("binary", row))),
                        Arguments.of(
                                method,
                                "poisson",
                                "armc",
                                with(TRIAL, "y", row -> isArm("c", row) ? 0 : at("count", row))),
                        Arguments.of(
                                method,
                                "negative-binomial",
                                "armc",
                                with(TRIAL, "y", row -> isArm("c", row) ? 0 : at("spread", row))),
                        Arguments.of(
                                method,
                                "ordinal",
                                "armb",
                                with(TRIAL, "y", row -> isArm("b", row) ? 1 : at("grade", row)))));
    }

    @ParameterizedTest
    @MethodSource
    void separated(String method, String family, String effect, Table data) {
        Analysis analysis =
                Dusky.formula("y ~ x + arm + (1|subject)").family(family).method(method);
        assertThat(message(analysis.fit(data), "separation")).contains(effect, "penalty");
        Fit penalised = analysis.option("penalty", "2.5").fit(data);
        assertThat(Fixtures.warningCodes(penalised)).doesNotContain("separation", "not-converged");
        assertThat(DoubleStream.of(Fixtures.estimates(penalised))).allMatch(estimate -> Math.abs(estimate) < 20);
    }

    @ParameterizedTest
    @CsvSource({
        "binary, binomial, log",
        "rare, poisson, identity",
        "count, poisson, identity",
        "positive, gamma, inverse",
        "positive, gamma, identity",
        "rare, poisson, sqrt"
    })
    void aBoundedLinkConvergesOrGivesTheCause(String response, String family, String link) {
        for (String method : List.of("laplace", "agq", "pql-reml")) {
            Run run = Run.of(
                    "fit",
                    Fixtures.TRIAL.toString(),
                    "--formula",
                    response + " ~ x + (1|subject)",
                    "--family",
                    family,
                    "--link",
                    link,
                    "--method",
                    method);
            assertThat(run.out()).doesNotContain("NaN");
            assertThat(run.status()).isIn(0, 2, 3);
            assertThat(run.status() == 0
                            || (run.out() + run.err())
                                    .replaceAll("\\s+", " ")
                                    .contains("range of the " + link + " link"))
                    .as("%s %s", method, run)
                    .isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-40, 25, 700})
    void aLargeOffsetOnlyMovesTheCloglogIntercept(double offset) {
        Analysis analysis = Dusky.formula("binary ~ x + offset(shift) + (1|subject)")
                .family("binomial")
                .link("cloglog");
        Fit plain = analysis.fit(with(TRIAL, "shift", row -> at("z", row)));
        Fit moved = analysis.fit(with(TRIAL, "shift", row -> at("z", row) + offset));
        assertThat(Fixtures.warningCodes(moved)).isEqualTo(Fixtures.warningCodes(plain));
        assertThat(Fixtures.estimates(moved))
                .containsExactly(
                        new double[] {Fixtures.estimates(plain)[0] - offset, Fixtures.estimates(plain)[1]},
                        within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"poisson, laplace", "poisson, agq", "poisson, pql-ml", "negative-binomial, laplace"})
    void countsInTheMillionsRevealTheirEffects(String family, String method) {
        SplittableRandom random = new SplittableRandom(1);
        double[] effects = DoubleStream.generate(random::nextGaussian).limit(80).toArray();
        // So large a count has a normal square root, of variance one quarter.
        Table data = with(
                TRIAL,
                "y",
                row -> Math.rint(Math.pow(
                        Math.exp((15 + 0.3 * at("x", row) + effects[row / 4]) / 2) + random.nextGaussian() / 2, 2)));
        Fit fit = Dusky.formula("y ~ x + (1|subject)")
                .family(family)
                .method(method)
                .fit(data);
        assertThat(Fixtures.warningCodes(fit)).isSubsetOf("poisson-limit");
        assertThat(Fixtures.estimates(fit))
                .containsExactly(new double[] {15 + StatUtils.mean(effects), 0.3}, within(3e-4));
        assertThat(Fixtures.variances(fit)[0]).isCloseTo(StatUtils.populationVariance(effects), within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"gaussian, reml", "binomial, laplace", "binomial, agq", "ordinal, laplace"})
    void aStandardDeviationOfTenConverges(String family, String method) {
        SplittableRandom random = new SplittableRandom(2);
        double[] effects = DoubleStream.generate(() -> 10 * random.nextGaussian())
                .limit(200)
                .toArray();
        Table groups = Table.of(Column.numeric(
                "g", IntStream.range(0, 4000).mapToDouble(row -> row % 200).toArray()));
        Table data = with(groups, "y", row -> {
            double latent = effects[row % 200] + Math.log(1 / random.nextDouble() - 1);
            return family.equals("gaussian")
                    ? latent
                    : (latent > 0 ? 1 : 0) + (family.equals("ordinal") && latent > 4 ? 1 : 0);
        });
        Fit fit = Dusky.formula("y ~ 1 + (1|g)").family(family).method(method).fit(data);
        assertThat(Fixtures.warningCodes(fit)).isSubsetOf("laplace-inaccurate", "spurious-maximum", "quadrature-error");
        // An approximation may be far out here, but then it must say so.
        if (fit.warnings().isEmpty()) {
            assertThat(Math.sqrt(Fixtures.variances(fit)[0])).isCloseTo(10, withinPercentage(25));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "normal; gaussian",
                "count; poisson",
                "positive; gamma",
                "grade; ordinal",
                "Surv(time, status); cox"
            })
    void rowsOfWeightZeroAreDroppedRows(String response, String family) {
        Analysis analysis =
                Dusky.formula(response + " ~ scale(x) + (1|subject)").family(family);
        Fit weighted = analysis.weights("use").fit(with(TRIAL, "use", row -> row % 7 == 0 || row < 8 ? 0 : 1));
        Fit dropped = analysis.fit(
                TRIAL.select(IntStream.range(8, 320).filter(row -> row % 7 != 0).toArray()));
        assertThat(weighted.observations()).isEqualTo(dropped.observations());
        assertThat(weighted.logLikelihood().orElseThrow())
                .isCloseTo(dropped.logLikelihood().orElseThrow(), within(1e-7));
        assertThat(Fixtures.estimates(weighted)).containsExactly(Fixtures.estimates(dropped), within(1e-6));
    }

    @Test
    void aNegativeBinomialWithoutOverdispersionEndsAtItsPoissonLimit() {
        Analysis analysis = Dusky.formula("grade ~ x + (1|subject)");
        Fit fit = analysis.family("negative-binomial").fit(TRIAL);
        assertThat(Fixtures.warningCodes(fit)).contains("poisson-limit").doesNotContain("not-converged");
        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(analysis.family("poisson").fit(TRIAL).logLikelihood().orElseThrow(), within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"only, one level", "each, has one row"})
    void aGroupThatCannotShowAVarianceIsRefusedByName(String group, String reason) {
        Table data = with(with(TRIAL, "only", row -> 1), "each", row -> row);
        assertThatThrownBy(() -> Dusky.formula("normal ~ x + (1|" + group + ")").fit(data))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("'" + group + "'", reason);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"(factor(visit)|subject)", "(1|subject) + (1|factor(subject))", "factor(subject) + (1|subject)"})
    void effectsThatCannotBeIdentifiedAreFlaggedByName(String terms) {
        assertThat(message(Dusky.formula("normal ~ x + " + terms).fit(TRIAL), "not-identifiable"))
                .contains("'subject'");
    }

    @Test
    void oneAnalysisServesManyThreadsAtOnce() {
        List<Analysis> analyses = Stream.of("laplace", "pql-reml", "reml-exact", "hierarchical")
                .map(Dusky.formula(Fixtures.BY_CROSS).family("binomial")::method)
                .toList();
        Table data = Fixtures.salamander();
        List<double[]> alone = analyses.stream()
                .map(analysis -> Fixtures.variances(analysis.threads(1).fit(data)))
                .toList();
        List<CompletableFuture<double[]>> together = IntStream.range(0, 24)
                .mapToObj(run -> CompletableFuture.supplyAsync(
                        () -> Fixtures.variances(analyses.get(run % 4).fit(data)), task -> new Thread(task).start()))
                .toList();
        IntStream.range(0, 24)
                .forEach(run -> assertThat(together.get(run).join()).containsExactly(alone.get(run % 4)));
    }
}
