package dev.dusky.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Workbooks as ECMA-376 allows them, and as damage leaves them. */
class WorkbookFormatTest {
    private static final String UNCALCULATED = "<calcPr fullCalcOnLoad='1'/>";

    /** A strict workbook with a chart, a column x, no addresses, and its parts in unusual places. */
    private static Map<String, String> parts(String settings, String format, String rows) {
        String link = "<Relationship Id='%1$s' Type='http://purl.oclc.org/ooxml/officeDocument/relationships/%1$s'"
                + " Target='%2$s'/>";
        return new TreeMap<>(Map.of(
                "_rels/.rels",
                "<Relationships>" + link.formatted("officeDocument", "/a/Book.xml") + "</Relationships>",
                "a/book.xml",
                "<x:workbook xmlns:x='http://purl.oclc.org/ooxml/spreadsheetml/main' xmlns:q='urn:links'><x:sheets>"
                        + "<x:sheet name='C' q:id='chartsheet'/><x:sheet name='S' q:id='worksheet'/></x:sheets>"
                        + settings + "</x:workbook>",
                "a/_rels/book.xml.rels",
                "<Relationships>" + link.formatted("worksheet", "../my%20sheet.xml")
                        + link.formatted("chartsheet", "c.xml") + link.formatted("styles", "./f.xml")
                        + link.formatted("sharedStrings", "/T.xml") + "</Relationships>",
                "t.xml",
                "<sst><si><r><t>x</t></r><r><t>_x000D_</t></r><rPh><t>guide</t></rPh></si></sst>",
                "a/f.xml",
                "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='" + format + "'/></numFmts>"
                        + "<cellXfs><xf/><xf numFmtId='164'/><xf numFmtId='46'/></cellXfs></styleSheet>",
                "my sheet.xml",
                "<worksheet><sheetData><row><c t='s'><v>0</v></c><c t='str'><v>y</v></c></row>" + rows
                        + "</sheetData></worksheet>"));
    }

    private static Table read(byte[] bytes) {
        return Tables.read(new ByteArrayInputStream(bytes), ReadOptions.defaults());
    }

