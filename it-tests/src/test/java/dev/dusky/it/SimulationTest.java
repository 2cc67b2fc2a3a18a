package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Study;
import dev.dusky.io.ReadOptions;
import dev.dusky.io.Tables;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Simulation, studies and the bootstrap, on a balanced one-way layout, where the answers have closed forms. */
class SimulationTest {
    private static final int GROUPS = 80;
    private static final int SIZE = 4;
    private static final Analysis ONE_WAY = Dusky.formula("normal ~ 1 + (1|subject)");
    private static final Map<String, Double> TRUTH =
            Map.of("(Intercept)", 3.0, "subject variance (Intercept)", 2.0, "dispersion", 1.0);

    private static ReplicateRunner threads(int count) {
        return ReplicateRunner.onThreads(count, (task, share) -> {});
    }

    @Test
    void aStudyFindsTheKnownBiasSpreadAndCoverage() {
        int replicates = 2000;
        Study study = Study.run(
                Simulator.of(ONE_WAY.design(Fixtures.trial()), TRUTH),
                List.of("reml", "laplace"),
                Map.of(),
                replicates,
                1,
                threads(2));
        double ofMean = 2 + 1.0 / SIZE;
        Table mean = study.summary().where("method", "reml").where("parameter", "(Intercept)");
        assertThat(mean.column("spread").numbers()[0]).isCloseTo(Math.sqrt(ofMean / GROUPS), within(0.008));
        assertThat(mean.column("meanStandardError").numbers()[0]).isCloseTo(Math.sqrt(ofMean / GROUPS), within(0.002));
        assertThat(mean.column("coverage").numbers()[0])
                .isCloseTo(0.95, within(3 * Math.sqrt(0.95 * 0.05 / replicates)));
        Table variance = study.summary().where("parameter", "subject variance (Intercept)");
        assertThat(variance.column("bias").numbers())
                .containsExactly(
                        new double[] {0, -ofMean / GROUPS}, within(3 * ofMean * Math.sqrt(2.0 / GROUPS / replicates)));
        assertThat(study.failures().rowCount()).isZero();
    }

    @Test
    void theBootstrapOfAMeanIsItsNormalInterval() {
        Fit fit = ONE_WAY.fit(Fixtures.trial());
        Interval interval =
                Intervals.bootstrap(fit, 0.9, 2000, 1, threads(2)).intervals().get(0);
        double error = Fixtures.standardErrors(fit)[0];
        assertThat(new double[] {interval.lower(), interval.upper()})
                .containsExactly(
                        new double[] {interval.estimate() - 1.645 * error, interval.estimate() + 1.645 * error},
                        within(0.15 * error));
    }

    @Test
    void aReplicateDependsOnTheSeedAndItsNumberAlone() {
        Fit fit = Dusky.formula(Fixtures.BY_CROSS).family("binomial").fit(Fixtures.salamander());
        ReplicateRunner backwards = new ReplicateRunner() {
            @Override
            public <T extends Serializable> List<T> run(Task<T> task, int count) {
                List<T> results = new ArrayList<>();
                for (int replicate = count - 1; replicate >= 0; replicate--) {
                    results.add(0, task.run(replicate));
                }
                return results;
            }
        };
        assertThat(Intervals.bootstrap(fit, 0.9, 20, 5, backwards).intervals())
                .isEqualTo(Intervals.bootstrap(fit, 0.9, 20, 5, threads(3)).intervals())
                .isNotEqualTo(Intervals.bootstrap(fit, 0.9, 20, 6, threads(3)).intervals());
    }

    @Test
    void failedReplicatesAreCounted() {
        Design design =
                Dusky.formula("binary ~ arm + (1|subject)").family("binomial").design(Fixtures.trial());
        Study study = Study.run(
                Simulator.of(
                        design,
                        Map.of("(Intercept)", 0.0, "armb", -5.0, "armc", 0.0, "subject variance (Intercept)", 0.2)),
                List.of("laplace"),
                Map.of(),
                30,
                1,
                threads(2));
        double failed = study.summary().column("failed").numbers()[0];
        assertThat(failed)
                .isBetween(5.0, 28.0)
                .isEqualTo(Arrays.stream(study.failures().column("replicates").numbers())
                        .sum());
        assertThat(study.summary().column("fits").numbers()[0]).isEqualTo(30 - failed);
    }

    @Test
    void theCommandsSimulateFromGivenParameters() throws IOException {
        Run run = Run.of(
                "simulate",
                Fixtures.TRIAL.toString(),
                "--formula",
                "normal ~ 1 + (1|subject)",
                "--set",
                "(Intercept)=100",
                "--set",
                "dispersion=1e-12",
                "--set",
                "subject variance (Intercept)=0");
        assertThat(run.status()).as(run.err()).isZero();
        Table table = Tables.read(
                new ByteArrayInputStream(run.out().getBytes(StandardCharsets.UTF_8)), ReadOptions.defaults());
        assertThat(table.column("sim1").numbers())
                .hasSize(GROUPS * SIZE)
                .containsOnly(new double[] {100}, within(1e-4));
        JsonNode study = Run.of(
                        "study",
                        Fixtures.TRIAL.toString(),
                        "--formula",
                        "normal ~ 1 + (1|subject)",
                        "--set",
                        "(Intercept)=100",
                        "--replicates",
                        "20",
                        "--methods",
                        "reml",
                        "--format",
                        "json")
                .json();
        assertThat(study.findValue("mean").doubleValue()).isCloseTo(100, within(0.2));
    }
}
