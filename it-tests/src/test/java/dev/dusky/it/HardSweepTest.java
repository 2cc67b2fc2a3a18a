package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.fit.Fit;
import dev.dusky.it.sweep.Family;
import dev.dusky.it.sweep.GridJudge;
import dev.dusky.it.sweep.HardTrial;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No missed maximum on misspecified data, as judged by an independent grid. The full sweep is -Ddusky.sweep=1000. */
class HardSweepTest {
    private static final int DATA_SETS = Integer.getInteger("dusky.sweep", 20);
    private static final double TOLERANCE = 1e-3;

    /** The gain is Dusky's log-likelihood less the judge's. */
    private record Outcome(int seed, double gain, boolean onGrid, GridJudge.Verdict verdict, List<String> warnings) {
        /** Separated data have no maximum to miss. */
        boolean isFault() {
            return !warnings.contains("separation")
                    && ((gain < -TOLERANCE && !isPassedOver()) || warnings.contains("not-converged"));
        }

        /** Whether the judge's point is far out, where Dusky reports one that it found and declined. */
        boolean isPassedOver() {
            return gain < -TOLERANCE
                    && warnings.contains("spurious-maximum")
                    && Arrays.stream(verdict.covariance()).anyMatch(deviation -> deviation > 4);
        }
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void everyFitConvergesAndTheGridFindsNothingHigher(Family family) {
        List<Outcome> outcomes = IntStream.range(0, DATA_SETS)
                .parallel()
                .mapToObj(seed -> outcome(family, seed))
                .toList();

        assertThat(outcomes).filteredOn(Outcome::isFault).isEmpty();
        // A judge that seldom reached Dusky's value, or a Dusky that overstated it, would pass the first check too.
        assertThat(outcomes)
                .filteredOn(outcome -> outcome.onGrid && outcome.gain > 10 * TOLERANCE)
                .hasSizeLessThanOrEqualTo(DATA_SETS / 20);
        System.out.printf(
                "%s: %d of %d fits lie beyond the grid, %d pass over its peak, and %d warn of several maxima%n",
                family.label(),
                outcomes.stream().filter(outcome -> !outcome.onGrid).count(),
                DATA_SETS,
                outcomes.stream().filter(Outcome::isPassedOver).count(),
                outcomes.stream()
                        .filter(outcome -> outcome.warnings.contains("several-maxima"))
                        .count());
    }

    /** In each of these one climb from the usual start ends below the highest maximum. */
    @ParameterizedTest
    @CsvSource({"POISSON, 13", "NEGATIVE_BINOMIAL, 324"})
    void maximaWithSmallBasinsAreFound(Family family, int seed) {
        assertThat(outcome(family, seed).gain).isGreaterThan(-TOLERANCE);
    }

    /** Climbs in these pass through hazard ratios beyond 1e100. */
    @ParameterizedTest
    @ValueSource(ints = {555, 714})
    void survivalTimesThatAreAllButOrderedAreClimbedToTheEnd(int seed) {
        assertThat(outcome(Family.COX, seed).isFault()).isFalse();
    }

    private static Outcome outcome(Family family, int seed) {
        HardTrial trial = HardTrial.of(family, seed);
        boolean restricted = family == Family.GAUSSIAN && seed % 2 == 0;
        Fit fit = trial.analysis().method(restricted ? "reml" : "laplace").fit(trial.data());
        GridJudge.Verdict verdict = GridJudge.of(trial, restricted);
        return new Outcome(
                seed,
                fit.logLikelihood().orElseThrow() - verdict.logLikelihood(),
                family == Family.GAUSSIAN
                        || fit.randomEffects().stream()
                                .flatMap(term -> Arrays.stream(term.covariance()))
                                .flatMapToDouble(Arrays::stream)
                                .allMatch(entry -> entry < GridJudge.LARGEST * GridJudge.LARGEST),
                verdict,
                Fixtures.warningCodes(fit));
    }
}
