package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No false alarms and no false maxima. The full sweep is -Ddusky.sweep=1000. */
class ConvergenceSweepTest {
    private static final int DATA_SETS = Integer.getInteger("dusky.sweep", 40);
    private static final Set<String> TRUE_FINDINGS = Set.of(
            "few-groups",
            "overdispersion",
            "singular",
            "laplace-inaccurate",
            "poisson-limit",
            "binomial-limit",
            "gaussian-limit",
            "geometric-limit",
            "log-series-limit",
            "beta-limit",
            "several-maxima",
            "spurious-maximum");

    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "binomial", "poisson", "negative-binomial", "gamma", "beta", "ordinal", "cox"})
    void everyFitConvergesAndNoRestartBeatsIt(String family) {
        assertThat(faults(family, DATA_SETS)).isEmpty();
    }

    /** Their densities cost more, so they get a twentieth of the data sets. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "negative-binomial-1",
                "generalized-poisson",
                "conway-maxwell-poisson",
                "truncated-poisson",
                "truncated-negative-binomial",
                "truncated-negative-binomial-1",
                "truncated-generalized-poisson",
                "truncated-conway-maxwell-poisson",
                "beta-binomial",
                "tweedie",
                "student-t",
                "log-normal",
                "inverse-gaussian",
                "ordered-beta"
            })
    void soDoesEveryFitOfTheCostlierFamilies(String family) {
        assertThat(faults(family, DATA_SETS / 20)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"homdiag", "hetar1", "toep", "homtoep", "ante", "rr"})
    void soDoesEveryFitOfAPatternedCovariance(String structure) {
        assertThat(IntStream.range(0, DATA_SETS / 4).parallel().filter(seed -> {
                    Fit fit = Dusky.formula("y ~ " + structure + "(0 + factor(t)|g)")
                            .method("laplace")
                            .fit(PatternedCovarianceTest.data(seed));
                    return !TRUE_FINDINGS.containsAll(Fixtures.warningCodes(fit))
                            || restart(fit, seed) > fit.logLikelihood().orElseThrow() + 1e-4;
                }))
                .isEmpty();
    }

    private static List<String> faults(String family, int dataSets) {
        return IntStream.range(0, dataSets)
                .parallel()
                .mapToObj(seed -> fault(family, seed).map(fault -> seed + ": " + fault))
                .flatMap(Optional::stream)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gaussian log",
                "gaussian sqrt",
                "gaussian inverse",
                "binomial identity",
                "ordinal symmetric",
                "ordinal equidistant"
            })
    void soItIsUnderOtherLinksAndThresholds(String family) {
        everyFitConvergesAndNoRestartBeatsIt(family);
    }

    /**
     * The cauchit's log-density is not concave, so an effect's posterior can be flat at its mode, where the Laplace
     * approximation has a pole and no maximum. A fit that says so is right if the likelihood itself is far lower.
     */
    @Test
    void aCauchitFitConvergesOrNamesAPole() {
        for (int seed = 0; seed < DATA_SETS; seed++) {
            Optional<String> fault = fault("binomial cauchit", seed);
            if (fault.isPresent()) {
                assertThat(fault.get()).contains("rises without limit");
                SimulatedTrials.Trial trial = SimulatedTrials.of("binomial cauchit", seed);
                Fit exact = trial.analysis().firstOf(List.of("agq", "qmc")).fit(trial.data());
                assertThat(exact.converged()).isTrue();
                assertThat(trial.fit().logLikelihood().orElseThrow())
                        .isGreaterThan(exact.logLikelihood().orElseThrow() + 1);
            }
        }
    }

    /** A mixture's Laplace approximation may have a pole, which a fit must name; all others are maxima. */
    @ParameterizedTest
    @CsvSource({"poisson, ~ 1", "nbinom2, ~ x", "truncated_poisson, ~ x + (1|g)", "nbinom2, ~ (1|g)"})
    void soItIsUnderZeroInflation(String family, String inflation) {
        assertThat(IntStream.range(0, DATA_SETS)
                        .parallel()
                        .mapToObj(seed -> inflatedFault(family, inflation, seed).map(fault -> seed + ": " + fault))
                        .flatMap(Optional::stream))
                .isEmpty();
    }

    private static Optional<String> inflatedFault(String family, String inflation, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int groups = random.nextInt(8, 25);
        double[] effects =
                DoubleStream.generate(random::nextGaussian).limit(2L * groups).toArray();
        double[] g = IntStream.range(0, groups * random.nextInt(6, 15))
                .mapToDouble(row -> row % groups)
                .toArray();
        double[] x = random.doubles(g.length, -1, 1).toArray();
        double logit = random.nextDouble(-2.5, 0.5);
        double size = random.nextDouble(1, 6);
        RandomDataGenerator counts = new RandomDataGenerator(new Well19937c(seed));
        double[] y = IntStream.range(0, g.length)
                .mapToDouble(row ->
                        random.nextDouble() * (1 + Math.exp(-logit - x[row] - effects[groups + (int) g[row]] / 2)) < 1
                                ? 0
                                : counts.nextPoisson(Math.exp(1.3 + x[row] / 2 + effects[(int) g[row]] / 2)
                                        * (family.equals("nbinom2") ? counts.nextGamma(size, 1 / size) : 1)))
                .toArray();
        Fit fit = Dusky.formula("y ~ x + (1|g)")
                .family(family)
                .zeroInflation(inflation)
                .fit(Table.of(Column.numeric("y", y), Column.numeric("x", x), Column.numeric("g", g)));
        if (!fit.converged()) {
            return Optional.of(fit.warnings().toString()).filter(warnings -> !warnings.contains("rises without limit"));
        }
        Optimum<LaplaceLikelihood.State> other = restarted(fit, seed);
        double shortfall = other.at().value() - fit.logLikelihood().orElseThrow();
        return other.failure().isEmpty() && shortfall > 1e-4
                ? Optional.of("beaten by " + shortfall + Fixtures.warningCodes(fit))
                : Optional.empty();
    }

    /** Its intercepts' variance is near zero, so the maximum lies far along a curved ridge. */
    @Test
    void aCurvedRidgeIsFollowed() {
        assertThat(fault("negative-binomial", 633)).isEmpty();
    }

    private static Optional<String> fault(String family, int seed) {
        SimulatedTrials.Trial trial = SimulatedTrials.of(family, seed);
        Fit fit = trial.analysis().method("laplace").fit(trial.data());
        if (!TRUE_FINDINGS.containsAll(Fixtures.warningCodes(fit))) {
            return Optional.of(fit.formula() + fit.warnings());
        }
        double shortfall = restart(fit, seed) - fit.logLikelihood().orElseThrow();
        return shortfall > 1e-4
                ? Optional.of(fit.formula() + " is beaten by " + shortfall + Fixtures.warningCodes(fit))
                : Optional.empty();
    }
    /** The maximum that is reached from random covariance parameters. */
    private static double restart(Fit fit, int seed) {
        return restarted(fit, seed).at().value();
    }

    private static Optimum<LaplaceLikelihood.State> restarted(Fit fit, int seed) {
        Workspace workspace = new Workspace(fit.design().orElseThrow(), fit.settings());
        LaplaceLikelihood likelihood = new LaplaceLikelihood(workspace, null);
        double[] theta = new SplittableRandom(-seed)
                .doubles(likelihood.layout.thetaIndices.length, -2, 2)
                .toArray();
        List<Parameter> parameters = likelihood.layout.covariances.parameters();
        Arrays.setAll(theta, j -> parameters.get(j).lowerBound() == 0 ? Math.abs(theta[j]) : theta[j]);
        LaplaceLikelihood.State start =
                likelihood.evaluate(workspace.start(workspace.startingParameters(false)), theta);
        assertThat(start).as("the restart of %s %d", fit.family(), seed).isNotNull();
        return NewtonMaximiser.maximise(likelihood, start, NewtonMaximiser.TOLERANCE, true);
    }
}
