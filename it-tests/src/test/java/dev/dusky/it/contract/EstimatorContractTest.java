package dev.dusky.it.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.Dusky;
import dev.dusky.design.Design;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.it.Fixtures;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every method must do with every family. */
class EstimatorContractTest {
    static Stream<Arguments> pairs() {
        return Dusky.estimators().stream()
                .flatMap(method -> Dusky.models().stream()
                        .map(model -> Arguments.of(method.name() + " " + model.name(), method, model)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("pairs")
    void refusesWithAReasonOrGivesAWholeRepeatableFit(String name, Estimator method, Model model) {
        Samples.assertDescribed(method);
        method.options()
                .forEach(option -> assertThat(Settings.defaults().get(option)).isNotNull());
        Design design = Samples.analysis(model, model.links().get(0), "arm + (1 | site)")
                .design(Fixtures.trial());
        if (method.refusal(design).isPresent()) {
            assertThat(method.refusal(design).get()).isNotBlank();
            return;
        }
        Settings brief = Settings.defaults().withOption("effective-size", "300").withOption("warm-up", "200");
        Fit fit = method.fit(design, brief.withThreads(1));
        assertThat(fit.converged()).isTrue();
        assertThat(fit.method()).isEqualTo(method.name());
        assertThat(fit.fixedEffects()).map(Estimate::name).containsAll(design.fixedNames());
        assertThat(Arrays.stream(Fixtures.standardErrors(fit))).allMatch(error -> error > 0);
        assertThat(fit.randomEffects()).singleElement().satisfies(term -> {
            assertThat(term.predictions()).hasDimensions(16, 1);
            assertThat(Arrays.stream(term.conditionalStandardDeviations()))
                    .allMatch(deviation -> term.covariance()[0][0] == 0 || deviation[0] > 0);
        });
        Fit again = method.fit(design, brief.withThreads(3));
        assertThat(Fixtures.estimates(again)).isEqualTo(Fixtures.estimates(fit));
        assertThat(Fixtures.variances(again)).isEqualTo(Fixtures.variances(fit));
    }
}
