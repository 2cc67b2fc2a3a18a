package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Check;
import dev.dusky.inference.Checks;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** The checks' numbers beside those of performance, survival, and refits by lme4. */
class CheckValuesTest {
    private static final Table TRIAL = Fixtures.with(
            Fixtures.trial(),
            Column.numeric("one", DoubleStream.generate(() -> 1).limit(320).toArray()));

    static List<Check> checks(Fit fit, Check.Kind kind) {
        return Checks.of(fit).list().stream()
                .filter(check -> check.kind() == kind)
                .toList();
    }

    private static double[] shares(Fit fit) {
        return Checks.of(fit).list().stream()
                .filter(check -> check.result() == Check.Result.MEASURED)
                .mapToDouble(Check::statistic)
                .toArray();
    }

    /** The values are those of oracle/r-squared.R. */
    @ParameterizedTest
    @CsvFileSource(resources = "/oracle/r-squared.csv", numLinesToSkip = 1)
    void rSquaredIsThatOfPerformance(String formula, String family, double marginal, double conditional) {
        Fit fit = Dusky.formula(formula).family(family).method("laplace").fit(TRIAL);

        assertThat(shares(fit)).containsExactly(new double[] {marginal, conditional}, within(2e-5));
    }

    @Test
    void rSquaredDoesNotDependOnTheUnitOfExposure() {
        Function<String, double[]> per =
                unit -> shares(Dusky.formula("count ~ x + offset(log(w * " + unit + ")) + (1|subject)")
                        .family("poisson")
                        .fit(TRIAL));

        assertThat(per.apply("365")).hasSize(2).containsExactly(per.apply("1"), within(1e-5));
    }

    @Test
    void frequenciesGiveTheRSquaredOfTheirRows() {
        Analysis analysis = Dusky.formula("count ~ x + (1|subject)").family("poisson");
        double[] weights = TRIAL.column("w").numbers();
        Table repeated = TRIAL.select(IntStream.range(0, weights.length)
                .flatMap(row -> IntStream.generate(() -> row).limit((long) weights[row]))
                .toArray());

        assertThat(shares(analysis.weights("w").fit(TRIAL)))
                .hasSize(2)
                .containsExactly(shares(analysis.fit(repeated)), within(1e-5));
    }

    /** The values are those of oracle/proportional-hazards.R. */
    @ParameterizedTest
    @CsvFileSource(resources = "/oracle/proportional-hazards.csv", numLinesToSkip = 1)
    void theTestOfProportionalHazardsIsThatOfSurvival(
            String formula, String ties, String weights, double first, double second, double p) {
        Fit fit = Dusky.formula(formula)
                .family("cox")
                .option("ties", ties)
                .weights(weights)
                .fit(TRIAL);
        List<Check> terms = checks(fit, Check.Kind.PROPORTIONAL_HAZARDS);

        assertThat(terms.stream().mapToDouble(Check::statistic).toArray())
                .containsExactly(new double[] {first, second}, within(1e-5));
        assertThat(terms.get(1).subject()).isEqualTo("arm");
        assertThat(terms.get(1).p()).isCloseTo(p, within(1e-5));
    }

    /** The values are those of oracle/influence.R. One step is exact only for a linear model's outermost group. */
    @ParameterizedTest
    @CsvFileSource(resources = "/oracle/influence.csv", numLinesToSkip = 1)
    void influenceIsThatOfRefits(String formula, String family, String group, String level, double distance) {
        Check check = checks(Dusky.formula(formula).family(family).fit(TRIAL), Check.Kind.INFLUENCE).stream()
                .filter(one -> one.subject().startsWith(group))
                .findFirst()
                .orElseThrow();
        boolean isExact = family.equals("gaussian") && (group.equals("site") || formula.contains("(x|subject)"));

        assertThat(Math.sqrt(check.statistic())).isCloseTo(Math.sqrt(distance), withinPercentage(isExact ? 0.01 : 25));
        if (isExact) {
            assertThat(check.subject()).isEqualTo(group + " " + level);
        }
    }

    /** With next to no residual the effects are the groups' means; R gives cor(x, qnorm(ppoints(x, 3/8)))^2. */
    @Test
    void normalityIsShapiroAndFrancias() {
        Table squares = Table.of(
                Column.numeric(
                        "g", IntStream.range(0, 40).mapToDouble(row -> row % 20).toArray()),
                Column.numeric(
                        "y",
                        IntStream.range(0, 40)
                                .mapToDouble(row -> Math.pow(row % 20, 2) + row / 4000.0)
                                .toArray()));

        assertThat(checks(Dusky.formula("y ~ (1|g)").fit(squares), Check.Kind.NORMAL_EFFECTS)
                        .get(0)
                        .statistic())
                .isCloseTo(0.9105916, within(1e-4));
    }
}
