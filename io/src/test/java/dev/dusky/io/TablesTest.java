package dev.dusky.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
    private static final String CLEAN = "dose,site,y\n1.5,Zürich,3\n-2.25,Bern,\n1000.5,Zürich,5\n";

    private static Table read(byte[] bytes, ReadOptions options) {
        return Tables.read(new ByteArrayInputStream(bytes), options);
    }

    private static Table read(String text) {
        return read(text.getBytes(StandardCharsets.UTF_8), ReadOptions.defaults());
    }

    private static void assertClean(Table table) {
        assertThat(table.columnNames()).containsExactly("dose", "site", "y");
        assertThat(table.column("dose").numbers()).containsExactly(1.5, -2.25, 1000.5);
        assertThat(table.column("site").levels()).containsExactly("Bern", "Zürich");
        assertThat(table.column("site").codes()).containsExactly(1, 0, 1);
        assertThat(table.column("y").numbers()).containsExactly(3, Double.NaN, 5);
    }

    static Stream<String> layouts() {
        return Stream.of(
                CLEAN,
                "\ufeff" + CLEAN,
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace('\n', '\r'),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(',', ';').replace('.', ','),
                "Trial of May, 2020\n\n" + CLEAN,
                "Trial,,\n,,\n" + CLEAN + ",,\n\n",
                CLEAN.replace(",", " ,\u00a0"),
                CLEAN.replace("\n", ",\n"),
                CLEAN.replace("1000.5", "\"1,000.5\"").replace("-", "\u2212"),
                CLEAN.replace("Bern,", "Bern,N/A"),
                CLEAN.replace("Bern,", "Bern,."),
                CLEAN.replace("Bern,", "Bern,NaN"),
                "\"\",\"dose\",\"site\",\"y\"\n"
                        + "\"1\",\"1.5\",\"Zürich\",3\n\"2\",-2.25,\"Bern\",NA\n\"3\",1000.5,\"Zu\u0308rich\",5\n",
                "\"dose\" \"site\" \"y\"\n\"1\" 1.5 \"Zürich\" 3\n\"2\" -2.25 \"Bern\" NA\n\"3\" 1000.5 \"Zürich\" 5\n",
                "  dose  site    y\n   1.5  Zürich  3\n -2.25  Bern    NA\n1000.5  Zürich  5",
                "sep=;\ndose;site;y\n1,5;Zürich;3\n-2,25;Bern;\n1.000,5;Zürich;5");
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void everyLayoutGivesTheSameTable(String text) {
        assertClean(read(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
    void everyEncodingGivesTheSameTable(String encoding) {
        assertClean(read(CLEAN.getBytes(Charset.forName(encoding)), ReadOptions.defaults()));
    }

    @Test
    void gzipIsKnownByItsContent(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("data.csv");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(CLEAN.getBytes(StandardCharsets.UTF_8));
        }
        assertClean(Tables.read(file));
    }

    @Test
    void anAmbiguousCommaIsRefusedUntilTheFlagSettlesIt() {
        byte[] bytes = "x;y\n1,250;1\n2,500;2\n".getBytes(StandardCharsets.UTF_8);
        assertThatThrownBy(() -> read(bytes, ReadOptions.defaults()).column("x"))
                .hasMessageContainingAll("'x'", "1,250")
                .isInstanceOfSatisfying(InputException.class, failure -> {
                    assertThat(failure.code()).isEqualTo(InputException.Code.FILE);
                    assertThat(failure.settings()).containsExactly("decimal");
                });
        assertThat(read(bytes, ReadOptions.defaults().withDecimalMark(','))
                        .column("x")
                        .numbers())
                .containsExactly(1.25, 2.5);
        assertThat(read(bytes, ReadOptions.defaults().withDecimalMark('.'))
                        .column("x")
                        .numbers())
                .containsExactly(1250, 2500);
    }

    @Test
    void aQuotedCellMayHoldDelimitersAndLineEnds() {
        assertThat(read("note,y,z\n\"a, \"\"b\"\"\nc\",1,1\nd,2,2\n")
                        .column("note")
                        .levels())
                .containsExactly("a, \"b\"\nc", "d");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,b/1,2/3/4,5/6,7       | Line 3 of the input has 1 cell
            a,b/1,2/3,4,5/4,5/6,7   | Line 3 of the input has 3 cells
            1,2/3,4                 | Add a header row
            a,b/1,2/a,b/3,4         | Line 3 of the input repeats the header
            a,b/1,2/3,"x/4,5/6,7    | A quote in line 3
            a,a/1,2                 | named 'a'
            /                       | is empty
            """)
    void malformedFilesAreRefusedWithTheCause(String text, String cause) {
        assertThatThrownBy(() -> read(text.replace('/', '\n')).column("a"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aStrayByteInUtf8IsNamedWithItsLine() {
        byte[] bytes = ("site\n" + "Zürich\n".repeat(9) + "Bern?").getBytes(StandardCharsets.UTF_8);
        bytes[bytes.length - 1] = (byte) 0xe9;
        assertThatThrownBy(() -> read(bytes, ReadOptions.defaults()).column("site"))
                .hasMessageContaining("stray byte in line 11");
    }

    @ParameterizedTest
    @ValueSource(strings = {" ", ";", "|", "\t"})
    void aWrittenColumnIsNotSplitAndKeepsItsMissingRow(String mark) {
        Column column = Column.text("a" + mark + "b", "x" + mark + "y", null, "u" + mark + "v");
        for (Table table : List.of(Table.of(column), Table.of(column, column.named("c" + mark + "d")))) {
            StringWriter text = new StringWriter();
            Tables.write(table, text);
            Table back = Tables.read(
                    new ByteArrayInputStream(text.toString().getBytes(StandardCharsets.UTF_8)), ReadOptions.defaults());
            assertThat(back.columnNames()).isEqualTo(table.columnNames());
            assertThat(IntStream.range(0, back.rowCount()).mapToObj(back.column(column.name())::cell))
                    .containsExactly(column.cell(0), null, column.cell(2));
        }
    }
}
