package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Residuals;
import dev.dusky.io.SavedFits;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.spi.JointLikelihood;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cox models on intervals, against survival's coxph (oracle/intervals.R) and the likelihood's definition. */
class IntervalCoxTest {
    private static final String RESPONSE = "Surv(start, time, status)";

    /** The trial's rows, entering later with each visit. */
    static Table entering() {
        Table trial = Fixtures.trial();
        double[] times = trial.column("time").numbers();
        double[] visits = trial.column("visit").numbers();
        double[] starts = new double[times.length];
        Arrays.setAll(starts, row -> Math.floor(times[row] * (visits[row] - 1) / 5) - 1);
        return Fixtures.with(trial, Column.numeric("start", starts));
    }

    private static Fit fit(String formula) {
        return Dusky.formula(formula).family("cox").fit(entering());
    }

    @ParameterizedTest
    @CsvSource({
        "efron, -2.24627482e-02, 4.89524669e-02, -2.12311306e+03, 6.10721948e-01, 252",
        "breslow, -2.52800278e-02, 4.88461466e-02, -2.14368557e+03, 5.92259259e-01, 252"
    })
    void matchesCoxph(String ties, double slope, double error, double logLikelihood, double martingale, int events) {
        Fit fit = Dusky.formula(RESPONSE + " ~ x + offset(z / 4) + strata(sex)")
                .family("cox")
                .weights("w")
                .option("ties", ties)
                .fit(entering());
        assertThat(Fixtures.estimates(fit)[0]).isCloseTo(slope, within(1e-6));
        assertThat(Fixtures.standardErrors(fit)[0]).isCloseTo(error, within(1e-6));
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(logLikelihood, within(1e-5));
        assertThat(Residuals.of(fit).column("martingale").numbers()[1]).isCloseTo(martingale, within(1e-6));
        assertThat(fit.events()).hasValue(events);
    }

    @ParameterizedTest
    @CsvSource({"efron, 0.0815801980, 0.0684096489, 0.1117438333", "breslow, 0.0722821191, 0.0681315583, 0.0949202865"})
    void matchesCoxphWithFrailties(String ties, double slope, double error, double variance) {
        Fit fit = Dusky.formula(RESPONSE + " ~ x + (1|site)")
                .family("cox")
                .method("pql-reml")
                .option("ties", ties)
                .fit(entering());
        assertThat(new double[] {Fixtures.estimates(fit)[0], Fixtures.standardErrors(fit)[0], Fixtures.variances(fit)[0]
                })
                .containsExactly(new double[] {slope, error, variance}, within(1e-5));
    }

    /** At the larger spreads, a row that leaves takes all but a rounding error of a running sum with it. */
    @ParameterizedTest
    @CsvSource({"efron, 1", "breslow, 1", "efron, 10", "breslow, 30", "efron, 30"})
    void derivativesHoldHoweverTheRisksDiffer(String ties, double spread) {
        Design design = Dusky.formula(RESPONSE + " ~ strata(sex) + (x|site) + (1|rater)")
                .family("cox")
                .weights("w")
                .option("ties", ties)
                .design(entering());
        RandomDesign z = new RandomDesign(design.randomTerms(), design.rowCount(), Workers.SERIAL);
        SplittableRandom random = new SplittableRandom(1);
        double[] predictor = new double[design.rowCount()];
        Arrays.setAll(predictor, row -> spread * random.nextGaussian());
        double[][] c = new double[z.columnCount()][z.columnCount()];
        for (int i = 0; i < c.length; i++) {
            for (int j = 0; j <= i; j++) {
                c[i][j] = random.nextGaussian();
                c[j][i] = c[i][j];
            }
        }
        PlainPartialLikelihood plain = new PlainPartialLikelihood(entering(), ties.equals("efron"), predictor, z, c);
        JointLikelihood.Expansion actual = ((JointLikelihood) design.likelihood()).expand(predictor);
        assertThat(actual.logLikelihood()).isCloseTo(plain.logLikelihood, within(1e-9));
        assertThat(actual.score()).containsExactly(plain.score, within(1e-11));
        double[][] projected = actual.projectCurvature(z);
        for (int j = 0; j < c.length; j++) {
            assertThat(projected[j]).containsExactly(plain.projected[j], within(1e-9));
        }
        assertThat(actual.traceGradient(z, c)).containsExactly(plain.traceGradient, within(1e-8));
    }

    @Test
    void cuttingRowsInTwoChangesNothing() {
        int count = entering().rowCount();
        Table twice = entering()
                .select(IntStream.range(0, 2 * count).map(row -> row % count).toArray());
        double[] late = new double[2 * count];
        Arrays.fill(late, count, late.length, 1);
        String terms = " ~ x + (x|site)";
        Fit cut = Dusky.formula("Surv(late * time / 2, (1 + late) * time / 2, late * status)" + terms)
                .family("cox")
                .fit(Fixtures.with(twice, Column.numeric("late", late)));
        Fit whole = fit("Surv(time, status)" + terms);
        assertThat(cut.logLikelihood().orElseThrow())
                .isCloseTo(whole.logLikelihood().orElseThrow(), within(1e-7));
        assertThat(cut.events()).isEqualTo(whole.events());
    }

    @Test
    void timesThatDifferByRoundingAreTied() {
        assertThat(fit("Surv(start / 10, start / 10 + (time - start) / 10, status) ~ x")
                        .logLikelihood())
                .isEqualTo(fit(RESPONSE + " ~ x").logLikelihood());
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            Surv(event = status, time2 = time, time = start); Surv(start, time, status)
            Surv(event = status, start, time, type = "counting"); Surv(start, time, status)
            Surv(event = status, time); Surv(time, status)
            Surv(time, status = status); Surv(time, status)
            Surv(0, time, status); Surv(time, status)
            """)
    void argumentsGoByName(String named, String plain) {
        assertThat(fit(named + " ~ x").logLikelihood())
                .isEqualTo(fit(plain + " ~ x").logLikelihood());
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            Surv(3, time, status); 'time' is '3' in row 2, but a stop must be after its start
            Surv(start, time, status, type = "interval"); cannot take "interval" as its 'type'
            Surv(start, time, type = "interval2"); cannot take "interval2" as its 'type'
            Surv(time, status, origin = 1); no 'origin'
            Surv(stop = time, start, status); no argument 'stop'
            Surv(time2 = time, event = status); needs its argument 'time'
            """)
    void refusesByName(String response, String message) {
        assertThatThrownBy(() -> fit(response + " ~ x"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void everyOutputCountsTheEvents(@TempDir Path folder) throws IOException {
        int events =
                (int) Arrays.stream(Fixtures.trial().column("status").numbers()).sum();
        Path saved = folder.resolve("fit.json");
        Path report = folder.resolve("fit.html");
        String[] command = {"fit", Fixtures.TRIAL.toString(), "--formula=Surv(time, status) ~ x", "--family=cox"};
        Function<List<String>, Run> run = flags ->
                Run.of(Stream.concat(Stream.of(command), flags.stream()).toArray(String[]::new));
        assertThat(run.apply(List.of("--save=" + saved, "--report=" + report)).out())
                .contains("Events:       " + events);
        assertThat(run.apply(List.of("--format=json")).json().get("events").intValue())
                .isEqualTo(events);
        assertThat(SavedFits.load(saved).events()).hasValue(events);
        assertThat(Files.readString(report)).contains(events + " with an event");
        assertThat(Dusky.formula("normal ~ x").fit(Fixtures.trial()).events()).isEmpty();
    }
}
