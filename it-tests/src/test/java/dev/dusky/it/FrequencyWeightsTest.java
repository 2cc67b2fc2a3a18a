package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.inference.Residuals;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.VarianceComponents;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A row of frequency n is n observations, so the expected values are those of the data with one in each row. */
class FrequencyWeightsTest {
    private static final ReplicateRunner THREADS = ReplicateRunner.onThreads(1, (task, share) -> {});
    private static final Analysis COUNTS = Dusky.formula("count ~ x + (x|g)").family("poisson");

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            binary;           binomial
            answer;           binomial
            cbind(count, 2 + grade); binomial
            count;            poisson
            count;            negative-binomial
            amount;           gamma
            share;            beta
            grade;            ordinal
            """)
    void theBootstrapAndTheQuantileResidualsAreThoseOfTheRows(String response, String family) {
        Analysis analysis = Dusky.formula(response + " ~ x + (1|g)").family(family);
        Fit tabulated = analysis.weights("n").fit(Tabulated.TABLE);
        Fit rows = analysis.fit(Tabulated.ROWS);
        assertThat(limits(tabulated)).containsExactly(limits(rows), within(1e-3));
        Table residuals = Residuals.quantiles(tabulated, 1);
        Table expected = Residuals.of(rows, 1);
        assertThat(residuals.column("row").numbers())
                .isEqualTo(expected.column("row").numbers());
        // The two fits agree only to their tolerance, which may move a rank by one in 251.
        assertThat(residuals.column("quantile").numbers())
                .containsExactly(expected.column("quantile").numbers(), within(1.5 / 251));
    }

    /** Of the fixed effects, as a theta that runs to infinity stops anywhere. */
    private static double[] limits(Fit fit) {
        return Fixtures.limits(Intervals.bootstrap(fit, 0.8, 8, 1, THREADS)
                .intervals()
                .subList(0, fit.fixedEffects().size()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"reml-exact", "reml-taylor", "reml-taylor-1", "moments"})
    void theCellMethodsDoNotTakeFrequenciesForTrials(String method) {
        Analysis analysis =
                Dusky.formula("binary ~ a + (1|g)").family("binomial").method(method);
        Fit tabulated = analysis.weights("n").fit(Tabulated.TABLE);
        Fit rows = analysis.fit(Tabulated.ROWS);
        assertThat(Fixtures.variances(tabulated)).containsExactly(Fixtures.variances(rows), within(1e-9));
        assertThat(Fixtures.estimates(tabulated)).containsExactly(Fixtures.estimates(rows), within(1e-9));
        assertThat(tabulated.observations()).isEqualTo(Tabulated.TABLE.rowCount());
        assertThatThrownBy(() -> analysis.weights("amount").fit(Tabulated.TABLE))
                .hasMessageContaining("weights that count observations, and that of row 1 is");
    }

    @ParameterizedTest
    @CsvSource({
        "hierarchical, binary, binomial",
        "linearised, binary, binomial",
        "additive, binary, binomial",
        "pql-reml, amount, gamma",
        "pql-ml, count, poisson"
    })
    void theQuasiLikelihoodMethodsCountObservations(String method, String response, String family) {
        Analysis analysis =
                Dusky.formula(response + " ~ a + (1|g)").family(family).method(method);
        Fit tabulated = analysis.weights("n").fit(Tabulated.TABLE);
        Fit rows = analysis.fit(Tabulated.ROWS);
        assertThat(Fixtures.variances(tabulated)).containsExactly(Fixtures.variances(rows), within(1e-5));
        assertThat(Fixtures.standardErrors(tabulated)).containsExactly(Fixtures.standardErrors(rows), within(1e-5));
        assertThat(tabulated.parameters().getOrDefault("residualDispersion", 0.0))
                .isCloseTo(rows.parameters().getOrDefault("residualDispersion", 0.0), within(1e-5));
    }

    @Test
    void theChecksOfAFitAreThoseOfTheRows() {
        Fit tabulated = COUNTS.weights("n").fit(Tabulated.TABLE);
        Fit rows = COUNTS.fit(Tabulated.ROWS);
        assertSame(
                VarianceComponents.overdispersion(tabulated),
                VarianceComponents.overdispersion(rows),
                "statistic",
                "df");
        assertSame(
                VarianceComponents.intraclassCorrelations(tabulated),
                VarianceComponents.intraclassCorrelations(rows),
                "variance",
                "share");
    }

    @Test
    void aMartingaleResidualIsThatOfEachOfTheRowsObservations() {
        Analysis cox =
                Dusky.formula("Surv(amount, binary) ~ x + (1|g)").family("cox").option("ties", "breslow");
        Table rows = Residuals.of(cox.fit(Tabulated.ROWS), 1);
        int[] sources = Arrays.stream(rows.column("row").numbers())
                .mapToInt(row -> (int) row - 1)
                .toArray();
        assertSame(Residuals.of(cox.weights("n").fit(Tabulated.TABLE), 1).select(sources), rows, "martingale");
    }

    private static void assertSame(Table found, Table expected, String... columns) {
        for (String name : columns) {
            assertThat(found.column(name).numbers())
                    .containsExactly(expected.column(name).numbers(), within(1e-3));
        }
    }

    @Test
    void aSimulatedDesignReachesAnotherJvmWithItsRows() throws IOException, ClassNotFoundException {
        Design design = Simulator.from(COUNTS.weights("n").fit(Tabulated.TABLE)).design(3, 0);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(design);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            Design copy = (Design) in.readObject();
            assertThat(copy.response().weights())
                    .hasSize(Tabulated.ROWS.rowCount())
                    .containsOnly(1);
            assertThat(copy.droppedRows()).isZero();
            assertThat(copy.fixedColumns()[1])
                    .isEqualTo(Tabulated.ROWS.column("x").numbers());
            assertThat(copy.response().columns().get(0).numbers())
                    .isEqualTo(design.response().columns().get(0).numbers());
        }
    }

    @Test
    void simulateWritesARowForEachObservation() {
        String csv = "y,x,n\n1,0,2\n0,1,0\n3,NA,4\n2,1,3\n";
        Run run = Tabulated.run(csv, "simulate", "y ~ x", "--family poisson --weights n");
        Table table = Tabulated.read(run.out());
        assertThat(table.column("y").numbers()).containsExactly(1, 1, 0, 3, 2, 2, 2);
        assertThat(table.column("n").numbers()).containsExactly(1, 1, 0, 4, 1, 1, 1);
        assertThat(IntStream.range(0, 7).filter(table.column("sim1")::isMissing))
                .containsExactly(2, 3);
        assertThat(run.err()).contains("one row for each observation, with 'n' set to 1");

        Run predictor = Tabulated.run(csv, "simulate", "y ~ offset(log(n))", "--family poisson --weights n");
        assertThat(Tabulated.read(predictor.out()).column("n").numbers()).containsExactly(2, 2, 0, 4, 4, 4, 4, 3, 3, 3);
        assertThat(predictor.err()).contains("without --weights");
    }

    @Test
    void theResidualsKeepTheDatasRowsAndPointToTheirQuantiles() {
        String flags = "--family poisson --weights n --format csv --table ";
        Run run = Tabulated.run("fit", "count ~ x", flags + "residuals");
        assertThat(run.out().lines().skip(1))
                .hasSize(Tabulated.TABLE.rowCount())
                .allMatch(line -> line.endsWith(","));
        assertThat(run.err()).contains("quantile-residuals", "144 rows stand for " + Tabulated.ROWS.rowCount());
        assertThat(Tabulated.run("fit", "count ~ x", flags + "quantile-residuals")
                        .out()
                        .lines()
                        .skip(1))
                .hasSize(Tabulated.ROWS.rowCount());
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            2.5;  simulate; "";                     The weight 'n' is 2.5 in row 2
            2.5;  study;    --methods laplace;      The weight 'n' is 2.5 in row 2
            2.5;  fit;      --intervals bootstrap;  The weight 'n' is 2.5 in row 2
            1e-12; simulate; "";                    only whole numbers
            1e12; simulate; "";                     the weights 'n' count is not possible
            9e8;  simulate; "";                     the weights 'n' count needs about
            """)
    void whatCannotBeSimulatedIsRefused(String weight, String command, String flags, String reason) {
        Run run = Tabulated.run(
                "y,n\n1,2\n4," + weight + "\n2,1\n", command, "y ~ 1", "--family poisson --weights n " + flags);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(reason);
    }
}
