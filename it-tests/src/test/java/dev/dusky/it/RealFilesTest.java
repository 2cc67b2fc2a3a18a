package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.fit.Fit;
import dev.dusky.io.ReadOptions;
import dev.dusky.io.Tables;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A table as people save it gives the fit of a clean one, or a message with the cause. */
class RealFilesTest {
    private static final String FORMULA = "y ~ x + (1|g)";

    /** Sixty rows of a binary y, a decimal x and a group g, with one column's cells rewritten by row. */
    private static String table(String column, BiFunction<Integer, String, String> rewrite) {
        Random random = new Random(1);
        StringBuilder text = new StringBuilder("y,x,g\n");
        for (int row = 0; row < 60; row++) {
            String[] cells = {random.nextInt(7) <= row % 6 ? "1" : "0", row % 13 + ".5", "Zürich" + row % 6};
            int at = "yxg".indexOf(column);
            cells[at] = rewrite.apply(row, cells[at]);
            text.append(String.join(",", cells)).append('\n');
        }
        return text.toString();
    }

    private static String clean() {
        return table("y", (row, cell) -> cell);
    }

    private static Fit fit(byte[] bytes, String formula) {
        return Dusky.formula(formula)
                .family("binomial")
                .fit(Tables.read(new ByteArrayInputStream(bytes), ReadOptions.defaults()));
    }

    private static Fit fit(String text) {
        return fit(text.getBytes(StandardCharsets.UTF_8), FORMULA);
    }

    private static void assertClean(Fit fit) {
        Fit clean = fit(clean());
        assertThat(fit.logLikelihood()).isEqualTo(clean.logLikelihood());
        assertThat(fit.fixedEffects()).isEqualTo(clean.fixedEffects());
        assertThat(fit.randomEffects().get(0).levels())
                .isEqualTo(clean.randomEffects().get(0).levels());
    }

    /** A workbook of notes, then the rows of some CSV text on a sheet named Data. */
    static Path workbook(Path file, String text) throws IOException {
        try (OutputStream out = Files.newOutputStream(file);
                Workbook book = new Workbook(out, "test", "1.0")) {
            book.newWorksheet("Notes").value(0, 0, "Collected in May");
            Worksheet sheet = book.newWorksheet("Data");
            List<String[]> rows = text.lines().map(line -> line.split(",")).toList();
            for (int row = 0; row < rows.size(); row++) {
                for (int j = 0; j < rows.get(row).length; j++) {
                    String cell = rows.get(row)[j];
                    if (cell.matches("[\\d.]+")) {
                        sheet.value(row, j, new BigDecimal(cell));
                    } else {
                        sheet.value(row, j, cell);
                    }
                }
            }
        }
        return file;
    }

    static Stream<String> forms() {
        return Stream.of(
                "\ufeff" + clean(),
                clean().replace("\n", "\r\n"),
                clean().replace('\n', '\r'),
                clean().replace(',', '\t'),
                clean().replace(",", "   "),
                clean().replace(',', ';').replace('.', ','),
                "Trial of May\n\n" + clean(),
                clean().replace("\n", "\n,,\n\n"),
                clean().replace(",", " , "),
                "\"\"," + table("y", (row, cell) -> row + "," + cell),
                clean() + "NA,1,a\n1,NaN,a\nN/A,1,a\n1,,a\n1,.,a\n",
                table(
                        "y",
                        (row, cell) -> (cell.equals("1")
                                        ? List.of("TRUE", "true", "True")
                                        : List.of("false", "FALSE", "False"))
                                .get(row % 3)),
                table(
                        "y",
                        (row, cell) -> (cell.equals("1") ? List.of("YES", "yes", "Yes") : List.of("no", "No", "NO"))
                                .get(row % 3)),
                table("y", (row, cell) -> cell.equals("1") ? "YES" : "no"));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("forms")
    void everyFormGivesTheSameFit(String text) {
        assertClean(fit(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "windows-1252"})
    void everyEncodingGivesTheSameFitPlainOrGzipped(String encoding) throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(clean().getBytes(encoding));
        }
        assertClean(fit(clean().getBytes(encoding), FORMULA));
        assertClean(fit(zipped.toByteArray(), FORMULA));
    }

