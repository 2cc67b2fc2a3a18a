package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.data.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The example plugin, built by its own pom and loaded by the packaged command line. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "The scratch repository needs symbolic links.")
class PluginIT {
    private static final String JAR = "example-plugin-1.0.jar";

    @TempDir
    static Path plugins;

    @BeforeAll
    static void build(@TempDir Path scratch) throws IOException, InterruptedException {
        Files.copy(OutsideBuild.run("examples/plugin", "package", scratch).resolve(JAR), plugins.resolve(JAR));
    }

    private static Run dusky(Path folder, String... arguments) throws IOException, InterruptedException {
        return Run.process(Stream.concat(
                        Stream.of(PackagingIT.JAVA, "-XX:TieredStopAtLevel=1", "-jar", "cli/target/dusky.jar"),
                        Stream.concat(Stream.of(arguments), Stream.of("--plugins", folder.toString())))
                .toList());
    }

    @Test
    void usesOnlyExportedPackages() throws IOException, InterruptedException {
        Run run = Run.process(List.of(
                Path.of(PackagingIT.JAVA).resolveSibling("jdeps").toString(),
                "-verbose:package",
                plugins.resolve(JAR).toString()));
        assertThat(Pattern.compile("-> (dev\\.dusky\\S*)")
                        .matcher(run.out())
                        .results()
                        .map(match -> match.group(1)))
                .isNotEmpty()
                .isSubsetOf("dev.dusky", "dev.dusky.data", "dev.dusky.design", "dev.dusky.fit", "dev.dusky.spi");
    }

    @Test
    void itsProvidersAreListed() throws IOException, InterruptedException {
        Run run = dusky(plugins, "methods");
        assertThat(run.out()).contains("glm-robust", "scoring-steps", "exponential", "One variance for all", "laplace");
        assertThat(run.err()).isEmpty();
    }

    @Test
    void oneJarCanBeNamedInPlaceOfItsFolder() throws IOException, InterruptedException {
        Run run = dusky(plugins.resolve(JAR), "methods");
        assertThat(run.out()).as(run.err()).contains("glm-robust", "exponential", "laplace");
    }

    @Test
    void aNamedJarThatGivesNothingIsAnError(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("damaged.jar"), "not a jar");
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(folder.resolve("library.jar")))) {
            jar.putNextEntry(new ZipEntry("README"));
        }
        Map.of("damaged.jar", "could not be loaded", "library.jar", "lists no family", "absent.jar", "no jar or folder")
                .forEach((name, cause) -> {
                    Run run =
                            Run.of("methods", "--plugins", folder.resolve(name).toString());
                    assertThat(run.status()).isEqualTo(2);
                    assertThat(run.err()).contains(name, cause).doesNotContain("\tat ");
                });
    }

    @Test
    void itsEstimatorJoinsAComparisonUnasked(@TempDir Path folder) throws IOException, InterruptedException {
        Path report = folder.resolve("report.html");
        Run run = dusky(
                plugins,
                "compare",
                Fixtures.SALAMANDER.toString(),
                "--where",
                "experiment=1",
                "--formula",
                Fixtures.BY_CROSS,
                "--family",
                "binomial",
                "--report",
                report.toString());
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out()).contains("glm-robust", "laplace").doesNotContain("a fault of its own");
        assertThat(report).content().contains("<td>glm-robust</td>");
    }

    /** For one cell's log odds the sandwich sums products of residuals over the pairs that share an animal. */
    @Test
    void itsErrorsAllowForBothSexes() throws IOException, InterruptedException {
        JsonNode effect = dusky(
                        plugins,
                        "fit",
                        Fixtures.SALAMANDER.toString(),
                        "--formula",
                        Fixtures.BY_CROSS,
                        "--family",
                        "binomial",
                        "--method",
                        "glm-robust",
                        "--format",
                        "json")
                .json()
                .at("/fixedEffects/0");
        Table cell = Fixtures.salamander().where("cross", "RR");
        double[] mate = cell.column("mate").numbers();
        int[] female = cell.column("female").codes();
        int[] male = cell.column("male").codes();
        double share = Arrays.stream(mate).average().orElseThrow();
        double meat = 0;
        for (int i = 0; i < mate.length; i++) {
            for (int j = 0; j < mate.length; j++) {
                meat += female[i] == female[j] || male[i] == male[j] ? (mate[i] - share) * (mate[j] - share) : 0;
            }
        }
        assertThat(effect.get("estimate").doubleValue()).isCloseTo(Math.log(share / (1 - share)), within(1e-7));
        assertThat(effect.get("standardError").doubleValue())
                .isCloseTo(Math.sqrt(meat) / (mate.length * share * (1 - share)), within(1e-7));
    }

    @Test
    void brokenPluginsAreNamedAndTheRestStillWork(@TempDir Path folder) throws IOException, InterruptedException {
        Files.copy(plugins.resolve(JAR), folder.resolve(JAR));
        Files.writeString(folder.resolve("damaged.jar"), "not a jar");
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(folder.resolve("hollow.jar")))) {
            jar.putNextEntry(new ZipEntry("META-INF/services/dev.dusky.spi.Estimator"));
            jar.write("org.example.Absent\n".getBytes(StandardCharsets.UTF_8));
        }
        Run run = dusky(
                folder,
                "fit",
                Fixtures.TRIAL.toString(),
                "--formula",
                "positive ~ x + iso(0 + arm | site)",
                "--family",
                "exponential",
                "--format",
                "json");
        assertThat(run.err())
                .contains("damaged.jar", "hollow.jar", "org.example.Absent")
                .doesNotContain(JAR, "\tat ");
        assertThat(run.json().get("family").asText()).isEqualTo("exponential");
    }
}
