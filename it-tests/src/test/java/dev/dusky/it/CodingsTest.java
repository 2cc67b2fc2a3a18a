package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Tests;
import dev.dusky.io.SavedFits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Factors, contrasts and conditions. The figures are those of lmerTest and emmeans that oracle/codings.R prints. */
class CodingsTest {
    private static final Table FULL = Fixtures.trial().where("x > -1");
    private static final Table HOLED = FULL.where("!(arm == 'a' & visit == 2)");
    private static final Analysis FACTORIAL =
            Dusky.formula("normal ~ arm * visit + sex * z + (1|subject)").factor("visit");

    @TempDir
    private Path folder;

    private static double[] statistics(Table tests) {
        return tests.column("statistic").numbers();
    }

    private static double[] means(Fit fit, String by, String column) {
        return MarginalMeans.of(fit, List.of(by), Averaging.ZERO, Scale.LINK)
                .table(0.95)
                .column(column)
                .numbers();
    }

    private static double[] predictions(Fit fit) {
        return Predictions.of(fit, FULL, Averaging.CONDITIONAL, Scale.LINK)
                .table()
                .column("prediction")
                .numbers();
    }

    private Fit saved(Fit fit) {
        SavedFits.save(fit, folder.resolve("fit.json"));
        return SavedFits.load(folder.resolve("fit.json"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"treatment", "sum", "helmert", "poly", "sas"})
    void typeThreeTestsAreLmerTestsUnderEveryCoding(String coding) {
        Analysis analysis = FACTORIAL.contrasts(Contrasts.named(coding));
        assertThat(statistics(Tests.termsOfTypeThree(analysis.fit(FULL))))
                .containsExactly(
                        new double[] {4.598569, 1.072404, 0.003555, 0.013921, 1.821302, 0.149152}, within(1e-4));
        Table withEmptyCell = Tests.termsOfTypeThree(analysis.fit(HOLED));
        assertThat(withEmptyCell.column("df").numbers()).containsExactly(2, 3, 1, 1, 5, 1);
        assertThat(statistics(withEmptyCell))
                .containsExactly(
                        new double[] {5.088745, 1.322773, 0.356167, 0.092860, 1.840445, 0.113658}, within(1e-4));
    }

    static Stream<Contrasts> codings() {
        return Stream.of(
                Contrasts.sum(),
                Contrasts.helmert(),
                Contrasts.polynomial(),
                Contrasts.sas(),
                Contrasts.of(List.of("p", "q"), new double[][] {{3, 1}, {0.5, 1}, {-1, 7}}));
    }

    @ParameterizedTest
    @MethodSource("codings")
    void noCodingChangesAMeanATestOrAPrediction(Contrasts contrasts) {
        for (String terms : List.of("arm * visit + sex * z", "0 + visit + arm:visit + arm:z", "visit / arm")) {
            Analysis analysis =
                    Dusky.formula("normal ~ " + terms + " + (1|subject)").factor("visit");
            Fit plain = analysis.fit(HOLED);
            Fit coded = analysis.contrasts("arm", contrasts)
                    .contrasts(Contrasts.helmert())
                    .fit(HOLED);
            assertThat(statistics(Tests.terms(coded))).containsExactly(statistics(Tests.terms(plain)), within(1e-5));
            assertThat(statistics(Tests.termsOfTypeThree(coded)))
                    .containsExactly(statistics(Tests.termsOfTypeThree(plain)), within(1e-5));
            Fit whole = saved(analysis.contrasts("arm", contrasts).fit(FULL));
            assertThat(means(whole, "arm", "estimate"))
                    .containsExactly(means(analysis.fit(FULL), "arm", "estimate"), within(1e-6));
            assertThat(predictions(whole)).containsExactly(predictions(analysis.fit(FULL)), within(1e-6));
        }
    }

    @Test
    void codingsAndSplinesInAMixedModelGiveRsNumbers() {
        Fit fit = Dusky.formula("normal ~ arm * visit + splines::ns(z, 2) + (arm|subject)")
                .ordered("visit")
                .contrasts("arm", Contrasts.helmert())
                .fit(FULL);
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(-602.86172, within(1e-4));
        assertThat(fit.fixedEffects())
                .filteredOn(effect -> List.of("arm2", "visit.L").contains(effect.name()))
                .map(Estimate::estimate)
                .zipSatisfy(
                        List.of(-0.128213, -0.159265),
                        (actual, expected) -> assertThat(actual).isCloseTo(expected, within(1e-4)));
        assertThat(means(fit, "arm", "estimate"))
                .containsExactly(new double[] {10.019795, 11.052683, 10.151600}, within(1e-4));
        assertThat(means(fit, "arm", "standardError"))
                .containsExactly(new double[] {0.303734, 0.390738, 0.343915}, within(1e-4));
    }

    @Test
    void aRandomTermHasItsFactorsContrasts() {
        Design design = Dusky.formula("normal ~ (arm|site)")
                .contrasts("arm", Contrasts.sum())
                .design(FULL);
        assertThat(design.randomTerms().get(0).columnNames()).containsExactly("(Intercept)", "arm1", "arm2");
        assertThat(FULL.column("arm").cell(0)).isEqualTo("c");
        assertThat(Arrays.stream(design.randomTerms().get(0).columns()).mapToDouble(column -> column[0]))
                .containsExactly(1.0, -1.0, -1.0);
    }

    @Test
    void restrictedLikelihoodsUnderTwoCodingsAreNotCompared() {
        Fit sum = Dusky.formula("normal ~ arm + (1|subject)")
                .contrasts(Contrasts.sum())
                .fit(FULL);
        Fit helmert = Dusky.formula("normal ~ arm + (1|subject) + (1|rater)")
                .contrasts(Contrasts.helmert())
                .fit(FULL);
        assertThatThrownBy(() -> Tests.likelihoodRatio(sum, helmert)).hasMessageContaining("contrasts");
    }

    @Test
    void meansGoOverTheIntervalsOfACutAndStandAtTheMeanDay() {
        Table rows = Table.of(
                Column.numeric("y", 1, 2, 4, 8, 9, 15),
                Column.numeric("x", 1, 2, 3, 4, 11, 12),
                Column.text("day", "2020-01-01", "2020-01-01", "2020-01-01", "2020-01-02", "2020-01-05", "2020-01-08"));
        assertThat(means(Dusky.formula("y ~ cut(x, c(0, 10, 20))").fit(rows), "x", "estimate"))
                .containsExactly(new double[] {3.75, 12}, within(1e-9));
        // A line goes through the means.
        assertThat(MarginalMeans.of(Dusky.formula("y ~ as.Date(day)").fit(rows), List.of(), Averaging.ZERO, Scale.LINK)
                        .table(0.95)
                        .column("estimate")
                        .numbers())
                .containsExactly(new double[] {6.5}, within(1e-9));
    }

    @Test
    void aDateMayHaveAFormat() {
        Table rows = Table.of(Column.numeric("y", 1, 2, 4), Column.text("day", "01JAN1970", "29feb2020", "02JAN1970"));
        assertThat(Dusky.formula("y ~ as.Date(day, format = '%d%b%Y')")
                        .design(rows)
                        .fixedColumns()[1])
                .containsExactly(0, 18_321, 1);
    }

    @Test
    void aDotIsTheOtherColumns() {
        Table rows = Table.of(
                Stream.of("normal", "x", "arm", "subject").map(FULL::column).toList());
        Fit fit = Dusky.formula("normal ~ .^2 - subject - subject:. + (1|subject)")
                .fit(rows);
        assertThat(saved(fit).recipe().fixedNames())
                .containsExactly("(Intercept)", "x", "armb", "armc", "x:armb", "x:armc");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '#', textBlock = """
            normal ~ arm;              --factor=arm=a,b;       'c' in row 1, which is not among its declared levels
            normal ~ arm;              --factor=amr;           no column 'amr'
            normal ~ visit;            --contrasts=visit=sum;  only a factor has contrasts
            normal ~ C(visit, sum);    --seed=1;               only a factor has contrasts
            normal ~ arm;              --contrasts=arm=effect; no coding 'effect'
            normal ~ ns(visit, 4);     --seed=1;               needs 5 distinct values
            normal ~ ns(x, k);         --seed=1;               'k' needs R's session
            normal ~ mine(x);          --seed=1;               no function 'mine'
            normal ~ d[["x"]];         --seed=1;               needs R's session
            normal ~ as.integer(arm);  --seed=1;               wrap it in factor()
            normal ~ x;                --where=x + 1;          true or false
            normal ~ x;                --where=xx >= 1;        no column 'xx'
            normal ~ x;                --where=x > 99;         No row
            normal ~ x;                --where=0 < x < 1;      cannot be chained
            normal ~ as.Date(w * 1e7); --seed=1;               too large to count days
            binary ~ x;                --family=quasibinomial; no likelihood
            count ~ x;                 --family=negative.binomial(2); takes only a link
            """)
    void badInputIsNamed(String formula, String flag, String cause) {
        Run run = Run.of("fit", Fixtures.TRIAL.toString(), "--formula", formula, flag);
        assertThat(run.err()).contains(cause);
        assertThat(run.status()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '#', textBlock = """
            binary;   binomial(link = "probit"); binomial;          probit
            binary;   binomial('cloglog');       binomial;          cloglog
            count;    stats::poisson();          poisson;           log
            count;    nbinom2(sqrt);             negative-binomial; sqrt
            positive; Gamma;                     gamma;             inverse
            positive; gamma;                     gamma;             log
            fraction; beta_family();             beta;              logit
            """)
    void familiesHaveRsSpellingsAndDefaultLinks(String response, String spelling, String family, String link) {
        Design design = Dusky.formula(response + " ~ x").family(spelling).design(FULL);
        assertThat(List.of(design.model().name(), design.link())).containsExactly(family, link);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '#',
            value = {
                "k=1;2",
                "k == 1;2",
                "k>=2;4",
                "k != 1 & t != \"u\";3",
                "t==u;2",
                "t=a>=b;2",
                "t=u;2",
                "k %in% 2:3;4"
            })
    void aConditionIsAValueOrAnExpression(String condition, int rows) throws IOException {
        String data = "y,k,t\n1,1,u\n2,1,=u\n4,2,=u\n3,2,a>=b\n9,3,a>=b\n5,3,u\n";
        assertThat(Run.withInput(data, "fit", "-", "--formula", "y ~ 1", "--where", condition, "--format", "json")
                        .json()
                        .get("observations")
                        .asInt())
                .isEqualTo(rows);
    }

    @Test
    void quotedNumbersAsASlopeAreWarnedOf() {
        String data = "\"y\",\"period\"\n1.5,\"1\"\n2,\"2\"\n4,\"3\"\n3,\"1\"\n9,\"2\"\n";
        assertThat(Run.withInput(data, "fit", "-", "--formula", "y ~ period").out())
                .contains("quoted-numbers", "--factor period");
        assertThat(Run.withInput(data, "fit", "-", "--formula", "y ~ period", "--factor", "period=3,1,2")
                        .out())
                .contains("period1", "period2")
                .doesNotContain("quoted");
        assertThat(Run.withInput(data.replace("\"", ""), "fit", "-", "--formula", "y ~ period")
                        .out())
                .contains("period")
                .doesNotContain("quoted");
    }

    @Test
    void savedFitsWhoseFunctionsLearnedOtherLevelsAreNotNested() {
        Fit smaller = saved(Dusky.formula("normal ~ as.numeric(arm)")
                .factor("arm", "b", "a", "c")
                .method("laplace")
                .fit(FULL));
        Fit larger = saved(Dusky.formula("normal ~ as.numeric(arm) + z")
                .factor("arm", "b", "c", "a")
                .method("laplace")
                .fit(FULL));
        assertThatThrownBy(() -> Tests.likelihoodRatio(smaller, larger))
                .hasMessageContaining("neither is a special case");
    }

    @Test
    void aConditionOnTwoValuesIsAveragedOverAsAFactorIs() {
        assertThat(means(Dusky.formula("normal ~ arm + (binary > 0)").fit(FULL), "arm", "estimate"))
                .containsExactly(
                        means(Dusky.formula("normal ~ arm + factor(binary)").fit(FULL), "arm", "estimate"),
                        within(1e-9));
    }

    @Test
    void anOrderedFactorCanBeMadePlain() {
        assertThat(Dusky.formula("normal ~ factor(sex, ordered = FALSE)")
                        .ordered("sex")
                        .design(FULL)
                        .fixedNames())
                .endsWith("factor(sex, ordered = FALSE)m");
    }
}
