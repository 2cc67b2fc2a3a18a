package dev.dusky.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.data.Table;
import dev.dusky.design.Relationship;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.VisibilityState;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpreadsheetTest {
    static byte[] workbook(Consumer<Workbook> filler) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(bytes, "test", "1.0")) {
            filler.accept(workbook);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return bytes.toByteArray();
    }

    static byte[] zip(Map<String, String> parts) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> part : new TreeMap<>(parts).entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    /** A workbook with one column x, of cells in XML, as the writer cannot store results or errors. */
    static byte[] ofCells(String... cells) throws IOException {
        String rows = IntStream.range(0, cells.length)
                .mapToObj(i -> "<row r='" + (i + 2) + "'><c r='A" + (i + 2) + "'" + cells[i] + "</c></row>")
                .collect(Collectors.joining());
        return zip(Map.of(
                "[Content_Types].xml",
                "<Types/>",
                "xl/workbook.xml",
                "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>"
                        + "<sheets><sheet name='S' sheetId='1' r:id='a'/></sheets></workbook>",
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='a' Target='s.xml'/></Relationships>",
                "xl/s.xml",
                "<worksheet><sheetData><row r='1'><c t='inlineStr'><is><t>x</t></is></c></row>" + rows
                        + "</sheetData></worksheet>"));
    }

    private static Table read(byte[] bytes, ReadOptions options) {
        return Tables.read(new ByteArrayInputStream(bytes), options);
    }

    private static Table read(byte[] bytes) {
        return read(bytes, ReadOptions.defaults());
    }

    private static void column(Worksheet sheet, int top, int column, Object... cells) {
        for (int i = 0; i < cells.length; i++) {
            if (cells[i] instanceof Number number) {
                sheet.value(top + i, column, number);
            } else if (cells[i] instanceof Boolean truth) {
                sheet.value(top + i, column, truth);
            } else {
                sheet.value(top + i, column, (String) cells[i]);
            }
        }
    }

    @Test
    void cellsKeepTheirMeaningBelowATitleAndBesideNotes() {
        Table table = read(workbook(book -> {
            Worksheet sheet = book.newWorksheet("Data");
            sheet.value(0, 0, "Trial of May");
            column(sheet, 2, 7, "dose", 0.1 + 0.2, "NA", 0.125);
            sheet.style(5, 7).format("0% \"daily\"").set();
            column(sheet, 2, 8, "alive", true, false, true);
            column(sheet, 2, 9, "id", 7, 7, "12345678901234567891");
            sheet.style(3, 9).format("000").set();
            sheet.value(2, 10, "day");
            sheet.value(3, 10, LocalDate.of(2020, 2, 29));
            sheet.value(4, 10, LocalDateTime.of(2020, 3, 1, 9, 30));
            sheet.range(3, 10, 4, 10).style().format("dd/mm/yyyy").set();
            sheet.value(3, 13, "check this");
        }));
        assertThat(table.columnNames()).containsExactly("dose", "alive", "id", "day");
        assertThat(table.column("dose").numbers()).containsExactly(0.1 + 0.2, Double.NaN, 0.125);
        assertThat(table.column("alive").levels()).containsExactly("FALSE", "TRUE");
        assertThat(table.column("id").asFactor().levels()).containsExactly("007", "12345678901234567891");
        assertThat(table.column("day").levels()).containsExactly("2020-02-29", "2020-03-01T09:30");
    }

    @Test
    void formulasGiveTheirResultsAndErrorsTheirNames() throws IOException {
        assertThat(read(ofCells(
                                "><f>1+0.1</f><v>1.1000000000000001</v>",
                                " t='e'><f>NA()</f><v>#N/A</v>",
                                " t='b'><f>1=1</f><v>1</v>",
                                " t='e'><v>#DIV/0!</v>"))
                        .column("x"))
                .extracting(x -> x.cell(0), x -> x.cell(1), x -> x.cell(2), x -> x.cell(3))
                .containsExactly("1.1", null, "TRUE", "#DIV/0!");
        assertThatThrownBy(() ->
                        read(ofCells("><v>1</v>", "><f>A2+1</f>")).column("x").numbers())
                .hasMessageContainingAll("Cell A3", "no result");
    }

    @Test
    void commasInTextNeverRescaleTrueNumbers() {
        Table table = read(workbook(book -> {
            Worksheet sheet = book.newWorksheet("Data");
            column(sheet, 0, 0, "x", 1.234, 2.345);
            column(sheet, 0, 1, "y", "1,5", "2,5");
        }));
        assertThat(table.column("x").numbers()).containsExactly(1.234, 2.345);
        assertThat(table.column("y").numbers()).containsExactly(1.5, 2.5);
    }

    @Test
    void severalSheetsNeedAChoice() {
        byte[] bytes = workbook(book -> {
            column(book.newWorksheet("Pilot"), 0, 0, "x", 1);
            column(book.newWorksheet("2020"), 0, 0, "x", 2);
        });
        assertThatThrownBy(() -> read(bytes)).hasMessageContainingAll("'Pilot', '2020'", "Name the data's");
        assertThat(Stream.of("pilot", "1", "2020", "2")
                        .map(sheet -> read(bytes, ReadOptions.defaults().withSheet(sheet))
                                .column("x")
                                .cell(0)))
                .containsExactly("1", "1", "2", "2");
        assertThatThrownBy(() -> read(bytes, ReadOptions.defaults().withSheet("3")))
                .hasMessageContainingAll("no sheet '3'", "'Pilot'");
    }

    @Test
    void emptyAndHiddenSheetsNeedNone() {
        assertThat(read(workbook(book -> {
                            book.newWorksheet("Blank");
                            Worksheet hidden = book.newWorksheet("Lists");
                            hidden.setVisibilityState(VisibilityState.HIDDEN);
                            column(hidden, 0, 0, "choice", "a");
                            column(book.newWorksheet("Data"), 0, 0, "x", 1);
                        }))
                        .columnNames())
                .containsExactly("x");
    }

    @Test
    void aRelationshipMatrixMayBeAWorkbook(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("kin"), workbook(book -> {
            Worksheet sheet = book.newWorksheet("A");
            column(sheet, 1, 0, "a", "b");
            column(sheet, 0, 1, "a", 1, 0.5);
            column(sheet, 0, 2, "b", 0.5, 1);
        }));
        Relationship expected = Relationships.read(Files.writeString(folder.resolve("csv"), ",a,b\na,1,.5\nb,.5,1\n"));
        assertThat(Relationships.read(file).levels()).containsExactly("a", "b");
        assertThat(Relationships.read(file).values()).isEqualTo(expected.values());
    }

    @Test
    void otherFormatsAreRefusedByName() {
        assertThatThrownBy(() -> read(HexFormat.of().parseHex("d0cf11e0a1b11ae1")))
                .hasMessageContaining("old Excel file");
        assertThatThrownBy(() -> read(zip(Map.of("content.xml", "<a/>")))).hasMessageContaining("not an .xlsx");
        assertThatThrownBy(() -> read(Arrays.copyOf(ofCells("><v>1</v>"), 200))).hasMessageContaining("damaged");
        assertThatThrownBy(() -> read(
                        "x\n1".getBytes(StandardCharsets.UTF_8),
                        ReadOptions.defaults().withSheet("1")))
                .hasMessageContaining("a sheet has no meaning");
    }
}
