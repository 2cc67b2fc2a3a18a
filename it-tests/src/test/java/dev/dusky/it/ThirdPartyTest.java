package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.design.TermColumns;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Kernel;
import dev.dusky.spi.Model;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.example.Providers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is promised to, and about, third parties' providers. */
class ThirdPartyTest {
    private static final String FORMULA = "count ~ x + (1|subject)";

    @TempDir
    private Path folder;

    private String plugin(Class<?>... providers) throws IOException {
        Path jar = folder.resolve("plugin.jar");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
            for (Class<?> service : List.of(Estimator.class, Model.class, CovarianceStructure.class)) {
                zip.putNextEntry(new ZipEntry("META-INF/services/" + service.getName()));
                zip.write(Stream.of(providers)
                        .filter(service::isAssignableFrom)
                        .map(Class::getName)
                        .collect(Collectors.joining("\n"))
                        .getBytes(StandardCharsets.UTF_8));
            }
        }
        return "--plugins=" + jar;
    }

    private static Run run(String command, String family, String... more) {
        return Run.of(Stream.concat(
                        Stream.of(command, Fixtures.TRIAL.toString(), "--formula", FORMULA, "--family", family),
                        Stream.of(more))
                .toArray(String[]::new));
    }

    @Test
    void aMethodIsGivenOnlyTheFeaturesThatItDeclares() throws IOException {
        String plugins = plugin(Providers.Spells.class, Providers.Older.class, Providers.Newer.class);
        for (String method : List.of("older", "laplace")) {
            Run run = run("fit", "spells", plugins, "--method", method);
            assertThat(run.status()).isEqualTo(2);
            assertThat(run.err()).contains("it cannot fit spells of absence. These do: newer.");
        }
        assertThat(run("fit", "spells", plugins, "--method=newer").err()).contains("It was given 320 rows.");
    }

    @Test
    void aPluginTakesThePlaceOfAFamilyButNotInASavedFit() throws IOException {
        String plugins = plugin(Providers.Counts.class);
        String own = folder.resolve("own.json").toString();
        String theirs = folder.resolve("theirs.json").toString();
        assertThat(run("fit", "poisson", "--save", own).status()).isZero();
        assertThat(run("fit", "poisson", plugins, "--save", theirs).status()).isZero();
        assertThat(Run.of("methods", plugins).out()).contains("A plugin's counts.");
        assertThat(Run.of("predict", theirs, Fixtures.TRIAL.toString(), plugins).status())
                .isZero();
        assertThat(Run.of("predict", theirs, Fixtures.TRIAL.toString()).err()).contains("Load the plugin");
        assertThat(Run.of("predict", own, Fixtures.TRIAL.toString(), plugins).err())
                .contains("Leave the plugin out");
    }

    @ParameterizedTest
    @CsvSource({"fit, --method=broken", "compare, '--methods=laplace,broken'", "study, '--methods=laplace,broken'"})
    void aMethodThatThrowsIsNamedAndFailsTheCommand(String command, String flag) throws IOException {
        Run run = run(command, "poisson", plugin(Providers.Broken.class, Providers.Older.class), flag);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("plugin method 'broken'", "out of order");
        assertThat(run.out().contains("laplace")).isEqualTo(command.equals("compare"));
    }

    @Test
    void alsoWhenNothingElseIsFitted() throws IOException {
        String plugins = plugin(Providers.Broken.class, Providers.Older.class);
        for (Run run : List.of(
                run("compare", "poisson", plugins, "--methods=broken"),
                run("fit", "poisson", plugins, "--method=broken", "--by=site", "--threads=3"))) {
            assertThat(run.status()).isEqualTo(1);
            assertThat(run.err()).contains("plugin method 'broken'").doesNotContain("own code");
        }
    }

    @Test
    void soIsAFamily() throws IOException {
        Run run = run("compare", "faulty", plugin(Providers.Faulty.class, Providers.Older.class));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("plugin family 'faulty'", "no such number");
    }

    @Test
    void aPluginsFamilyCanBeInflated() throws IOException {
        JsonNode own = run("fit", "poisson", "--zero-inflation", "~ x", "--format", "json")
                .json();
        JsonNode plugged = run(
                        "fit", "poisson", plugin(Providers.Counts.class), "--zero-inflation", "~ x", "--format", "json")
                .json();
        assertThat(plugged.at("/predictors/zero-inflation/fixedEffects"))
                .hasSize(2)
                .isEqualTo(own.at("/predictors/zero-inflation/fixedEffects"));
    }

    /** The kernel does not say that it is Markov, so it takes the dense route to the likelihood of ou's sparse one. */
    @Test
    void aPluginsKernelIsFittedSavedAndPredicted() throws IOException {
        String plugins = plugin(Fading.class);
        String field = Fixtures.TRIAL.resolveSibling("field.csv").toString();
        String saved = folder.resolve("fading.json").toString();
        Run run = Run.of(
                "fit",
                field,
                plugins,
                "--formula=z ~ x + fading(0 + step|g) + (1|rater)",
                "--method=laplace",
                "--save",
                saved);
        // From oracle/kernels.R.
        assertThat(run.out()).contains("-141.52", "0.1018");
        assertThat(Run.of("predict", saved, field, plugins).status()).isZero();
        assertThat(Run.of("predict", saved, field).err()).contains("'fading'");
    }

    /** The correlation exp(-speed * distance). */
    public static final class Fading implements CovarianceStructure, Kernel {
        @Override
        public String name() {
            return "fading";
        }

        @Override
        public String description() {
            return "A plugin's kernel.";
        }

        @Override
        public TermCovariance bind(TermColumns columns) {
            throw new UnsupportedOperationException();
        }

        @Override
        public boolean takesCoordinates() {
            return true;
        }

        @Override
        public Optional<Kernel> kernel(Kernel.Extent extent) {
            return Optional.of(this);
        }

        @Override
        public List<Parameter> parameters() {
            return List.of(Parameter.of("log(speed)", Parameter.Role.SHAPE, -1));
        }

        @Override
        public double correlation(double[] parameters, double distance, double[] gradient) {
            double exponent = -Math.exp(parameters[0]) * distance;
            gradient[0] = exponent * Math.exp(exponent);
            return Math.exp(exponent);
        }

        @Override
        public Map<String, Double> report(double[] parameters) {
            return Map.of("speed", Math.exp(parameters[0]));
        }
    }
}
