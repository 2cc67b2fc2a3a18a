package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.data.Table;
import dev.dusky.io.ReadOptions;
import dev.dusky.io.Tables;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GroupFitsTest {
    private static Run fitBy(String key, String formula, String... more) {
        return Run.of(Stream.concat(
                        Stream.of(
                                "fit",
                                Fixtures.SALAMANDER.toString(),
                                "--by",
                                key,
                                "--formula",
                                formula,
                                "--family",
                                "binomial",
                                "--format",
                                "csv"),
                        Stream.of(more))
                .toArray(String[]::new));
    }

    private static Table table(Run run) {
        return Tables.read(
                new ByteArrayInputStream(run.out().getBytes(StandardCharsets.UTF_8)), ReadOptions.defaults());
    }

    @Test
    void eachExperimentHasItsPublishedVariances() {
        Table fits = table(fitBy("experiment", Fixtures.BY_CROSS, "--method", "reml-taylor"));
        assertThat(fits.columnNames())
                .containsExactly(
                        "experiment", "method", "kind", "group", "term", "estimate", "standardError", "message");
        // Drum and McCullagh (1993), Table 4.
        assertThat(fits.where("kind", "variance").column("estimate").numbers())
                .containsExactly(new double[] {1.09, .14, .89, .55, .29, 1.09}, within(0.01));
    }

    @Test
    void aGroupThatFailsHasItsReasonAndTheOthersTheirEstimates() {
        Run run = fitBy("season", "mate ~ 1 + (1|experiment)");
        assertThat(run.status()).isZero();
        assertThat(run.err()).contains("could not be fitted: 1");
        assertThat(table(run).where("season", "summer").column("message").cell(0))
                .contains("only one level");
        assertThat(table(run)
                        .where("season", "fall")
                        .where("term", "observations")
                        .column("estimate")
                        .numbers())
                .containsExactly(240);
    }

    @Test
    void whatNoGroupCanDoIsAnError() {
        assertThat(fitBy("season", "mate ~ absent").status()).isEqualTo(2);
        assertThat(fitBy("season", "mate ~ 1", "--intervals", "wald").err()).contains("--by cannot go with");
    }
}