    @Test
    void aWorkbookGivesTheFitOfStandardInput(@TempDir Path folder) throws IOException {
        String file = workbook(folder.resolve("trial.dat"), clean()).toString();
        Run piped = Run.withInput(clean(), "fit", "-", "--formula", FORMULA, "--format", "json");
        assertThat(Run.of("fit", file, "--sheet", "Data", "--formula", FORMULA, "--format", "json")
                        .json())
                .isEqualTo(piped.json());
        assertThat(Run.of("fit", file, "--formula", FORMULA).err()).contains("'Notes', 'Data'", "--sheet");
    }

    @ParameterizedTest
    @ValueSource(strings = {"de-DE", "tr-TR", "ar-EG"})
    void theDefaultLocaleChangesNothing(String tag) {
        String text = clean().replace(',', ';').replace('.', ',');
        Run expected = Run.withInput(text, "fit", "-", "--formula", FORMULA, "--family", "binomial");
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag(tag));
        try {
            assertThat(expected.status()).isZero();
            assertThat(Run.withInput(text, "fit", "-", "--formula", FORMULA, "--family", "binomial"))
                    .isEqualTo(expected);
        } finally {
            Locale.setDefault(before);
        }
    }

    @ParameterizedTest
    @CsvSource({"x,lost", "x,<0.5", "x,#DIV/0!", "x,1.5 kg", "y,unsure"})
    void aStrayWordIsNamedWithItsRow(String column, String word) {
        assertThatThrownBy(() -> fit(table(column, (row, cell) -> row == 41 ? word : cell)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("row 42", word);
    }

    @ParameterizedTest
    @ValueSource(strings = {"@%", "\"$1,20@\"", "@ kg", "@\u00a0€", "@°C", "@ mg/dL"})
    void amountsAreNeverSilentlyAFactor(String form) {
        String many = table("x", (row, cell) -> form.replace("@", cell));
        assertThatThrownBy(() -> fit(many)).hasMessageContainingAll("13 levels", "row 1 ", "factor(x)");
        assertThat(fit(many.getBytes(StandardCharsets.UTF_8), "y ~ factor(x) + (1|g)")
                        .fixedEffects())
                .hasSize(13);
        assertThat(Fixtures.warningCodes(fit(table("x", (row, cell) -> form.replace("@", "" + row % 5)))))
                .contains("numbers-as-text");
    }

    @Test
    void manyDatesAreFlaggedButOrdinaryLabelsAreNot() {
        assertThat(Fixtures.warningCodes(fit(table("x", (row, cell) -> "2020-05-" + (10 + row % 13)))))
                .contains("numbers-as-text");
        assertThat(Fixtures.warningCodes(fit(table("x", (row, cell) -> "T" + row % 13))))
                .doesNotContain("numbers-as-text");
    }

    @ParameterizedTest
    @ValueSource(strings = {"zürich0", "Zürich 0", "Zürich\u202f0"})
    void levelsThatDifferOnlyInCaseOrSpacingAreFlagged(String level) {
        assertThat(fit(table("g", (row, cell) -> row == 6 ? level : cell)).warnings())
                .anySatisfy(warning -> assertThat(warning.message()).contains("'Zürich0'", level));
    }

    @Test
    void identifiersStayDistinctGroups() {
        List<String> names =
                List.of("007", "07", "7", "12345678901234567890", "12345678901234567891", "12345678901234567892");
        Fit fit = fit(table("g", (row, cell) -> names.get(row % 6)));
        assertThat(fit.randomEffects().get(0).levels()).isEqualTo(names);
        assertThat(fit.logLikelihood()).isEqualTo(fit(clean()).logLikelihood());
    }

    @Test
    void aStrayWordInARowThatIsLeftOutStillMakesNoFactor() {
        assertThatThrownBy(() -> fit(clean().replace("y,x,g\n", "y,x,g\n,kg,\n")))
                .hasMessageContaining("'kg' in row 1");
        String text = table("x", (row, cell) -> row == 0 ? "lost" : cell);
        assertThat(Run.withInput(text, "fit", "-", "--where", "g=Zürich1", "--formula", "y ~ x")
                        .err())
                .contains("row 1 holds 'lost'");
    }
}
