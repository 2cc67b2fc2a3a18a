package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Intervals;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.io.Tables;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.propagation.PropagatedLikelihood;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Expectation propagation, against a separate implementation, the cases in which it is exact, and quadrature. */
class PropagationTest {
    private static final int DATA_SETS = Integer.getInteger("dusky.sweep", 40) / 4;
    private static final Table TRIAL = Tables.read(Fixtures.ROOT.resolve("examples/trial.csv"));
    private static final Analysis MATING =
            Dusky.formula(Fixtures.BY_CROSS).family("binomial").method("ep");

    /** The figures are those of an implementation with dense matrices and 60-point quadrature. */
    @Test
    void theSalamandersMatchASeparateImplementation() {
        Fit fit = MATING.fit(Fixtures.salamander());
        assertThat(Fixtures.estimates(fit))
                .containsExactly(new double[] {1.0168, 0.3193, -1.9387, 0.9956}, within(3e-4));
        assertThat(Fixtures.variances(fit)).containsExactly(new double[] {1.3724, 1.2298}, within(6e-4));
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(-207.6359, within(1e-4));
        assertThat(fit.warnings()).isEmpty();
    }

    /**
     * A row that shares its effect with no other has its prior as its cavity, and the integral is then the exact one.
     */
    @ParameterizedTest
    @CsvSource({
        "poisson, attacks, ~ 0",
        "poisson, attacks, ~ 1",
        "gamma, cost, ~ 0",
        "binomial, 'cbind(attacks, 30 - attacks)', ~ 0"
    })
    void withAnEffectForEachRowItIsExact(String family, String response, String inflation) {
        Analysis analysis = Dusky.formula(response + " ~ arm + (1|patient:visit)")
                .family(family)
                .zeroInflation(inflation);
        Fit fit = analysis.method("ep").fit(TRIAL);
        Fit exact = analysis.method("agq").option("points", "41").fit(TRIAL);
        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(exact.logLikelihood().orElseThrow(), within(2e-4));
        assertThat(Fixtures.variances(fit)).containsExactly(Fixtures.variances(exact), within(2e-4));
        assertThat(Fixtures.standardErrors(fit)).containsExactly(Fixtures.standardErrors(exact), within(3e-4));
        assertThat(fit.randomEffects().get(0).predictions()[7])
                .containsExactly(exact.randomEffects().get(0).predictions()[7], within(1e-3));
    }

    @Test
    void soAreItsProfiles() {
        Analysis analysis = Dusky.formula("attacks ~ arm + (1|patient:visit)").family("poisson");
        assertThat(Fixtures.limits(Intervals.profile(analysis.method("ep").fit(TRIAL), 0.95)))
                .containsExactly(
                        Fixtures.limits(Intervals.profile(
                                analysis.method("agq").option("points", "25").fit(TRIAL), 0.95)),
                        within(2e-4));
    }

