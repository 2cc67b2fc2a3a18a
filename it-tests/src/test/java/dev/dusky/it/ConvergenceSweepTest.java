package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.fit.Fit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No false alarms and no false maxima. The full sweep is -Ddusky.sweep=1000. */
class ConvergenceSweepTest {
    private static final int DATA_SETS = Integer.getInteger("dusky.sweep", 40);
    private static final Set<String> TRUE_FINDINGS = Set.of(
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

    private static List<String> faults(String family, int dataSets) {
        return IntStream.range(0, dataSets)
                .parallel()
                .mapToObj(seed -> fault(family, seed).map(fault -> seed + ": " + fault))
                .flatMap(Optional::stream)
                .toList();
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
        Workspace workspace = new Workspace(fit.design().orElseThrow(), fit.settings());
        LaplaceLikelihood likelihood = new LaplaceLikelihood(workspace, null);
        double[] theta = new SplittableRandom(-seed)
                .doubles(likelihood.layout.thetaIndices.length, -2, 2)
                .toArray();
        LaplaceLikelihood.State start =
                likelihood.evaluate(workspace.start(workspace.startingParameters(false)), theta);
        assertThat(start).as("the restart of %s %d", fit.family(), seed).isNotNull();
        return NewtonMaximiser.maximise(likelihood, start, NewtonMaximiser.TOLERANCE, true)
                .at()
                .value();
    }
}
