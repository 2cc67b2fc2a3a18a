package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.io.SavedFits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedFitTest {
    /** Never to be rewritten: every later release must open it. */
    static final Path VERSION_1 = Fixtures.ROOT.resolve("it-tests/src/test/resources/saved/version-1.json");

    @TempDir
    private Path folder;

    /** One model in each format. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void eachVersionOpensAndPredictsAsLme4Does(int version) {
        Fit fit = SavedFits.load(VERSION_1.resolveSibling("version-" + version + ".json"));
        assertThat(fit.rawParameters().isPresent()).isEqualTo(version > 1);
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(-649.2114504, within(1e-4));
        assertThat(Predictions.of(fit, Fixtures.trial().select(0, 1, 2), Averaging.CONDITIONAL, Scale.RESPONSE)
                        .table()
                        .column("prediction")
                        .numbers())
                .containsExactly(new double[] {9.2478619, 9.2460129, 6.4401194}, within(1e-3));
        assertThat(fit.provenance().dataHash())
                .isEqualTo(Dusky.formula(fit.formula())
                        .fit(Fixtures.trial())
                        .provenance()
                        .dataHash());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "normal ~ poly(x, 2) + (x|subject); gaussian; reml",
                "binary ~ arm + (1|subject) + (1|rater); binomial; laplace",
                "binary ~ x + (1|subject); binomial; qmc",
                "binary ~ x + (1|site); binomial; gibbs",
                "binary ~ 0 + arm + (1|subject); binomial; reml-exact",
                "count ~ x + (1|subject); poisson; hierarchical",
                "spread ~ x + offset(log(z)) + (1|subject); negative-binomial; pql-reml",
                "grade ~ arm + (1|subject); ordinal; agq",
                "Surv(time, status) ~ x + (1|site); cox; laplace"
            })
    void aFitComesBackWhole(String formula, String family, String method) throws IOException {
        Fit fit = Dusky.formula(formula).family(family).method(method).fit(Fixtures.trial());
        Path first = folder.resolve("first.json");
        Path second = folder.resolve("second.json");
        SavedFits.save(fit, first);
        Fit opened = SavedFits.load(first);
        SavedFits.save(opened, second);
        assertThat(second).hasSameBinaryContentAs(first);
        assertThat(opened.estimates()).isEqualTo(fit.estimates());
        assertThat(opened.categories()).isEqualTo(fit.categories());
        assertThat(opened.rawParameters()).usingRecursiveComparison().isEqualTo(fit.rawParameters());
        assertThat(opened.capability(PosteriorDraws.class).map(PosteriorDraws::keys))
                .isEqualTo(fit.capability(PosteriorDraws.class).map(PosteriorDraws::keys));
        for (String column : List.of("prediction", "standardError")) {
            assertThat(predicted(opened).column(column).numbers())
                    .containsExactly(predicted(fit).column(column).numbers());
        }
    }

    private static Table predicted(Fit fit) {
        return Predictions.of(
                        fit,
                        Fixtures.trial().select(0, 17, 200),
                        fit.scale() == EffectScale.CONDITIONAL_LINK ? Averaging.CONDITIONAL : Averaging.POPULATION,
                        Scale.RESPONSE)
                .table();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "\"formatVersion\":1; \"formatVersion\":3; newer Dusky",
                "\"observations\":320; \"observations\":321; checksum",
                "}}; }; not whole JSON",
                "dusky-fit; other; not a saved fit"
            })
    void aNewerOrDamagedFileIsRefused(String original, String changed, String reason) throws IOException {
        Path file = Files.writeString(
                folder.resolve("fit.json"), Files.readString(VERSION_1).replace(original, changed));
        Run run = Run.of("predict", file.toString(), Fixtures.TRIAL.toString());
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(reason);
    }

    @Test
    void textThatASpreadsheetWouldRunIsNeutralised() throws IOException {
        Path rows = Files.writeString(
                folder.resolve("rows.csv"), "arm,x,z,subject,rater,note\na,-1.5,2,1,r02,=1+1\nb,,2,1,r02,@SUM(A1)\n");
        assertThat(Run.of("predict", VERSION_1.toString(), rows.toString())
                        .out()
                        .lines()
                        .toList())
                .satisfiesExactly(
                        header -> assertThat(header).contains("note,prediction"),
                        first -> assertThat(first).startsWith("a,-1.5,").contains(",'=1+1,"),
                        second -> assertThat(second).contains(",'@SUM(A1),"));
    }
}
