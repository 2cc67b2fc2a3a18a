package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.io.SavedFits;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A mean or prediction that is not given comes with its reason. */
class AbsentResultsTest {
    private static final Table DATA = NestedFactorsTest.DATA;

    private static Fit withT(String response, String family, double freedom) {
        return Dusky.formula(response + " ~ trt + (1|g)")
                .family(family)
                .effects(EffectsDistribution.studentT(freedom))
                .fit(DATA);
    }

    private static Estimates means(Fit fit, Averaging averaging) {
        return MarginalMeans.of(fit, List.of("trt"), averaging, Scale.RESPONSE);
    }

    private static Run runWithT(String command) {
        return Run.of(
                command,
                NestedFactorsTest.FILE.toString(),
                "--formula=k ~ trt + (1|g)",
                "--family=poisson",
                "--effects=t:5");
    }

    @ParameterizedTest
    @CsvSource({"k, poisson, 3", "k, poisson, 500", "y, gaussian, 1"})
    void tailsThatAreTooHeavyLeaveNoPopulationMean(String response, String family, double freedom) {
        Fit fit = withT(response, family, freedom);
        Estimates means = means(fit, Averaging.POPULATION);
        for (Estimates estimates : List.of(means, means.pairs())) {
            assertThat(estimates.list()).allMatch(mean -> Double.isNaN(mean.estimate()));
            assertThat(estimates.notes()).extracting(Warning::code).containsExactly("no-population-mean");
        }
        assertThat(means(fit, Averaging.ZERO).notes()).isEmpty();
        assertThat(Predictions.of(fit, DATA, Averaging.POPULATION, Scale.RESPONSE)
                        .notes())
                .singleElement()
                .matches(note -> note.message().contains("t effects"));
    }

    @Test
    void aLinearMeanOverTEffectsExistsPastOneDegreeOfFreedom() {
        Fit fit = withT("y", "gaussian", 1.5);
        assertThat(means(fit, Averaging.POPULATION).list().get(0).estimate())
                .isCloseTo(fit.fixedEffect("(Intercept)").estimate(), within(1e-12));
    }

    @Test
    void effectsThatCrossThePoleOfTheInverseLinkLeaveNoPopulationMean() {
        Fit fit = Dusky.formula("I(k + 0.5) ~ trt + (1|g)")
                .family("gamma")
                .link("inverse")
                .fit(DATA);
        assertThat(means(fit, Averaging.POPULATION).notes())
                .singleElement()
                .matches(note -> note.code().equals("no-population-mean")
                        && note.message().contains("link's range"));
    }

    @Test
    void theCommandsGiveTheReasonAndNotABlankTable() {
        Run means = runWithT("means");
        assertThat(means.status()).isEqualTo(2);
        assertThat(means.out()).isEmpty();
        assertThat(means.err()).contains("population mean does not exist", "averaging to zero");
        assertThat(runWithT("compare").out()).contains("population mean does not exist");
    }

    @Test
    void eachPredictionThatIsMissingHasItsOwnCause() {
        Fit fit = Dusky.formula("y ~ x")
                .family("poisson")
                .link("identity")
                .fit(Table.of(Column.numeric("x", 0, 0, 1, 1), Column.numeric("y", 1, 3, 4, 6)));
        Predictions predictions =
                Predictions.of(fit, Table.of(Column.numeric("x", 1, Double.NaN, -5)), Averaging.ZERO, Scale.RESPONSE);
        assertThat(predictions.table().column("prediction").numbers()[0]).isCloseTo(5, within(1e-5));
        Column notes = predictions.table().column("note");
        assertThat(notes.cell(0)).isNull();
        assertThat(notes.cell(1)).contains("missing");
        assertThat(notes.cell(2)).contains("link's range");
        assertThat(predictions.notes()).extracting(Warning::code).containsExactly("no-prediction", "no-prediction");
    }

    @Test
    void predictAppendsLimitsAndLeavesTheUsersOwnNote(@TempDir Path folder) {
        Path saved = folder.resolve("fit.json");
        SavedFits.save(Dusky.formula("y ~ x").fit(DATA), saved);
        assertThat(Run.withInput("x,note\n1,a\nNA,b\n", "predict", saved.toString(), "-", "--level=0.9")
                        .out())
                .startsWith("x,note,prediction,standardError,lower,upper,predictionNote");
        Run none = Run.withInput("x,note\nNA,b\n", "predict", saved.toString(), "-");
        assertThat(none.status()).isEqualTo(2);
        assertThat(none.err()).contains("missing");
    }
}