    private static Table read(String settings, String format, String rows) throws IOException {
        return read(SpreadsheetTest.zip(parts(settings, format, rows)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [h]:mm     | n   | 1.5                        | 36:00
            [m]        | n   | -0.0625                    | -01:30
            [s].0      | n   | 0.00001736111              | 00:00:01.500
            h:mm AM/PM | n   | 1.25                       | 30:00
            h:mm       | n   | 43891.25                   | 2020-03-01T06:00
            mmm        | n   | 59                         | 1900-02-28
            [Red]0.0   | n   | 7.0                        | 7
            yyyy       | d   | 2020-02-29T00:00:00.000Z   | 2020-02-29
            h:mm       | d   | 09:29:59.99999999999840550 | 09:30
            h:mm       | d   | 1899-12-30T09:30:00        | 09:30
            [h]:mm     | d   | PT36H0M0.000S              | 36:00
            [h]:mm     | d   | 1900-01-01T12:00:00        | 36:00
            General    | str | _x0024_a_x005F_x000D_      | $a_x000D_
            """)
    void aCellIsReadByItsTypeAndFormat(String format, String type, String value, String text) throws IOException {
        String row = "<row><c s='1' t='" + type + "'><v>" + value + "</v></c><c><v>1</v></c></row>";
        assertThat(read("", format, row).column("x").cell(0)).isEqualTo(text);
    }

    @Test
    void daysMayBeCountedFrom1904() throws IOException {
        Table table =
                read("<workbookPr date1904='true'/>", "d", "<row><c s='1'><v>366</v></c><c s='2'><v>2</v></c></row>");
        assertThat(table.column("x").cell(0)).isEqualTo("1905-01-01");
        assertThat(table.column("y").cell(0)).isEqualTo("48:00");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <c><f>1+1</f><v>0</v></c> | placeholder
            <c><f>1+1</f><v/></c>     | no result
            <c><v>x</v></c>           | should hold a number
            <c t="s"><v>9</v></c>     | lacks
            """)
    void aFaultStopsOnlyItsOwnColumn(String cell, String words) throws IOException {
        Table table = read(UNCALCULATED, "0", "<row><c><v>1</v></c>" + cell + "</row>");
        assertThat(table.column("x").numbers()).containsExactly(1);
        assertThatThrownBy(() -> table.column("y").numbers()).hasMessageContainingAll("Cell B2", "'S'", words);
    }

    @ParameterizedTest
    @CsvSource({"<c><v>0</v></c>", "<c/>"})
    void anArrayFormulaCoversCellsThatHoldNoFormula(String cell) throws IOException {
        Table table = read(UNCALCULATED, "0", "<row><c><f t='array' ref='A2:B2'>1</f><v>0</v></c>" + cell + "</row>");
        assertThatThrownBy(() -> table.column("y").numbers()).hasMessageContaining("Cell B2");
    }

    @Test
    void aZeroAmongSuppliedResultsIsAResult() throws IOException {
        String row = "<row><c><f>A1</f><v>%d</v></c><c><v>1</v></c></row>";
        assertThat(read(UNCALCULATED, "0", row.formatted(0) + row.formatted(2))
                        .column("x")
                        .numbers())
                .containsExactly(0, 2);
    }

    @ParameterizedTest
    @CsvSource({
        "mimetype, application/vnd.oasis.opendocument.spreadsheet, .ods",
        "xl/workbook.bin, a, .xlsb",
        "Index/Document.iwa, a, .numbers",
        "word/document.xml, <document/>, .docx",
        "data.csv, x, .zip",
        "xl/workbook.xml, <!DOCTYPE workbook><workbook/>, DTD"
    })
    void otherArchivesAreRefusedByName(String part, String content, String words) {
        assertThatThrownBy(() -> read(SpreadsheetTest.zip(Map.of(part, content))))
                .hasMessageContaining(words);
    }

    @Test
    void aWorkbookCutAnywhereIsRefused() throws IOException {
        byte[] bytes = SpreadsheetTest.zip(parts("", "0", "<row><c><v>1</v></c></row>"));
        for (int length = 4; length < bytes.length; length++) {
            byte[] cut = Arrays.copyOf(bytes, length);
            assertThatThrownBy(() -> read(cut))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("damaged");
        }
    }

    @Test
    void anyChangeToAnyPartIsReadOrRefusedInOneLine() throws IOException {
        Random random = new Random(5);
        String letters = "<>/'&;:.-%_[]\"\\ 0129AZPTxhmdns";
        for (int trial = 0; trial < 3000; trial++) {
            Map<String, String> parts = parts(
                    UNCALCULATED,
                    "[h]:mm",
                    "<row r='2'><c r='A2' s='1' t='d'><v>2020-02-29T09:30:00</v></c><c s='2'><v>1.5e3</v></c>"
                            + "<c><f t='array' ref='C2:D3'>1</f><v>0</v></c><c t='d'><v>PT1H2.5S</v></c></row>");
            String part = parts.keySet().toArray(String[]::new)[random.nextInt(parts.size())];
            StringBuilder text = new StringBuilder(parts.getOrDefault(part, ""));
            int at = random.nextInt(text.length());
            String letter = String.valueOf(letters.charAt(random.nextInt(letters.length())));
            parts.put(part, text.replace(at, at + random.nextInt(3), letter).toString());
            try {
                Table table = read(SpreadsheetTest.zip(parts));
                table.columnNames().forEach(table::column);
            } catch (InputException refusal) {
                assertThat(refusal).message().hasLineCount(1);
                assertThat(refusal.getCause() instanceof RuntimeException)
                        .as("trial %d", trial)
                        .isFalse();
            }
        }
    }
}
