package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Check;
import dev.dusky.inference.Checks;
import dev.dusky.inference.Simulator;
import dev.dusky.io.SavedFits;
import dev.dusky.it.benchmark.CheckScenario;
import dev.dusky.spi.Estimator;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the checks find and refuse, and the warning of overdispersion. benchmarks/checks measures their rates. */
class ChecksTest {
    private static final String EXAMPLE =
            Fixtures.ROOT.resolve("examples/trial.csv").toString();
    private static final Table TRIAL = Fixtures.trial();

    private static Fit fit(CheckScenario scenario) {
        return scenario.analysis().fit(scenario.data(1));
    }

    private static Check first(Checks checks, Check.Kind kind) {
        return checks.list().stream()
                .filter(check -> check.kind() == kind)
                .findFirst()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({
        "0, DISPERSION",
        "1, DISPERSION",
        "2, ZEROS",
        "3, UNIFORMITY",
        "4, OUTLIERS",
        "5, NORMAL_EFFECTS",
        "6, INFLUENCE",
        "7, PROPORTIONAL_HAZARDS"
    })
    void eachFaultIsFlaggedByItsCheck(int scenario, Check.Kind kind) {
        Check check = first(Checks.of(fit(CheckScenario.wrongModels().get(scenario))), kind);

        assertThat(check.result()).isEqualTo(Check.Result.FLAGGED);
        assertThat(check.subject())
                .isEqualTo(
                        switch (kind) {
                            case OUTLIERS -> "row 17";
                            case INFLUENCE -> "g 3";
                            case NORMAL_EFFECTS -> "g";
                            case PROPORTIONAL_HAZARDS -> "x";
                            default -> "";
                        });
    }

    /** At the predicted effects the ratio would be near 0.6, and the effects skewed. */
    @Test
    void manySmallGroupsOfATrueModelPass() {
        Checks checks = Checks.of(fit(CheckScenario.trueModels().get(3).withGroups(12_000)));

        assertThat(first(checks, Check.Kind.DISPERSION).statistic()).isCloseTo(1, within(0.04));
        assertThat(first(checks, Check.Kind.DISPERSION).note()).contains("a random 20000 observations");
        assertThat(checks.list()).noneMatch(check -> check.p() < 0.005);
    }

    /** A wrong draw of the effects, or of the responses, shows as a very small p for data from the model itself. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            normal ~ x + (I(x + 5)|subject) + (1|rater); gaussian; weights; w
            normal ~ x + (1|site); gaussian; residual; ar1(visit|subject)
            normal ~ x; gaussian; residual; us(visit|subject)
            normal ~ x + ou(0 + numFactor(visit)|subject); gaussian; method; reml
            normal ~ x + (1|subject); gaussian; dispersion; ~ x + (1|site)
            normal ~ x + (1|subject); t_family; method; laplace
            count ~ x + (x|subject); poisson; weights; w
            count ~ x + (1|subject); poisson; effects; subject=t:5
            count ~ x + (1|subject); poisson; method; pql-reml
            count ~ x + (1|subject); poisson; method; ep
            spread ~ x + (1|subject); poisson; zero-inflation; ~ (1|rater)
            share ~ x + (1|subject); binomial; weights; trials
            fraction ~ x + (1|subject); beta; method; agq
            ordered(grade) ~ x + (1|subject); ordinal; method; laplace
            """)
    void dataFromTheFittedModelPass(String formula, String family, String setting, String value) {
        Analysis plain = Dusky.formula(formula).family(family);
        Analysis analysis = switch (setting) {
            case "weights" -> plain.weights(value);
            case "residual" -> plain.residual(value);
            case "dispersion" -> plain.dispersion(value);
            case "zero-inflation" -> plain.zeroInflation(value);
            case "effects" -> plain.effects(EffectsDistribution.parse(value));
            default -> plain.method(value);
        };
        Fit fit = analysis.fit(TRIAL);
        Design simulated = Simulator.from(fit).design(1, 0);
        Estimator method = Dusky.estimators().stream()
                .filter(one -> one.name().equals(fit.method()))
                .findFirst()
                .orElseThrow();
        Checks checks = Checks.of(method.fit(simulated, fit.settings()));

        assertThat(first(checks, Check.Kind.UNIFORMITY).p()).isGreaterThan(0.005);
        assertThat(checks.list()).noneMatch(check -> check.p() < 0.005);
        assertThat(checks.list()).extracting(Check::kind).contains(Check.Kind.values());
        assertThat(checks.list())
                .allMatch(check -> Double.isNaN(check.statistic()) == (check.result() == Check.Result.NOT_APPLICABLE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            binary ~ x + (1|subject); binomial; laplace; DISPERSION; binary
            binary ~ x + (1|subject); binomial; laplace; ZEROS; binary
            binary ~ arm + (1|subject); binomial; moments; UNIFORMITY; link scale
            normal ~ x + (1|subject); gaussian; reml; DISPERSION; its own dispersion
            normal ~ x + (1|subject); gaussian; reml; PROPORTIONAL_HAZARDS; survival times
            normal ~ x + (1|arm); gaussian; reml; NORMAL_EFFECTS; at least 8 levels
            normal ~ x; gaussian; reml; INFLUENCE; random effects
            spread ~ x + (1|subject:visit); poisson; laplace; DISPERSION; each row
            Surv(time, status) ~ x + (1|subject); cox; laplace; OUTLIERS; partial likelihood
            """)
    void aCheckThatDoesNotApplySaysWhy(String formula, String family, String method, Check.Kind kind, String reason) {
        Check check = first(
                Checks.of(Dusky.formula(formula).family(family).method(method).fit(TRIAL)), kind);

        assertThat(check.result()).isEqualTo(Check.Result.NOT_APPLICABLE);
        assertThat(check.note()).contains(reason);
        assertThat(new double[] {check.statistic(), check.expected(), check.p()})
                .containsOnly(Double.NaN);
    }

    @Test
    void theSeedAloneDecidesTheResult() {
        Analysis analysis =
                Dusky.formula("count ~ x + (1|subject)").family("poisson").seed(7);
        Fit fit = analysis.threads(1).fit(TRIAL);

        assertThat(Checks.of(analysis.threads(3).fit(TRIAL)).list())
                .isEqualTo(Checks.of(fit, 7).list())
                .isNotEqualTo(Checks.of(fit, 8).list());
    }

    @Test
    void aSavedFitIsRefused(@TempDir Path folder) {
        SavedFits.save(Dusky.formula("normal ~ x + (1|subject)").fit(TRIAL), folder.resolve("fit.json"));

        assertThatThrownBy(() -> Checks.of(SavedFits.load(folder.resolve("fit.json"))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("does not hold its data");
    }

    /** By lme4, Pearson's statistic is 2.54 times its degrees of freedom. */
    @Test
    void theCommandGivesTheTableOfAFit() throws IOException {
        String formula = "attacks ~ arm + (1|clinic)";
        Run check = Run.of("check", EXAMPLE, "--formula", formula, "--family", "poisson", "--format", "json");
        Run table = Run.of(
                "fit", EXAMPLE, "--formula", formula, "--family", "poisson", "--format", "json", "--table", "checks");
        JsonNode dispersion = check.json().get("rows").get(0);

        assertThat(check.out()).isEqualTo(table.out());
        assertThat(dispersion.get("result").asText()).isEqualTo("flagged");
        assertThat(dispersion.get("statistic").doubleValue()).isCloseTo(2.54, within(0.25));
        assertThat(Run.of("fit", EXAMPLE, "--formula", formula, "--family", "poisson")
                        .out())
                .contains("2.5 times", "negative-binomial");
    }

    @Test
    void onlyClearOverdispersionWarns() {
        assertThat(fit(CheckScenario.wrongModels().get(1)).warnings())
                .anyMatch(warning -> warning.code().equals("overdispersion")
                        && warning.message().contains("beta-binomial"));
        assertThat(CheckScenario.trueModels())
                .noneMatch(scenario -> Fixtures.warningCodes(fit(scenario)).contains("overdispersion"));
        Analysis withRows =
                Dusky.formula("spread ~ x + (1|subject) + (1|subject:visit)").family("poisson");
        assertThat(Fixtures.warningCodes(withRows.fit(TRIAL))).doesNotContain("overdispersion");
        Analysis tabulated =
                Dusky.formula("binary ~ x + (1|subject)").family("binomial").weights("trials");
        assertThat(Fixtures.warningCodes(tabulated.fit(TRIAL))).doesNotContain("overdispersion");
    }
}
