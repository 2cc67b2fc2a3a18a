package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.text.Names;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** The rows of one sheet of an .xlsx workbook. The workbook is in memory, so there is nothing to close. */
final class Spreadsheet implements Rows {
    private final Sheet sheet;
    private final String name;
    private final SheetCells cells;

    private Spreadsheet(ReadableWorkbook workbook, Sheet sheet, String file) {
        this.sheet = sheet;
        name = "sheet '" + sheet.getName() + "' of " + file;
        cells = new SheetCells(name, workbook.isDate1904());
    }

    static Rows open(byte[] bytes, String file, ReadOptions options) {
        return guarded(file, () -> {
            boolean styled =
                    WorkbookArchive.checkedParts(bytes, file).stream().anyMatch(part -> part.endsWith("styles.xml"));
            ReadableWorkbook workbook =
                    new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(styled, true));
            return new Spreadsheet(
                    workbook,
                    options.sheet == null ? only(workbook, file) : chosen(workbook, options.sheet, file),
                    file);
        });
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public boolean isSheet() {
        return true;
    }

    @Override
    public Stream<Row> stream(ReadOptions options) {
        char decimalMark = Objects.requireNonNullElse(options.decimalMark, '.');
        Iterator<Row> rows = guarded(name, sheet::openStream)
                .filter(row -> row.getRowNum() > options.skippedLines || options.skippedLines == 0)
                .map(row -> Row.ofSheet(
                        row.getRowNum(),
                        row.stream()
                                .map(cell -> cell == null ? "" : cells.text(cell, decimalMark))
                                .toList(),
                        new BitSet(),
                        Map.of(),
                        name))
                .iterator();
        return Stream.generate(
                        () -> guarded(name, () -> rows.hasNext() ? Optional.of(rows.next()) : Optional.<Row>empty()))
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .filter(row -> row.extent() > 0);
    }

    /** A name comes before a number, as sheets are often named for years. */
    private static Sheet chosen(ReadableWorkbook workbook, String choice, String file) {
        List<Sheet> sheets = workbook.getSheets().toList();
        return sheets.stream()
                .filter(sheet -> sheet.getName().strip().equalsIgnoreCase(choice.strip()))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(sheet -> Integer.toString(sheet.getIndex() + 1).equals(choice))
                        .findFirst())
                .orElseThrow(() -> new InputException(
                        Code.FILE, file + " has no sheet '" + choice + "'. Its sheets are: " + names(sheets) + "."));
    }

    private static Sheet only(ReadableWorkbook workbook, String file) throws IOException {
        List<Sheet> filled = new ArrayList<>();
        for (Sheet sheet : workbook.getSheets().toList()) {
            if (sheet.getVisibility() == SheetVisibility.VISIBLE
                    && sheet.openStream()
                            .anyMatch(row -> row.stream()
                                    .anyMatch(cell ->
                                            cell != null && !cell.getText().isBlank()))) {
                filled.add(sheet);
            }
        }
        if (filled.isEmpty()) {
            throw new InputException(
                            Code.FILE, file + " is empty, or its data are on a hidden sheet, which must be named.")
                    .withSettings("sheet");
        }
        if (filled.size() > 1) {
            throw new InputException(
                            Code.FILE,
                            file + " has several sheets: " + names(filled)
                                    + ". Name the data's; a pedigree or other second file must have only one.")
                    .withSettings("sheet");
        }
        return filled.get(0);
    }

    private static String names(List<Sheet> sheets) {
        return Names.list(
                sheets.stream().map(sheet -> "'" + sheet.getName() + "'").toList());
    }

    /** The parser reports malformed XML by unchecked exceptions of many kinds. */
    private static <T> T guarded(String name, Callable<T> step) {
        try {
            return step.call();
        } catch (InputException ours) {
            throw ours;
        } catch (Exception malformed) {
            throw new InputException(
                    Code.FILE,
                    "Cannot read " + name + ", which may be damaged: " + malformed.getMessage()
                            + ". Save it again as .xlsx or CSV.",
                    malformed);
        }
    }
}