    /** An identity link cuts the integral off at zero, which a midpoint sum over the range itself can follow. */
    @Test
    void anEndOfTheLinksRangeIsIntegratedUpTo() {
        Fit fit = Dusky.formula("attacks ~ 1 + (1|patient:visit)")
                .family("poisson")
                .link("identity")
                .method("ep")
                .fit(TRIAL);
        NormalDistribution means =
                new NormalDistribution(Fixtures.estimates(fit)[0], Math.sqrt(Fixtures.variances(fit)[0]));
        Map<Double, Double> byCount = new HashMap<>();
        double expected = Arrays.stream(TRIAL.column("attacks").numbers())
                .map(count -> byCount.computeIfAbsent(
                        count,
                        y -> Math.log(IntStream.range(0, 40_000)
                                .mapToDouble(i -> (i + 0.5) / 1000)
                                .map(mean -> means.density(mean)
                                        * Math.exp(y * Math.log(mean) - mean - Gamma.logGamma(y + 1))
                                        / 1000)
                                .sum())))
                .sum();
        assertThat(fit.converged()).isTrue();
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(expected, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"(visit|patient)", "(1|clinic/patient)", "ou(0 + numFactor(visit)|patient)"})
    void theGradientIsThatOfTheValue(String terms) {
        Workspace workspace = new Workspace(
                Dusky.formula("attacks ~ arm + " + terms).family("nbinom2").design(TRIAL), Settings.defaults());
        PropagatedLikelihood likelihood = new PropagatedLikelihood(workspace, false);
        LaplaceLikelihood.State at = likelihood.evaluate(
                workspace.start(workspace.startingParameters(false)),
                likelihood.layout().covariances.start());
        for (int j = 0; j < at.point().length; j++) {
            double[] step = Matrices.identity(at.point().length)[j];
            double rise = likelihood
                            .evaluate(Vectors.sum(at.point(), 1e-3, step), at, false)
                            .value()
                    - likelihood
                            .evaluate(Vectors.sum(at.point(), -1e-3, step), at, false)
                            .value();
            assertThat(at.gradient()[j]).isCloseTo(rise / 2e-3, within(5e-3));
        }
    }

    @Test
    void theIterativeSolverAgreesWithTheDirectOne() {
        Fit probed = MATING.option("solver", "iterative").fit(Fixtures.salamander());
        assertThat(probed.converged()).isTrue();
        assertThat(Fixtures.variances(probed)).containsExactly(new double[] {1.3724, 1.2298}, within(0.05));
    }

    /** Large effects and few rows for each, where even expectation propagation is biased. */
    @Test
    void itStatesItsDistanceFromExact() {
        Table rows = Tables.read(Fixtures.reference("toenail"));
        Analysis analysis =
                Dusky.formula("outcome ~ treatment * time + (1|patientID)").family("binomial");
        Fit fit = analysis.method("ep").fit(rows);
        double distance = (Fixtures.variances(analysis.method("agq").fit(rows))[0] - Fixtures.variances(fit)[0])
                / fit.randomEffects().get(0).covarianceStandardErrors().orElseThrow()[0][0];
        Matcher stated = Pattern.compile("variance for 'patientID' may differ by roughly ([\\d.]+)")
                .matcher(fit.warnings().toString());
        assertThat(stated.find()).isTrue();
        assertThat(Double.parseDouble(stated.group(1))).isCloseTo(distance, withinPercentage(30));
    }

    /** Each fit converges, and is within half a standard error of quadrature's unless it warns. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "binomial",
                "poisson",
                "negative-binomial",
                "gamma",
                "ordinal",
                "binomial cauchit",
                "binomial identity"
            })
    void simulatedTrialsConvergeNearTheExactFit(String family) {
        assertThat(IntStream.range(0, DATA_SETS)
                        .parallel()
                        .mapToObj(seed -> fault(family, seed).map(fault -> seed + ": " + fault))
                        .flatMap(Optional::stream))
                .isEmpty();
    }

    private static Optional<String> fault(String family, int seed) {
        SimulatedTrials.Trial trial = SimulatedTrials.of(family, seed);
        Fit fit = trial.analysis().method("ep").fit(trial.data());
        if (!fit.converged()) {
            return Optional.of(fit.formula() + fit.warnings());
        }
        if (fit.randomEffects().size() > 1
                || fit.randomEffects().get(0).terms().size() > 1
                || Fixtures.warningCodes(fit).contains("ep-inaccurate")) {
            return Optional.empty();
        }
        double[] exact = Fixtures.estimates(trial.analysis().method("agq").fit(trial.data()));
        return IntStream.range(0, exact.length)
                .mapToDouble(j -> Math.abs(Fixtures.estimates(fit)[j] - exact[j]) / Fixtures.standardErrors(fit)[j])
                .filter(distance -> distance > 0.5)
                .mapToObj(distance -> distance + " standard errors from quadrature")
                .findFirst();
    }
}
