package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.Dusky;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules that keep the modules apart, read from their descriptors and sources. */
class ModuleRulesTest {
    private static final Set<String> COMMAND_LINE_LIBRARIES =
            Set.of("info.picocli", "com.google.guice", "ch.qos.logback.classic");

    /** Where an option's values are declared or read. One may be spelled like a method, as a criterion is. */
    private static final Pattern OPTION_VALUE = Pattern.compile(
            "Option\\.choice\\((\\s*\"[^\"]*\",?)+\\)|settings\\.get\\([A-Z_]+\\)\\.equals\\(\"[^\"]*\"\\)");

    static Stream<String> modules() throws IOException {
        return Pattern.compile("<module>([a-z-]+)</module>")
                .matcher(Files.readString(Fixtures.ROOT.resolve("pom.xml")))
                .results()
                .map(match -> match.group(1))
                .filter(name -> !Set.of("bom", "it-tests", "spark").contains(name));
    }

    private static ModuleDescriptor descriptor(String module) throws IOException {
        return ModuleDescriptor.read(ByteBuffer.wrap(
                Files.readAllBytes(Fixtures.ROOT.resolve(module).resolve("target/classes/module-info.class"))));
    }

    @ParameterizedTest
    @MethodSource("modules")
    void dependsOnlyOnWhatItMay(String module) throws IOException {
        Set<String> allowed = switch (module) {
            case "core" -> Set.of();
            case "numerics", "covariance", "io", "contracts" -> Set.of("dev.dusky");
            case "formats" -> Set.of("dev.dusky", "dev.dusky.io");
            case "report" -> Set.of("dev.dusky", "dev.dusky.inference");
            case "cli" -> Set.of("dev.dusky", "dev.dusky.io", "dev.dusky.inference", "dev.dusky.report");
            default -> Set.of("dev.dusky", "dev.dusky.numerics");
        };
        List<String> required = descriptor(module).requires().stream()
                .map(ModuleDescriptor.Requires::name)
                .toList();
        assertThat(allowed)
                .containsAll(required.stream()
                        .filter(name -> name.startsWith("dev.dusky"))
                        .toList());
        assertThat(required.stream().anyMatch(COMMAND_LINE_LIBRARIES::contains)).isEqualTo(module.equals("cli"));
    }

    @ParameterizedTest
    @MethodSource("modules")
    void exportsOnlyTheApi(String module) throws IOException {
        Set<String> api = switch (module) {
            case "core" -> Set.of("dev.dusky", "dev.dusky.data", "dev.dusky.design", "dev.dusky.fit", "dev.dusky.spi");
            case "numerics" -> Set.of("dev.dusky.engine");
            case "io", "inference", "report", "contracts" -> Set.of("dev.dusky." + module);
            default -> Set.of();
        };
        assertThat(descriptor(module).exports().stream()
                        .filter(export -> !export.isQualified())
                        .map(ModuleDescriptor.Exports::source))
                .containsExactlyInAnyOrderElementsOf(api);
    }

    @ParameterizedTest
    @MethodSource("modules")
    void providesTheSameServicesOnBothPaths(String module) throws IOException {
        Map<String, List<String>> listed = new HashMap<>();
        for (Path file : files(Fixtures.ROOT.resolve(module).resolve("src/main/resources/META-INF/services"))) {
            listed.put(file.getFileName().toString(), Files.readAllLines(file));
        }
        assertThat(listed)
                .isEqualTo(descriptor(module).provides().stream()
                        .collect(Collectors.toMap(
                                ModuleDescriptor.Provides::service, ModuleDescriptor.Provides::providers)));
    }

    @ParameterizedTest
    @MethodSource("modules")
    void namesNoOtherModulesEstimator(String module) throws IOException {
        String own = descriptor(module).name();
        String[] foreign = Dusky.estimators().stream()
                .filter(method -> !method.getClass().getPackageName().equals(own))
                .map(method -> '"' + method.name() + '"')
                .toArray(String[]::new);
        for (Path file : files(Fixtures.ROOT.resolve(module).resolve("src/main/java"))) {
            // The first format of saved fits has nothing but names to go by.
            if (file.endsWith("FirstFormat.java")) {
                continue;
            }
            assertThat(OPTION_VALUE.matcher(Files.readString(file)).replaceAll(""))
                    .as(file.toString())
                    .doesNotContain(foreign);
        }
    }

    static List<Path> files(Path folder) throws IOException {
        if (!Files.exists(folder)) {
            return List.of();
        }
        try (Stream<Path> walk = Files.walk(folder)) {
            return walk.filter(Files::isRegularFile).toList();
        }
    }
}
