package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Residuals;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Tests;
import dev.dusky.inference.VarianceComponents;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A Gaussian response under a curved link, and a binomial one under identity and cauchit; oracle/links.R. */
class LinksTest {
    private static final Table TRIAL = Fixtures.trial();

    /** A quarter of its responses are negative. */
    private static final Analysis WEIGHTED =
            Dusky.formula("I(normal - 8) ~ x + (1|site)").link("log").weights("w");

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            gaussian; log; normal; -686.50974; 2.2666939 0.073475274 0.049868682 0.011290525 0.037628344
            gaussian; sqrt; normal; -686.07115; 3.1216061 0.11629811 0.074935667 0.018055066 0.084965729
            gaussian; inverse; normal; -688.30348; 0.10563456 -0.0070010525 0.0055434874 0.0010586385 0.00046205973
            binomial; cauchit; cbind(hits, trials - hits); -717.86565; \
                -0.15567451 0.27984025 0.16846746 0.041655542 0.42737526
            binomial; identity; cbind(hits + 4, trials - hits + 4); -686.22628; \
                0.48316772 0.036847425 0.020552393 0.0071297205 0.0060306893
            """)
    void laplaceAgreesWithR(String family, String link, String response, double logLikelihood, String numbers) {
        assertAgrees(
                Dusky.formula(response + " ~ x + (1|site)")
                        .family(family)
                        .link(link)
                        .fit(TRIAL),
                logLikelihood,
                Stream.of(numbers.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray());
    }

    @Test
    void weightsArePrecisionsAndResponsesMayBeNegative() {
        Fit fit = WEIGHTED.fit(TRIAL);
        assertAgrees(fit, -713.20539, 0.28110401, 0.28464113, 0.27194935, 0.053758843, 0.94771363);
        assertThat(Simulator.from(fit).design().rowCount()).isEqualTo(TRIAL.rowCount());
    }

    @Test
    void aDevianceResidualIsTheWeightedDifferenceEvenBelowZero() {
        Table residuals = Residuals.of(WEIGHTED.fit(TRIAL));
        double[] fitted = residuals.column("fitted").numbers();
        double[] responses = TRIAL.column("normal").numbers();
        double[] weights = TRIAL.column("w").numbers();
        double[] expected = IntStream.range(0, fitted.length)
                .mapToDouble(row -> Math.sqrt(weights[row]) * (responses[row] - 8 - fitted[row]))
                .toArray();
        assertThat(residuals.column("deviance").numbers()).containsExactly(expected, within(1e-7));
        assertThat(residuals.column("pearson").numbers()).containsExactly(expected, within(1e-7));
    }

    @Test
    void theLogLinksMeanAndIntraclassCorrelationHaveClosedForms() {
        Fit fit = Dusky.formula("normal ~ (1|site)").link("log").fit(TRIAL);
        double variance = Fixtures.variances(fit)[0];
        double mean = Math.exp(Fixtures.estimates(fit)[0] + variance / 2);
        double residual = Math.log1p(fit.dispersion().orElseThrow() / (mean * mean));
        assertThat(populationMean(fit)).isCloseTo(mean, within(1e-8));
        assertThat(VarianceComponents.intraclassCorrelations(fit)
                        .column("share")
                        .numbers()[0])
                .isCloseTo(variance / (variance + residual), within(1e-10));
        assertThat(Tests.coefficients(fit).column("df").numbers()[0]).isNaN();
    }

    @Test
    void theIdentityLinksPopulationMeanIsThePredictor() {
        Fit fit = Dusky.formula("cbind(hits + 1, trials - hits + 1) ~ (1|site)")
                .family("binomial")
                .link("identity")
                .fit(TRIAL);
        assertThat(populationMean(fit)).isCloseTo(Fixtures.estimates(fit)[0], within(1e-12));
    }

    @Test
    void quasiLikelihoodAgreesWithMass() {
        Fit fit = Dusky.formula("normal ~ x + (1|site)")
                .link("log")
                .method("pql-ml")
                .fit(TRIAL);
        assertThat(Fixtures.estimates(fit)).containsExactly(new double[] {2.2696395, 0.073476621}, within(1e-4));
        assertThat(fit.dispersion().orElseThrow()).isCloseTo(3.6781871, within(1e-3));
    }

    @Test
    void whatCannotBeDoneIsRefusedByName() {

        assertThatThrownBy(() -> Dusky.formula("I(-positive) ~ x").link("sqrt").fit(TRIAL))
                .hasMessageContaining("no positive value");
        Analysis binary = Dusky.formula("binary ~ arm + (1|site)").family("binomial");
        assertThatThrownBy(() -> binary.link("identity").method("reml-exact").fit(TRIAL))
                .hasMessageContaining("the identity link");
        assertThatThrownBy(() -> VarianceComponents.intraclassCorrelations(
                        binary.link("cauchit").fit(TRIAL)))
                .hasMessageContaining("no latent variable with a variance");
    }

    private static double populationMean(Fit fit) {
        return MarginalMeans.of(fit, List.of(), Averaging.POPULATION, Scale.RESPONSE)
                .list()
                .get(0)
                .estimate();
    }

    /** The numbers are the two coefficients, their standard errors and the variance. */
    private static void assertAgrees(Fit fit, double logLikelihood, double... numbers) {
        assertThat(fit.method()).isEqualTo("laplace");
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(logLikelihood, within(1e-4));
        for (int j = 0; j < 2; j++) {
            assertThat(Fixtures.estimates(fit)[j]).isCloseTo(numbers[j], within(1e-3 * numbers[2 + j]));
            assertThat(Fixtures.standardErrors(fit)[j]).isCloseTo(numbers[2 + j], withinPercentage(0.1));
        }
        assertThat(Fixtures.variances(fit)[0]).isCloseTo(numbers[4], withinPercentage(0.1));
    }
}
