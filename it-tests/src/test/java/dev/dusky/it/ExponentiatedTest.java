package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.NestedTest;
import dev.dusky.inference.Ratios;
import dev.dusky.inference.Tests;
import java.io.IOException;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The flags --exponentiate and --against of fit. The values are those that oracle/comparisons.R prints. */
class ExponentiatedTest {
    private static Run fit(String formula, String flags) {
        return Run.of(Stream.concat(
                        Stream.of("fit", Fixtures.TRIAL.toString(), "--format", "json", "--formula", formula),
                        Stream.of(flags.split(";", -1)))
                .toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            binary ~ arm + x + (1|subject); binomial; 0; odds;         0.80958600; 0.52172574; 1.2562721
            binary ~ arm + x + (1|subject); binomial; 3; odds ratio;   1.36167163; 1.04290194; 1.7778753
            Surv(time, status) ~ arm + x;   cox;      1; hazard ratio; 1.2218649;  0.91257652; 1.6359766
            """)
    void theRatiosAreThePeers(
            String formula, String family, int row, String measure, double ratio, double lower, double upper)
            throws IOException {
        JsonNode found = fit(
                        formula, "--exponentiate;--family;" + family + (family.equals("cox") ? ";--ties;efron" : ""))
                .json()
                .get("rows")
                .get(row);

        assertThat(found.get("measure").asText()).isEqualTo(measure);
        assertThat(found.get("interval").asText()).isEqualTo("95% Wald");
        assertThat(found.get("estimate").doubleValue()).isCloseTo(ratio, withinPercentage(0.01));
        assertThat(found.get("lower").doubleValue()).isCloseTo(lower, withinPercentage(0.02));
        assertThat(found.get("upper").doubleValue()).isCloseTo(upper, withinPercentage(0.02));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            count ~ 0 + sex + x;   negative-binomial; log;      rate, rate, rate ratio
            count ~ sex:x;         poisson;           log;      rate, rate ratio, rate ratio
            binary ~ sex;          binomial;          cloglog;  cumulative hazard, hazard ratio
            binary ~ sex;          binomial;          log;      risk, risk ratio
            positive ~ sex;        gamma;             log;      mean, ratio of means
            log(positive) ~ sex;   gaussian;          identity; geometric mean, ratio of geometric means
            grade ~ sex;           ordinal;           logit;    odds ratio
            """)
    void eachRowSaysWhatItIs(String formula, String family, String link, String measures) {
        Table ratios =
                Ratios.of(Dusky.formula(formula).family(family).link(link).fit(Fixtures.trial()), 0.95);

        assertThat(IntStream.range(0, ratios.rowCount()).mapToObj(ratios.column("measure")::cell))
                .containsExactly(measures.split(", ", -1));
    }

    @Test
    void theLimitsAreOfTheKindAskedFor() throws IOException {
        String flags = "--family;poisson;--intervals;profile;--level;0.9";
        JsonNode plain = fit("count ~ sex + (1|subject)", flags)
                .json()
                .get("fixedEffects")
                .get(1);
        JsonNode ratio = fit("count ~ sex + (1|subject)", flags + ";--exponentiate")
                .json()
                .get("rows")
                .get(1);

        assertThat(ratio.get("interval").asText()).isEqualTo("90% profile");
        assertThat(Math.log(ratio.get("upper").doubleValue()))
                .isCloseTo(plain.get("upper").doubleValue(), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            normal ~ sex | --exponentiate                                 | Under the identity link
            binary ~ sex | --exponentiate;--family;binomial;--link;probit | Under the probit link
            grade ~ sex  | --exponentiate;--family;ordinal;--link;cloglog | Under the cloglog link
            count ~ sex  | --exponentiate;--family;poisson;--by;arm       | --exponentiate cannot go with --by
            count ~ sex  | --exponentiate;--table;residuals               | --exponentiate cannot go with --table
            """)
    void whatHasNoRatiosIsRefused(String formula, String flags, String message) {
        Run run = fit(formula, flags);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }

    @Test
    void aTestOfFixedEffectsRefitsAsAnovaDoesAndSaysSo() throws IOException {
        JsonNode test = fit("normal ~ arm + x + (1|subject)", "--df;kenward-roger;--against;normal ~ x + (1|subject)")
                .json()
                .get("rows")
                .get(0);

        assertThat(test.get("statistic").doubleValue()).isCloseTo(9.35809, within(1e-4));
        assertThat(test.get("p").doubleValue()).isCloseTo(0.0092879, within(1e-6));
        assertThat(test.get("note").asText()).isEqualTo("refitted by maximum likelihood");
    }

    @ParameterizedTest
    @CsvSource({"normal, gaussian", "count, poisson"})
    void onlyDifferentFixedEffectsAreRefitted(String response, String family) {
        BiFunction<String, String, Fit> fit = (terms, method) -> Dusky.formula(response + " ~ " + terms)
                .family(family)
                .method(method)
                .fit(Fixtures.trial());
        Fit full = fit.apply("x + (1|subject)", "reml");
        NestedTest ofFixed = Tests.against(full, fit.apply("(1|subject)", "reml"));
        NestedTest ofVariance = Tests.against(full, fit.apply("x", "reml"));

        assertThat(ofFixed.refitted()).isTrue();
        assertThat(ofFixed.ratio())
                .isEqualTo(Tests.likelihoodRatio(
                        fit.apply("x + (1|subject)", "laplace"), fit.apply("(1|subject)", "laplace")));
        assertThat(ofVariance.refitted()).isFalse();
        assertThat(ofVariance.first()).isSameAs(full);
    }
}
