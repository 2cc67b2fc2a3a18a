package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.spi.Estimator;
import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits under a class loader that hides some modules' lists of methods. */
class MissingArtifactTest {
    private static <T> T without(String modules, Supplier<T> task) {
        Thread thread = Thread.currentThread();
        ClassLoader usual = thread.getContextClassLoader();
        Pattern hidden = Pattern.compile("estimators-(" + modules + ")");
        thread.setContextClassLoader(new ClassLoader(usual) {
            @Override
            public Enumeration<URL> getResources(String name) throws IOException {
                return Collections.enumeration(Collections.list(super.getResources(name)).stream()
                        .filter(url -> !hidden.matcher(url.toString()).find())
                        .toList());
            }
        });
        try {
            return task.get();
        } finally {
            thread.setContextClassLoader(usual);
        }
    }

    @ParameterizedTest
    @CsvSource({"gaussian, reml, laplace", "poisson, laplace, qmc"})
    void aFitSaysWhichMethodStoodInAndWhatIsMissing(String family, String missing, String used) {
        Supplier<Analysis> analysis = () -> Dusky.formula("count ~ x + (1|g)").family(family);
        Fit fit = without(missing, () -> analysis.get().fit(Tabulated.TABLE));
        assertThat(fit.method()).isEqualTo(used);
        assertThat(fit.notes())
                .anySatisfy(note -> assertThat(note).contains(used + " was used", "dusky-estimators-" + missing));
        assertThat(without(missing, () -> analysis.get().method(used).fit(Tabulated.TABLE))
                        .notes())
                .noneMatch(note -> note.contains("default"));
        assertThat(analysis.get().fit(Tabulated.TABLE).notes()).isEmpty();
    }

    @Test
    void aModelThatOnlyAMissingMethodFitsNamesItsArtifact() {
        assertThatThrownBy(() -> without(
                        "qmc",
                        () -> Dusky.formula("count ~ (1|g)")
                                .effects(EffectsDistribution.studentT(4))
                                .fit(Tabulated.TABLE)))
                .hasMessageContaining("add the artifact dusky-estimators-qmc");
    }

    @Test
    void everyBuiltInMethodNamesItsOwnArtifact() {
        for (Estimator method : Dusky.estimators()) {
            String module = method.getClass().getPackageName().substring("dev.dusky.".length());
            assertThatThrownBy(
                            () -> without(module, () -> Dusky.formula("y ~ 1").method(method.name())))
                    .hasMessageEndingWith("Add the artifact dusky-estimators-" + module + ".");
        }
    }
}
