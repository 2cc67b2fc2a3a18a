package dev.dusky.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.Dusky;
import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** What every method must do with every installed family. The estimator must be installed too. */
public abstract class EstimatorContract {
    protected EstimatorContract() {}

    /** The estimator under test. */
    protected abstract Estimator estimator();

    /** The settings of every fit. Override it to shorten a slow method. */
    protected Settings settings() {
        return Settings.defaults();
    }

    /** Whether its fits hold the random effects. Override it for a method that only allows for them. */
    protected boolean predictsEffects() {
        return true;
    }

    /** The designs to try: by default a random intercept under each family. It must accept at least one. */
    protected List<Design> designs() {
        return Dusky.models().stream()
                .map(model -> Samples.analysis(model, model.links().get(0), "arm + (1 | site)")
                        .design(SampleData.TABLE))
                .toList();
    }

    @Test
    public final void isInstalledAndDescribed() {
        Samples.assertInstalled(estimator(), Dusky.estimators());
        estimator()
                .options()
                .forEach(option -> assertThat(Settings.defaults().get(option)).isNotNull());
    }

    @Test
    public final void acceptsSomeDesign() {
        assertThat(designs())
                .as("the designs; override designs() to give one that the method can fit")
                .anyMatch(design -> estimator().refusal(design).isEmpty());
    }

    @TestFactory
    public final Stream<DynamicTest> refusesWithAReasonOrGivesAWholeRepeatableFit() {
        return designs().stream()
                .map(design -> DynamicTest.dynamicTest(
                        design.model().name(),
                        () -> estimator()
                                .refusal(design)
                                .ifPresentOrElse(reason -> assertThat(reason).isNotBlank(), () -> checkFit(design))));
    }

    private void checkFit(Design design) {
        Fit fit = estimator().fit(design, settings().withThreads(1));
        assertThat(fit.converged()).as("converged; %s", fit.warnings()).isTrue();
        assertThat(fit.method()).isEqualTo(estimator().name());
        assertThat(fit.fixedEffects()).map(Estimate::name).containsAll(design.fixedNames());
        assertThat(fit.fixedEffects()).allMatch(effect -> effect.standardError().orElse(0) > 0, "has a standard error");
        assertThat(fit.randomEffects())
                .hasSize(predictsEffects() ? design.randomTerms().size() : 0);
        Fit again = estimator().fit(design, settings().withThreads(3));
        assertThat(again.fixedEffects())
                .map(Estimate::estimate)
                .isEqualTo(fit.fixedEffects().stream().map(Estimate::estimate).toList());
        for (int j = 0; j < fit.randomEffects().size(); j++) {
            RandomEffects effects = fit.randomEffects().get(j);
            RandomTerm term = design.randomTerms().get(j);
            assertThat(effects.predictions())
                    .hasDimensions(term.levels().size(), term.columnNames().size());
            assertThat(Arrays.stream(effects.conditionalStandardDeviations()))
                    .allMatch(deviation -> effects.covariance()[0][0] == 0 || deviation[0] > 0);
            assertThat(again.randomEffects().get(j).covariance()).isDeepEqualTo(effects.covariance());
        }
    }
}
