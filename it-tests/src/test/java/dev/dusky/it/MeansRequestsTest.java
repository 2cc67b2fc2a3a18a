package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.Means;
import dev.dusky.io.SavedFits;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What rows of means are called, what is refused, and trends where they are hard to take. */
class MeansRequestsTest {
    private static final String MODEL = "normal ~ arm * sex + x + factor(visit) + (1|subject)";

    private static Run means(String... flags) {
        return Run.of(Stream.concat(Stream.of("means", Fixtures.TRIAL.toString(), "--formula", MODEL), Stream.of(flags))
                .toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --at arm=d                          | no level of 'arm' named 'd'. Choose from: a, b, c.
            --at visit=0.5                      | no level of 'visit' named '0.5'. Choose from: 1, 2
            --at x=high                         | 'x' takes numbers, not 'high'
            --at subject=1                      | no predictor 'subject'. Choose from: arm, sex, x, visit.
            --at x                              | --at takes NAME=VALUE
            --by x                              | at some values of 'x', give those values. See --at.
            --trend arm                         | has no trend; compare its levels instead. For a trend, choose from: x.
            --trend visit                       | has no trend
            --trend z                           | no predictor 'z'. For a trend, choose from: x.
            --adjust sidak                      | Choose from: tukey, holm, bonferroni, dunnett, none.
            --adjust tukey                      | choose from: holm, bonferroni, none.
            --pairs --adjust dunnett            | choose from: tukey, holm, bonferroni, none.
            --control a --adjust tukey          | choose from: dunnett, holm, bonferroni, none.
            --by arm --control d                | no mean 'd'. Choose from: a, b, c.
            --by arm --within arm --pairs       | only one mean within each level of arm
            --within sex                        | --within needs --pairs, --control or --contrast.
            --ratios                            | --ratios needs --pairs, --control or --contrast.
            --pairs --control a                 | --pairs cannot go with --control
            --pairs --ratios --odds-ratios      | --ratios cannot go with --odds-ratios
            --pairs --ratios --scale link       | Ratios are of means on the response scale
            --pairs --ratios --trend x          | Trends are compared by their differences
            --pairs --odds-ratios               | no probabilities
            --pairs --exponentiate              | Under the identity link
            --by arm --contrast 2*a --ratios    | must sum to zero
            """)
    void badInputIsAnsweredWithTheChoices(String flags, String message) {
        Run run = means(flags.split(" ", -1));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }

    @Test
    void rowsNameTheirPredictors() {
        String[] flags = {
            "--by", "arm", "--within", "x", "--at", "x=2,0.5", "--control", "c", "--at", "arm=c,a", "--format", "csv"
        };

        assertThat(means(flags).out().lines().toList())
                .satisfiesExactly(
                        header -> assertThat(header).isEqualTo("name,arm,x,estimate,standardError,df,lower,upper,p"),
                        row -> assertThat(row).startsWith("a:2 - c:2,a - c,2,"),
                        row -> assertThat(row).startsWith("a:0.5 - c:0.5,a - c,0.5,"));
        assertThat(means("--by", "sex,arm").out().strip()).startsWith("sex  arm  estimate");
    }

    @Test
    void cellsKeepTheNameThatTheTableCannot() {
        Table rows =
                Fixtures.with(Fixtures.trial(), Fixtures.trial().column("sex").named("p"));
        Estimates means = Means.of(Dusky.formula("normal ~ p + x + (1|subject)").fit(rows))
                .at("x", 1, 2)
                .at("p", List.of("m", "f"))
                .estimates();

        assertThat(means.cells().column("p").levels()).containsExactly("m", "f");
        assertThat(means.cells().column("x").numbers()).containsExactly(1, 2, 1, 2);
        assertThat(means.table(0.95).columnNames()).startsWith("name", "p_input", "x", "estimate");
        assertThat(means.description()).isEqualTo("Population mean of normal");
    }

    @Test
    void aTrendIsTakenBesideAPoleAndInASavedFit(@TempDir Path folder) {
        Fit fit = Dusky.formula("normal ~ log(z) + (1|subject)").fit(Fixtures.trial());
        SavedFits.save(fit, folder.resolve("fit.json"));
        double coefficient = fit.fixedEffect("log(z)").estimate();

        for (Fit each : List.of(fit, SavedFits.load(folder.resolve("fit.json")))) {
            assertThat(Means.of(each)
                            .at("z", 2e-4)
                            .trend("z")
                            .estimates()
                            .list()
                            .get(0)
                            .estimate())
                    .isCloseTo(coefficient / 2e-4, withinPercentage(0.01));
        }
    }

    @Test
    void thereIsNoTrendAtACorner() {
        Fit fit = Dusky.formula("normal ~ pmax(x, 0) + (1|subject)").fit(Fixtures.trial());
        Estimates slopes = Means.of(fit).at("x", -1, 0, 1).trend("x").estimates();

        assertThat(slopes.table(0.95).column("estimate").numbers())
                .containsExactly(
                        new double[] {0, Double.NaN, fit.fixedEffects().get(1).estimate()}, within(1e-8));
        assertThat(slopes.notes()).extracting(Warning::code).containsExactly("no-slope");
    }

    /** However small the predictor's units, and even at zero, where the means themselves are estimable. */
    @Test
    void aLevelInWhichThePredictorIsConstantHasNoTrend() {
        Table trial = Fixtures.trial();
        double[] doses = IntStream.range(0, trial.rowCount())
                .mapToDouble(row -> "m".equals(trial.column("sex").cell(row)) ? 0 : 1e-6 * row)
                .toArray();
        Fit fit = Dusky.formula("normal ~ sex * dose + (1|subject)")
                .fit(Fixtures.with(trial, Column.numeric("dose", doses)));
        Estimates slopes = Means.of(fit).at("dose", 0).trend("dose").estimates();

        assertThat(slopes.list().get(0).estimate())
                .isCloseTo(fit.fixedEffect("dose").estimate(), withinPercentage(1e-4));
        assertThat(slopes.list().get(1).estimate()).isNaN();
        assertThat(slopes.notes()).extracting(Warning::code).containsExactly("inestimable");
    }
}
