package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.design.Relationship;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.io.ReadOptions;
import dev.dusky.io.Relationships;
import dev.dusky.io.Tables;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a fit makes of the stray rows, codes and spellings in exported files. */
class ExportedDataTest {
    private static final String MODEL = "y ~ x + (1|g)";
    private static final String ROWS = IntStream.range(0, 24)
            .mapToObj(row -> (row % 6 + 1) + "," + row % 4 + "," + (10 + row % 6 + row * 7 % 5) + ".5\n")
            .collect(Collectors.joining());

    @TempDir
    private Path folder;

    private static Table read(String text) {
        return Tables.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), ReadOptions.defaults());
    }

    private static Fit fit(String formula, String rows) {
        return Dusky.formula(formula).fit(read("g,x,y\n" + rows));
    }

    private String file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"NULL", "None", "-", "n.a.", "\\N", "#DIV/0!"})
    void aPlaceholderAmongNumbersIsNeverSilentlyALevel(String word) {
        assertThat(Fixtures.warningCodes(fit(MODEL, ROWS.replace(",3,", "," + word + ","))))
                .contains("numbers-as-text");
        assertThat(Fixtures.warningCodes(fit(MODEL, ROWS.replace("\n6,", "\n" + word + ","))))
                .contains("numbers-as-text");
        assertThat(Fixtures.warningCodes(fit("y ~ factor(x) + (1|g)", ROWS + "1," + word + ",12\n")))
                .contains("numbers-as-text");
        assertThatThrownBy(() -> fit(MODEL, ROWS + "1,1," + word + "\n"))
                .hasMessageContainingAll(word, "row 25")
                .hasMessageNotContaining("binomial");
    }

    @Test
    void aBadCellInARowThatIsLeftOutIsTheOneNamed() {
        assertThatThrownBy(() -> fit(MODEL, ROWS + "1,,lost\n")).hasMessageContainingAll("'y'", "row 25", "'lost'");
        assertThatThrownBy(() -> Dusky.formula(MODEL)
                        .fit(read("g,x,y\n" + ROWS + "1,9,lost\n").where("x", "1")))
                .hasMessageContainingAll("row 25", "'lost'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Total,36,1", "Sum:,1,1", "Grand total,,1", ",36,1", "7,36,1"})
    void aRowOfTotalsIsWarnedOf(String row) {
        assertThat(Fixtures.warningCodes(fit(MODEL, ROWS + row + "\n"))).contains("totals-row");
    }

    @Test
    void aCategoryCalledTotalIsNoRowOfTotals() {
        assertThat(Fixtures.warningCodes(fit(MODEL, ROWS.replace("\n6,", "\ntotal,"))))
                .doesNotContain("totals-row");
    }

    @ParameterizedTest
    @ValueSource(strings = {"%02dJAN2021", "%02djan2021:09:30:00", "Jan %d 2021", "2021m%d", "%d6:00", "%d March 2021"})
    void datesAsLevelsAreWarnedOf(String format) {
        String rows = IntStream.range(0, 36)
                .mapToObj(row ->
                        row % 5 + "," + String.format(Locale.ROOT, format, row % 12 + 1) + "," + row * row % 17 + "\n")
                .collect(Collectors.joining());
        assertThat(Fixtures.warningCodes(fit(MODEL, rows))).contains("numbers-as-text");
    }

    @Test
    void rowsOfLabelsAreNamedAndCanBeSkipped() throws IOException {
        String survey = file("survey.csv", "g,x,y\nWhere?,How much?,Weight\nQ1,Q2,Q3\n" + ROWS + "1,-999,11\n");
        Run refused = Run.of("fit", survey, "--formula", MODEL);
        assertThat(refused.err()).contains("first 2 rows", "--skip-rows").doesNotContain("binomial");
        assertThat(refused.status()).isEqualTo(2);
        assertThat(Run.of("fit", survey, "--formula", MODEL, "--skip-rows", "2", "--missing", "-999", "--format", "csv")
                        .out())
                .isNotEmpty()
                .isEqualTo(Run.of(
                                "fit",
                                file("clean.csv", "g,x,y\n" + ROWS + "1,,11\n"),
                                "--formula",
                                MODEL,
                                "--format",
                                "csv")
                        .out());
    }

    @Test
    void predictAndSimulateGiveEveryCellBack() throws IOException {
        String header = ",g,x,note,note,code,y";
        List<String> lines = IntStream.range(0, 24)
                .mapToObj(row ->
                        "r" + row + "," + (row % 6 + 1) + ".0," + row % 4 + ".50,NA, a ,\"-1,250\"," + row * row % 17)
                .toList();
        String data = file("data.csv", header + "\n" + String.join("\n", lines) + "\n");
        String saved = folder.resolve("fit.json").toString();
        Run.of("fit", data, "--formula", MODEL, "--save", saved);
        for (Run run : List.of(Run.of("predict", saved, data), Run.of("simulate", data, "--formula", MODEL))) {
            assertThat(run.out()).startsWith(header + ",");
            assertThat(run.out().lines().skip(1).toList())
                    .zipSatisfy(lines, (out, in) -> assertThat(out).startsWith(in + ","));
        }
        assertThat(Run.of("predict", saved, data, "--format", "text").out()).contains("6.0", "-1,250");
        assertThat(Run.of("fit", data, "--formula", "y ~ x", "--by", "g").status())
                .isZero();
    }

    private static double[] predictions(Fit fit, String rows) {
        return Predictions.of(fit, read("g,x\n" + rows), Averaging.CONDITIONAL, Scale.LINK)
                .table()
                .column("prediction")
                .numbers();
    }

    @Test
    void predictionMatchesGroupsByValue() {
        Fit fit = fit("y ~ (1|g/x)", ROWS + ROWS.replace(".5", ".25"));
        assertThat(predictions(fit, "1.0,0.0\n006,1\n2e+00,3\n")).containsExactly(predictions(fit, "1,0\n6,1\n2,3\n"));
    }

    @Test
    void twoSpellingsOfOneValueStayApart() {
        Fit fit = fit(MODEL, ROWS.replace("\n6,", "\n01,"));
        assertThat(predictions(fit, "001,1\n"))
                .containsExactly(predictions(fit, "99,1\n"))
                .isNotEqualTo(predictions(fit, "1,1\n"));
    }

    @Test
    void aPedigreeInFloatingPointIsTheSamePedigree() {
        Relationship whole = Relationship.ofPedigree(read("id,dam,sire\n1,0,0\n2,,\n3,1,2\n100000,3,9\n5,9,100000\n"));
        Relationship floating =
                Relationship.ofPedigree(read("id,dam,sire\n1,0.0,0.0\n2,,\n3,1.0,2.0\n100000,3.0,9\n5,9.0,1e+05\n"));
        assertThat(Relationship.ofPedigree(read("id,dam,sire\n1,NULL,NULL\n2,-999,-\n3,1,2\n100000,3,9\n5,9,100000\n"))
                        .values())
                .containsExactly(whole.values());
        assertThat(floating.levels()).hasSize(6);
        assertThat(floating.values()).containsExactly(whole.values());
        assertThatThrownBy(() -> Relationship.ofPedigree(read("id,dam,sire\n7,,\n007,,\n3,7.0,\n")))
                .hasMessageContainingAll("7.0", "007");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,b,value\n1,1.0,1\n2,2.0,1\n2,1.0,0.5\n", "id,1,2\n1.0,1,0.5\n2.0,0.5,1\n"})
    void aMatrixMatchesItsLabelsByValue(String text) throws IOException {
        Relationship matrix = Relationships.read(Path.of(file("matrix.csv", text)));
        assertThat(matrix.levels()).containsExactly("1", "2");
        assertThat(matrix.values()).containsExactlyInAnyOrder(1, 1, 0.5);
    }
}
