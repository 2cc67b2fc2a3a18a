package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Tests;
import dev.dusky.io.SavedFits;
import dev.dusky.io.Tables;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded random formulas give the model matrices of R's {@code model.matrix}, which oracle/formulas.R stored. */
class RandomFormulasTest {
    /** Point it at the script's output for a longer run. */
    private static final Path FOLDER = Path.of(
            System.getProperty("dusky.formulas", Fixtures.TRIAL.getParent().toString()));

    private static final Table ROWS = Tables.read(FOLDER.resolve("formula-rows.csv"));

    static Stream<Arguments> cases() throws IOException {
        try (InputStream stream = new GZIPInputStream(Files.newInputStream(FOLDER.resolve("formulas.jsonl.gz")))) {
            return new ObjectMapper()
                    .readerFor(JsonNode.class).<JsonNode>readValues(stream).readAll().stream()
                            .map(stored -> Arguments.of(stored.get("formula").asText(), stored));
        }
    }

    private static Analysis analysis(String formula, JsonNode stored) {
        Analysis analysis = Dusky.formula(formula);
        for (Map.Entry<String, JsonNode> factor : stored.get("declared").properties()) {
            String[] levels = factor.getValue()
                    .get("levels")
                    .valueStream()
                    .map(JsonNode::asText)
                    .toArray(String[]::new);
            analysis = factor.getValue().get("ordered").asBoolean()
                    ? analysis.ordered(factor.getKey(), levels)
                    : analysis.factor(factor.getKey(), levels);
        }
        String usual = stored.get("usual").asText();
        return usual.isEmpty() ? analysis : analysis.contrasts(Contrasts.named(usual));
    }

    private static void assertColumns(double[][] actual, double[] expected) {
        double[] values = Arrays.stream(actual).flatMapToDouble(Arrays::stream).toArray();
        assertThat(values).hasSameSizeAs(expected);
        IntStream.range(0, values.length)
                .forEach(i -> assertThat(values[i]).isCloseTo(expected[i], within(1e-9 * (1 + Math.abs(expected[i])))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void theMatrixIsRsAndASavedFitKeepsIt(String formula, JsonNode stored, @TempDir Path folder) {
        Analysis analysis = analysis(formula, stored);
        Design design = analysis.design(ROWS);
        assertThat(design.fixedNames())
                .as(formula)
                .isEqualTo(
                        stored.get("names").valueStream().map(JsonNode::asText).toList());
        assertColumns(design.fixedColumns(), Run.numbers(stored.get("columns")));

        SavedFits.save(analysis.fit(ROWS), folder.resolve("fit.json"));
        Fit saved = SavedFits.load(folder.resolve("fit.json"));
        double[] inSecondRow = stored.get("columns")
                .valueStream()
                .mapToDouble(column -> column.get(1).asDouble())
                .toArray();
        assertColumns(saved.recipe().encode(alone(1)).fixedColumns(), inSecondRow);
        if (stored.has("newColumns")) {
            assertColumns(
                    saved.recipe()
                            .encode(Tables.read(FOLDER.resolve("formula-new-rows.csv")))
                            .fixedColumns(),
                    Run.numbers(stored.get("newColumns")));
        }
        assertThat(Tests.termsOfTypeThree(saved).rowCount())
                .isEqualTo(Tests.terms(saved).rowCount());
        assertThat(MarginalMeans.of(saved, List.of(), Averaging.ZERO, Scale.LINK)
                        .table(0.95)
                        .rowCount())
                .isOne();
    }

    /** One row as a file of its own would give it, with no memory of the others' levels. */
    private static Table alone(int row) {
        return Table.of(ROWS.columnNames().stream()
                .map(name -> Column.parse(name, ROWS.column(name).cell(row)))
                .toList());
    }
}
