package dev.dusky.it;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.Arguments;

/** What releases/make.py recorded by running one release. */
record Release(String version) {
    private static final Pattern FILE = Pattern.compile("(\\w+=)?([\\w/-]+\\.(?:csv|json|xlsx))");

    /** Those that .ci/releases lists, so one without its records fails. */
    static Stream<Release> all() throws IOException {
        return Files.readAllLines(Fixtures.ROOT.resolve(".ci/releases")).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> new Release(line.substring(0, line.indexOf(' '))));
    }

    /** A release and a record, for each line of this file in each release. */
    static Stream<Arguments> records(String file) throws IOException {
        return all().flatMap(release ->
                release.lines(file).stream().map(line -> Arguments.of(release, Named.of(label(line), line))));
    }

    static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    private static String label(JsonNode line) {
        return line.has("arguments") ? String.join(" ", texts(line.get("arguments"))) : line.toString();
    }

    Path folder() {
        return Fixtures.ROOT.resolve("it-tests/src/test/resources/releases").resolve(version);
    }

    List<JsonNode> lines(String file) {
        try {
            return new ObjectMapper()
                    .readerFor(JsonNode.class)
                    .<JsonNode>readValues(Files.readString(folder().resolve(file)))
                    .readAll();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Runs a recorded command in today's command line. */
    Run run(JsonNode recorded, String format, Path scratch) {
        return Run.of(Stream.concat(
                        texts(recorded.get("arguments")).stream().map(word -> located(word, scratch)),
                        Stream.of("--format", format))
                .toArray(String[]::new));
    }

    private String located(String word, Path scratch) {
        if (word.startsWith("scratch/")) {
            return scratch.resolve(word.substring("scratch/".length())).toString();
        }
        return FILE.matcher(word).matches()
                ? word.substring(0, word.indexOf('=') + 1) + folder().resolve(word.substring(word.indexOf('=') + 1))
                : word;
    }
}
