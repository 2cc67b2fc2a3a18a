package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the command line to what R's packages give on simulated data; oracle/make.R records how. */
class OracleTest {
    static Stream<Arguments> cases() throws IOException {
        return new ObjectMapper()
                .readTree(Fixtures.TRIAL.resolveSibling("cases.json").toFile())
                .valueStream()
                .map(expected ->
                        Arguments.of(expected.get("formula").asText() + " " + expected.get("flags"), expected));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void agreesWithR(String name, JsonNode expected) throws IOException {
        JsonNode fit = Run.of(Stream.concat(
                                Stream.of(
                                        "fit",
                                        Fixtures.TRIAL.toString(),
                                        "--format",
                                        "json",
                                        "--formula",
                                        expected.get("formula").asText()),
                                expected.get("flags").valueStream().map(JsonNode::asText))
                        .toArray(String[]::new))
                .json();

        assertThat(fit.get("fixedEffects").findValues("name"))
                .as(name)
                .containsExactlyElementsOf(expected.get("names"));
        for (int j = 0; j < expected.get("names").size(); j++) {
            double error = expected.get("standardErrors").get(j).doubleValue();
            assertThat(fit.get("fixedEffects").get(j).get("estimate").doubleValue())
                    .isCloseTo(expected.get("estimates").get(j).doubleValue(), within(0.002 * error));
            assertThat(fit.get("fixedEffects").get(j).get("standardError").doubleValue())
                    .isCloseTo(error, withinPercentage(0.2));
        }
        for (String field : List.of("logLikelihood", "aic")) {
            if (expected.has(field)) {
                assertThat(fit.get(field).doubleValue())
                        .isCloseTo(expected.get(field).doubleValue(), within(1e-4));
            }
        }
        if (expected.has("dispersion")) {
            assertThat(fit.get("dispersion").doubleValue())
                    .isCloseTo(expected.get("dispersion").doubleValue(), withinPercentage(0.05));
        }
        expected.path("parameters")
                .forEachEntry((key, value) -> assertThat(
                                fit.get("parameters").get(key).doubleValue())
                        .isCloseTo(value.doubleValue(), withinPercentage(0.1)));
        for (String group : expected.get("covariances").findValuesAsText("group")) {
            double[] entries = ofGroup(expected.get("covariances"), group, term -> term.get("entries"));
            assertThat(ofGroup(fit.get("randomEffects"), group, term -> term.get("covariance")))
                    .containsExactly(
                            entries,
                            within(0.002
                                    * Math.max(
                                            0.01, Arrays.stream(entries).max().orElseThrow())));
        }
        if (expected.has("thirdSite")) {
            assertThat(ofGroup(
                            fit.get("randomEffects"),
                            "site",
                            term -> term.get("predictions").get(2)))
                    .containsExactly(Run.numbers(expected.at("/thirdSite/predictions")), within(1e-4));
            assertThat(ofGroup(
                            fit.get("randomEffects"),
                            "site",
                            term -> term.get("conditionalStandardDeviations").get(2)))
                    .containsExactly(Run.numbers(expected.at("/thirdSite/deviations")), within(1e-4));
        }
    }

    private static double[] ofGroup(JsonNode terms, String group, UnaryOperator<JsonNode> field) {
        return terms.valueStream()
                .filter(term -> term.get("group").asText().equals(group))
                .flatMapToDouble(term -> Arrays.stream(Run.numbers(field.apply(term))))
                .toArray();
    }
}
