package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.io.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each release's commands, flags, options, fields and columns are still there. More may be, and numbers may change. */
class ReleasedCommandsTest {
    @TempDir
    private Path scratch;

    static Stream<Arguments> flags() throws IOException {
        return Release.records("flags.jsonl");
    }

    static Stream<Arguments> results() throws IOException {
        return Release.records("results.jsonl");
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("flags")
    void aCommandKeepsItsFlags(Release release, JsonNode recorded) {
        Run help = Run.of(recorded.get("command").asText(), "--help");
        assertThat(help.status()).as(help.err()).isZero();
        assertThat(help.out().split("[^\\w-]+")).containsAll(Release.texts(recorded.get("flags")));
    }

    @ParameterizedTest
    @MethodSource("dev.dusky.it.Release#all")
    void providersKeepTheirNamesOptionsAndLinks(Release release) throws IOException {
        JsonNode catalogue = Run.of("methods", "--format", "json").json();
        for (JsonNode recorded : release.lines("providers.jsonl")) {
            assertThat(catalogue.path(recorded.get("kind").asText()))
                    .as(recorded.toString())
                    .filteredOn(provider -> provider.get("name").equals(recorded.get("name")))
                    .singleElement()
                    .satisfies(provider -> {
                        assertThat(Release.texts(provider.path("links")))
                                .containsAll(Release.texts(recorded.get("links")));
                        assertThat(provider.get("options").findValuesAsText("name"))
                                .containsAll(Release.texts(recorded.get("options")));
                    });
        }
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("results")
    void aResultKeepsItsFieldsAndColumns(Release release, JsonNode recorded) throws IOException {
        Map<String, Set<String>> types = new HashMap<>();
        collectTypes(release.run(recorded, "json", scratch).json(), "", types);
        for (Map.Entry<String, JsonNode> field : recorded.get("fields").properties()) {
            assertThat(types.keySet()).contains(field.getKey());
            String type = field.getValue().asText();
            if (!type.equals("null")) {
                assertThat(types.get(field.getKey())).as(field.getKey()).containsExactly(type);
            }
        }
        if (recorded.has("columns")) {
            Run run = release.run(recorded, "csv", scratch);
            assertThat(run.status()).as(run.err()).isZero();
            assertThat(Tables.read(Files.writeString(scratch.resolve("result.csv"), run.out()))
                            .columnNames())
                    .containsSubsequence(Release.texts(recorded.get("columns")).toArray(String[]::new));
        }
    }

    /** The types other than null at each path; the items of an array share a path. */
    private static void collectTypes(JsonNode value, String path, Map<String, Set<String>> types) {
        Set<String> here = types.computeIfAbsent(path, key -> new HashSet<>());
        if (!value.isNull()) {
            here.add(value.getNodeType().name().toLowerCase(Locale.ROOT));
        }
        if (value.isArray()) {
            value.forEach(item -> collectTypes(item, path + "[]", types));
        }
        value.properties().forEach(field -> collectTypes(field.getValue(), path + "/" + field.getKey(), types));
    }
}
