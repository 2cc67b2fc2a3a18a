package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Intervals;
import dev.dusky.io.SavedFits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every command says how it read the response, and what its variances are. */
class WhatWasFittedTest {
    private static final String SUCCESS = "Success is 'dead' in 'answer', and failure is 'alive'.";

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            out; fit;      --format text
            out; fit;      --format json
            err; fit;      --format csv
            err; fit;      --table random-effects
            err; fit;      --against answer~a
            out; fit;      --by b --format csv
            out; compare;  --methods laplace,pql-ml
            err; compare;  --methods laplace --format csv
            err; means;    --by a
            err; simulate; --replicates 1
            err; simulate; --set (Intercept)=0 --set aa1=0 --set g_variance_(Intercept)=1
            err; study;    --methods laplace --replicates 2
            """)
    void successIsNamed(String stream, String command, String flags) {
        Run run = Tabulated.run(command, "answer ~ a + (1|g)", "--family binomial " + flags);
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(stream.equals("out") ? run.out() : run.err()).contains(SUCCESS);
    }

    @Test
    void theNoteFollowsTheCoding() {
        assertThat(notes("factor(answer, levels = c('dead', 'alive')) ~ 1", "binomial"))
                .singleElement()
                .asString()
                .startsWith("Success is 'alive'");
        assertThat(notes("Surv(amount, status) ~ x", "cox"))
                .containsExactly("The event is '2' in 'status', and censoring is '1'.");
        assertThat(notes("Surv(amount, binary) ~ x", "cox")).isEmpty();
        assertThat(notes("binary ~ x", "binomial")).isEmpty();
        assertThat(Tabulated.run("t,s\n1,Yes\n2,no\n3,yes\n4,no\n", "fit", "Surv(t, s) ~ 1", "--family cox")
                        .out())
                .contains("The event is 'Yes' or 'yes' in 's', and censoring is 'no'.");
    }

    private static List<String> notes(String formula, String family) {
        return Dusky.formula(formula).family(family).fit(Tabulated.TABLE).notes();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            fit;     --format json
            fit;     --by a --format csv
            compare; --methods reml,laplace --format json
            """)
    void zerosAndOnesAreGaussianOnlyWithAWarningOrOnRequest(String command, String flags) {
        assertThat(Tabulated.run(command, "binary ~ x + (1|g)", flags).out()).contains("binary-response");
        assertThat(Tabulated.run(command, "binary ~ x + (1|g)", flags + " --family gaussian")
                        .out())
                .contains("reml")
                .doesNotContain("binary-response");
        assertThat(Tabulated.run(command, "grade ~ x + (1|g)", flags).out())
                .contains("reml")
                .doesNotContain("binary-response");
    }

    @Test
    void theWarningChangesNothingElse() {
        Analysis analysis = Dusky.formula("binary ~ x + (1|g)");
        Fit warned = analysis.fit(Tabulated.TABLE);
        Fit plain = analysis.family("gaussian").fit(Tabulated.TABLE);
        assertThat(warned)
                .usingRecursiveComparison()
                .ignoringFields("warnings", "design", "recipe", "settings", "provenance", "capabilities", "estimates")
                .isEqualTo(plain);
        assertThat(warned.estimates()).isEqualTo(plain.estimates());
        assertThat(Intervals.wald(warned, 0.9)).isEqualTo(Intervals.wald(plain, 0.9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            a + x + (1|g);            'x' is a covariate
            a * x + (1|g);            'x' is a covariate
            a + a:x + (1|g);          'a:x' is a covariate
            a + offset(x / 9) + (1|g); the formula has 'offset(x/9)'
            a + b + (1|g);            the interaction 'a:b' is missing (write a * b)
            a + (x|g);                the term for 'g' has slopes: 'x'
            """)
    void aRefusalNamesTheTermAtFault(String terms, String reason) {
        for (String method : List.of("reml-exact", "reml-taylor", "reml-taylor-1", "moments")) {
            assertThat(Tabulated.run("fit", "binary ~ " + terms, "--family binomial --method " + method)
                            .err())
                    .containsIgnoringWhitespaces(reason);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            t:5;         scale;            the scale of the t effects
            mixture:0.3; within-component; within a component of the mixture
            """)
    void aCovarianceThatIsNotTheEffectsOwnIsMarked(String effects, String meaning, String heading, @TempDir Path folder)
            throws IOException {
        String model = "count ~ 1 + (1|g)";
        String flags = "--family poisson --effects " + effects;
        Path report = folder.resolve("report.html");
        Run run = Run.withInput(
                Tabulated.CSV,
                "fit",
                "-",
                "--formula",
                model,
                "--family",
                "poisson",
                "--effects",
                effects,
                "--intervals",
                "wald",
                "--report",
                report.toString());
        assertThat(run.out().lines().filter(line -> line.contains(heading))).hasSize(2);
        assertThat(report)
                .content()
                .contains("Variance components (for groups: " + heading, "The effects&#39; own variance");
        assertThat(Tabulated.run("compare", model, flags).out()).contains(heading);
        assertThat(Tabulated.run("fit", model, flags + " --format csv").err()).contains("The effects' own variance");
        assertThat(Tabulated.run("fit", model, flags + " --format json")
                        .json()
                        .at("/randomEffects/0/covarianceMeaning")
                        .asText())
                .isEqualTo(meaning);
    }

    @Test
    void aSavedFitHasTheNoteOnceWhetherOrNotItsFileDoes(@TempDir Path folder) {
        Fit fit = Dusky.formula("count ~ 1 + (1|g)")
                .family("poisson")
                .effects(EffectsDistribution.studentT(5))
                .fit(Tabulated.TABLE);
        SavedFits.save(fit, folder.resolve("fit.json"));
        assertThat(SavedFits.load(folder.resolve("fit.json")).notes()).isEqualTo(fit.notes());
        assertThat(Fit.restore(fit.method(), fit.recipe(), fit.effectsDistribution(), fit.provenance())
                        .build()
                        .notes())
                .singleElement()
                .asString()
                .contains("scale matrix");
    }
}
