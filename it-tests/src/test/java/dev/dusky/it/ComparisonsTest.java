package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.data.Table;
import dev.dusky.io.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Means at chosen values, trends, comparisons and adjustments, against what oracle/comparisons.R had from emmeans. */
class ComparisonsTest {
    private static final Path ORACLE = Fixtures.ROOT.resolve("it-tests/src/test/resources/oracle");
    private static final Table EXPECTED = Tables.read(ORACLE.resolve("comparisons.csv"));

    static Stream<String> commands() {
        return IntStream.range(0, EXPECTED.rowCount())
                .mapToObj(row -> String.valueOf(EXPECTED.column("flags").cell(row)))
                .distinct();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void theTableIsThatOfEmmeans(String flags) throws IOException {
        Table expected = EXPECTED.where("flags", flags);
        String data = ORACLE.resolve(expected.column("data").cell(0)).toString();
        JsonNode rows = Run.of(
                        Stream.concat(Stream.of("means", data, "--format", "json"), Stream.of(flags.split(";", -1)))
                                .toArray(String[]::new))
                .json()
                .get("rows");

        assertThat(rows).hasSize(expected.rowCount());
        for (int row = 0; row < rows.size(); row++) {
            int at = row;
            ToDoubleFunction<String> value = column -> expected.column(column).numbers()[at];
            JsonNode found = rows.get(row);
            double error = value.applyAsDouble("standardError");
            for (String column : List.of("estimate", "standardError", "lower", "upper")) {
                assertThat(found.get(column).doubleValue())
                        .as("%s of %s", column, found)
                        .isCloseTo(value.applyAsDouble(column), within(0.002 * error));
            }
            if (Double.isNaN(value.applyAsDouble("df"))) {
                assertThat(found.get("df").isNull()).isTrue();
            } else {
                assertThat(found.get("df").doubleValue())
                        .as("df of %s", found)
                        .isCloseTo(value.applyAsDouble("df"), withinPercentage(0.1));
            }
            double tail = value.applyAsDouble("p");
            assertThat(found.has("p")).isEqualTo(!Double.isNaN(tail));
            if (found.has("p")) {
                assertThat(found.get("p").doubleValue())
                        .as("p of %s", found)
                        .isCloseTo(tail, within(Math.min(3e-4, 0.01 * tail + 1e-9)));
            }
        }
    }
}
