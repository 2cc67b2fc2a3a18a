package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.engine.Expansion;
import dev.dusky.engine.Laplace;
import dev.dusky.engine.Maximum;
import dev.dusky.engine.Optimiser;
import dev.dusky.fit.Fit;
import dev.dusky.fit.OptimiserTrace;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The engine that plugins are given, against closed forms. */
class EngineTest {
    /** Three groups of two, with the means 2, 5 and 11, and 6 as the sum of squares within them. */
    private static final Design ONE_WAY = Dusky.formula("y ~ (1|g)")
            .design(Table.of(Column.numeric("y", 1, 3, 4, 6, 10, 12), Column.numeric("g", 1, 1, 2, 2, 3, 3)));

    private static Expansion normal(double[] point, double[] slope, double mean, double variance) {
        double gap = Vectors.dot(slope, point) - mean;
        return Expansion.of(
                -gap * gap / variance / 2,
                Arrays.stream(slope).map(entry -> -entry * gap / variance).toArray());
    }

    /** The residual variance is 6 / 3, and a group's mean has the variance 42 / 3, of which 1 is the residual's. */
    @Test
    void theMaximumAndTheModeAreThoseOfTheAnalysisOfVariance() {
        Laplace laplace = Laplace.of(ONE_WAY, Settings.defaults());
        double[] point = laplace.estimates();
        assertThat(Vectors.dot(laplace.fixedEffectMap()[0], point)).isCloseTo(6, within(1e-4));
        assertThat(laplace.covariance(point, 0)[0][0]).isCloseTo(13, within(1e-3));
        assertThat(Arrays.stream(laplace.mode(point, 0).orElseThrow())
                        .mapToDouble(level -> level[0])
                        .toArray())
                .containsExactly(new double[] {-4 * 13 / 14.0, -13 / 14.0, 5 * 13 / 14.0}, within(1e-4));
        Fit fit = laplace.report("mine", Optimiser.maximise(laplace.parameters(), point, laplace::logLikelihood))
                .build();
        assertThat(fit.method()).isEqualTo("mine");
        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(-3 * (1 + Math.log(2 * Math.PI)) - 1.5 * Math.log(2 * 28), within(1e-7));
        assertThat(Fixtures.standardErrors(fit)[0]).isCloseTo(Math.sqrt(14 / 3.0), within(1e-3));
    }

    /** With the mean held at 3 by a tight prior, the groups' means have the mean square 14 + 9 about it. */
    @Test
    void aPenalisedFitHasNoLikelihood() {
        Laplace laplace = Laplace.of(ONE_WAY, Settings.defaults());
        double[] intercept = laplace.fixedEffectMap()[0];
        Maximum maximum = Optimiser.maximise(
                laplace.parameters(),
                laplace.estimates(),
                point -> laplace.logLikelihood(point).map(normal(point, intercept, 3, 1e-6)::plus));
        Fit fit = laplace.report("held", maximum).build();
        assertThat(fit.converged()).isTrue();
        assertThat(Fixtures.variances(fit)[0]).isCloseTo(22, within(5e-3));
        assertThat(fit.logLikelihood()).isEmpty();
    }

    @Test
    void theOptimiserKeepsToBoundsAndInvertsTheCurvature() {
        List<Parameter> parameters = List.of(
                Parameter.of("free", Parameter.Role.SHAPE, 0),
                Parameter.of("bounded", Parameter.Role.SHAPE, 1).atLeast(0));
        Maximum maximum = Optimiser.maximise(
                parameters,
                new double[] {0, 1},
                point -> Optional.of(
                        normal(point, new double[] {1, 0}, 7, 4).plus(normal(point, new double[] {0, 1}, -2, 1))));
        assertThat(maximum.failure()).isEmpty();
        assertThat(maximum.point()).containsExactly(new double[] {7, 0}, within(1e-4));
        assertThat(maximum.covariance().orElseThrow()[0]).containsExactly(new double[] {4, 0}, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource({"normal, gaussian, reml", "count, poisson, laplace", "binary, binomial, agq"})
    void aFitKeepsItsClimb(String response, String family, String method) {
        Fit fit = Dusky.formula(response + " ~ x + (1|subject)")
                .family(family)
                .method(method)
                .fit(Fixtures.trial());
        List<OptimiserTrace.Step> steps =
                fit.capability(OptimiserTrace.class).orElseThrow().steps();
        assertThat(steps).isSortedAccordingTo(Comparator.comparingDouble(step -> Math.rint(step.value() * 1e6)));
        assertThat(steps.get(steps.size() - 1).gradientLength()).isLessThan(0.01);
    }
}
