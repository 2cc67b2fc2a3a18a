package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.io.SavedFits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The fits that each release saved. */
class ReleasedFitsTest {
    @TempDir
    private Path scratch;

    static List<Path> files() throws IOException {
        List<Path> files = new ArrayList<>();
        for (Release release : Release.all().toList()) {
            try (Stream<Path> saved = Files.list(release.folder().resolve("saved"))) {
                saved.sorted().forEach(files::add);
            }
        }
        return files;
    }

    static Stream<Arguments> predictions() throws IOException {
        return Release.records("predictions.jsonl");
    }

    @ParameterizedTest
    @MethodSource("files")
    void aFitOpensWithAllThatWasSaved(Path file) throws IOException {
        Path again = scratch.resolve("again.json");
        SavedFits.save(SavedFits.load(file), again);
        ObjectMapper json = new ObjectMapper();
        expectHeld(
                json.readTree(file.toFile()).get("fit"),
                json.readTree(again.toFile()).path("fit"),
                "fit",
                0);
    }

    /** The first format had names alone, from which the migration must tell the kinds. */
    @ParameterizedTest
    @MethodSource("files")
    void eachNumberOfAnOpenedFitHasItsKind(Path file) {
        Fit fit = SavedFits.load(file);
        List<String> family = switch (fit.family()) {
            case "negative-binomial" -> List.of("theta");
            case "beta" -> List.of("precision");
            default -> List.of();
        };

        assertThat(names(fit, ParameterKey.Kind.FAMILY)).isEqualTo(family);
        assertThat(names(fit, ParameterKey.Kind.COEFFICIENT))
                .isEqualTo(fit.recipe().fixedNames());
        assertThat(names(fit, ParameterKey.Kind.EFFECTS))
                .isEqualTo(fit.effectsDistribution().parameter().stream().toList());
        assertThat(names(fit, ParameterKey.Kind.THRESHOLD))
                .isEqualTo(IntStream.range(1, fit.categories().size())
                        .mapToObj(k -> fit.categories().get(k - 1) + "|"
                                + fit.categories().get(k))
                        .toList());
        assertThat(fit.capability(PosteriorDraws.class).isPresent())
                .isEqualTo(fit.method().equals("gibbs"));
        fit.capability(PosteriorDraws.class)
                .ifPresent(draws -> assertThat(draws.keys())
                        .allSatisfy(key -> assertThat(draws.column(key).name())
                                .isEqualTo(fit.estimate(key).orElseThrow().name())));
    }

    private static List<String> names(Fit fit, ParameterKey.Kind kind) {
        return fit.estimates().stream()
                .filter(estimate -> estimate.key().kind() == kind)
                .map(ParameterEstimate::name)
                .toList();
    }

    /** The tolerance is for the last digits of the numerical derivatives in a standard error. */
    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("predictions")
    void aFitPredictsWhatItsReleaseDid(Release release, JsonNode recorded) throws IOException {
        expectHeld(
                recorded.get("rows"),
                release.run(recorded, "json", scratch).json().path("rows"),
                "rows",
                1e-7);
    }

    /** Today's value holds all of the old one, and its objects may hold more. */
    private static void expectHeld(JsonNode old, JsonNode today, String path, double tolerance) {
        assertThat(today.getNodeType()).as(path).isEqualTo(old.getNodeType());
        if (old.isObject()) {
            old.properties()
                    .forEach(field -> expectHeld(
                            field.getValue(), today.path(field.getKey()), path + "/" + field.getKey(), tolerance));
        } else if (path.equals("fit/notes")) {
            // A later release may have more to say of the same fit.
            assertThat(today).as(path).containsAll(old);
        } else if (old.isArray()) {
            assertThat(today.size()).as(path).isEqualTo(old.size());
            for (int i = 0; i < old.size(); i++) {
                expectHeld(old.get(i), today.get(i), path + "/" + i, tolerance);
            }
        } else if (old.isNumber()) {
            assertThat(today.doubleValue())
                    .as(path)
                    .isCloseTo(old.doubleValue(), within(tolerance * (1 + Math.abs(old.doubleValue()))));
        } else {
            assertThat(today.asText()).as(path).isEqualTo(old.asText());
        }
    }
}
