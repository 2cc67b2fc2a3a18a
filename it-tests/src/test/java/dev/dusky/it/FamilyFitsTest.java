package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.Residuals;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Tests;
import dev.dusky.io.SavedFits;
import dev.dusky.io.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The families that glmmTMB defines, against the fits of oracle/family-fits.R, and at their limits. */
class FamilyFitsTest {
    private static final Table DATA = Tables.read(Fixtures.TRIAL.resolveSibling("family-data.csv"));

    @ParameterizedTest
    @CsvFileSource(resources = "/oracle/family-fits.csv", numLinesToSkip = 1)
    void theFitIsRsAndCanBeUsed(
            String family,
            String response,
            double value,
            double slope,
            double error,
            double variance,
            String own,
            @TempDir Path folder) {
        Fit fit = fit(family, response.equals("hits") ? "cbind(hits, trials - hits)" : response);
        assertThat(fit.converged()).isTrue();
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(value, within(1e-5));
        assertThat(fit.fixedEffect("x").estimate()).isCloseTo(slope, within(0.002 * error));
        assertThat(fit.fixedEffect("x").standardError().orElseThrow()).isCloseTo(error, withinPercentage(0.1));
        assertThat(Fixtures.variances(fit)[0]).isCloseTo(variance, withinPercentage(0.1));
        Map<String, Double> expected = Fixtures.numbers(own);
        fit.parameters()
                .forEach((name, number) ->
                        assertThat(number).as(name).isCloseTo(expected.get(name), withinPercentage(0.1)));
        fit.dispersion()
                .ifPresent(number -> assertThat(number).isCloseTo(expected.get("dispersion"), withinPercentage(0.1)));

        SavedFits.save(fit, folder.resolve("fit.json"));
        assertThat(SavedFits.load(folder.resolve("fit.json")).estimates()).isEqualTo(fit.estimates());
        assertThat(Intervals.wald(fit, 0.95).subList(0, 3))
                .allMatch(each -> each.lower() < each.estimate() && each.estimate() < each.upper());
        assertThat(Arrays.stream(Residuals.of(fit).column("pearson").numbers())).allMatch(Double::isFinite);
        assertThat(Simulator.from(fit).design(1, 0).rowCount()).isEqualTo(DATA.rowCount());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "nbinom1; poisson; tight; poisson-limit",
                "truncated_nbinom1; truncated_poisson; I(tight + 1); poisson-limit",
                "truncated_nbinom2; truncated_poisson; I(tight + 1); poisson-limit",
                "betabinomial; binomial; cbind(tight, 2 * tight + 1); binomial-limit",
                "t_family; gaussian; trials; gaussian-limit",
                "tweedie; gamma; exp(heavy / 4); gamma-limit"
            })
    void atItsLimitAFamilyIsTheSimplerOneAndSaysSo(String family, String simpler, String response, String code) {
        Fit fit = fit(family, response);
        Fit limit = fit(simpler, response);
        assertThat(fit.converged()).isTrue();
        assertThat(Fixtures.warningCodes(fit)).contains(code);
        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(limit.logLikelihood().orElseThrow(), within(1e-7));
        assertThat(Tests.likelihoodRatio(limit, fit).statistic()).isCloseTo(0, within(1e-6));
    }

    /** In some groups these counts are impossible without their effect, so the integral cannot start from zero. */
    @Test
    void theIntegratingMethodsAgreeOnUnderdispersedCounts() {
        Analysis analysis = Dusky.formula("tight ~ x + (1|g)").family("genpois");
        Fit quadrature = analysis.method("agq").fit(DATA);
        Fit simulated = analysis.method("qmc").fit(DATA);
        assertThat(Fixtures.warningCodes(simulated)).containsExactly("few-groups");
        assertThat(simulated.logLikelihood().orElseThrow())
                .isCloseTo(quadrature.logLikelihood().orElseThrow(), within(0.01));
    }

    @Test
    void withoutZerosOrOnesTheOrderedBetaIsTheBeta() {
        Fit fit = fit("ordbeta", "I(0.1 + 0.8 * share)");
        assertThat(fit.converged()).isTrue();
        assertThat(Fixtures.warningCodes(fit)).contains("beta-limit");
        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(fit("beta", "I(0.1 + 0.8 * share)").logLikelihood().orElseThrow(), within(1e-7));
    }

    @Test
    void countsBeyondTheGeometricEndThere() {
        Fit fit = Dusky.formula("I(count^2) ~ 1")
                .family("compois")
                .method("laplace")
                .fit(DATA);
        double mean = StatUtils.sumSq(DATA.column("count").numbers()) / DATA.rowCount();
        assertThat(Fixtures.warningCodes(fit)).containsExactly("geometric-limit");
        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(DATA.rowCount() * (mean * Math.log(mean) - (1 + mean) * Math.log1p(mean)), within(1e-7));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "truncated_nbinom2; I(1 + (count > 4) * count^2); log-series-limit",
                "compois; I(3 + (count > 2)); underdispersion-limit",
                "betabinomial; cbind(5 * (count > 2), 5 * (count <= 2)); binomial-limit",
                "tweedie; I(1 * (count > 2) + (count > 5)); poisson-limit"
            })
    void theOtherLimitsConvergeAndAreNamed(String family, String response, String code) {
        Fit fit = Dusky.formula(response + " ~ 1")
                .family(family)
                .method("laplace")
                .fit(DATA);
        assertThat(fit.converged()).isTrue();
        assertThat(Fixtures.warningCodes(fit)).containsExactly(code);
    }

    @ParameterizedTest
    @ValueSource(strings = {"truncated_poisson", "truncated_compois", "gamma", "beta", "lognormal", "inverse.gaussian"})
    void aZeroPointsToTheHurdleModel(String family) {
        assertThatThrownBy(() -> fit(family, family.equals("beta") ? "I(share / 2)" : "count"))
                .hasMessageContainingAll("is '0' in row", "cannot give zero", "hurdle")
                .isInstanceOfSatisfying(
                        InputException.class,
                        fault -> assertThat(fault.settings()).containsExactly("zero-inflation"));
    }

    @Test
    void singleTrialsAreRefusedABetaBinomial() {
        assertThatThrownBy(() -> fit("betabinomial", "I(count > 2)")).hasMessageContaining("Single trials");
    }

    @Test
    void weightsMeanDifferentThingsToTheTAndTheGaussian() {
        Analysis weighted = Dusky.formula("heavy ~ x").weights("trials").method("laplace");
        assertThatThrownBy(() -> Tests.likelihoodRatio(
                        weighted.fit(DATA), weighted.family("t_family").fit(DATA)))
                .hasMessageContaining("precisions");
    }

    private static Fit fit(String family, String response) {
        return Dusky.formula(response + " ~ x + (1|g)")
                .family(family)
                .method("laplace")
                .fit(DATA);
    }
}
