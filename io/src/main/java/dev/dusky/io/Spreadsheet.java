package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.resources.Room;
import dev.dusky.internal.text.Names;
import dev.dusky.io.Workbook.Sheet;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows of one sheet of an .xlsx workbook. The workbook is in memory, so there is nothing to close. */
final class Spreadsheet implements Rows {
    private final WorkbookArchive archive;
    private final String part;
    private final String name;
    private final SheetCells cells;

    private Spreadsheet(Workbook workbook, Sheet sheet, String file) {
        archive = workbook.archive();
        name = "sheet '" + sheet.name() + "' of " + file;
        part = sheet.part()
                .orElseThrow(() -> new InputException(
                                Code.FILE, "The " + name + " holds a chart or macros, not cells. Name the data's.")
                        .withSettings("sheet"));
        cells = new SheetCells(workbook, part, name);
    }

    static Rows open(byte[] bytes, String file, ReadOptions options) {
        Workbook workbook = guarded(file, () -> Workbook.of(bytes, file));
        return new Spreadsheet(
                workbook, options.sheet == null ? only(workbook, file) : chosen(workbook, options.sheet, file), file);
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
        Pass pass = guarded(name, () -> new Pass(new StoredRows(archive.xml(part), name)));
        return Stream.generate(() -> guarded(name, pass::next))
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .filter(row -> row.line() > options.skippedLines && row.extent() > 0);
    }

    /** One reading of the sheet. Many cells can share one long text, so the size of the file does not bound it. */
    private final class Pass {
        private final StoredRows rows;
        private long characters;
        private long checked;

        Pass(StoredRows rows) {
            this.rows = rows;
        }

        Optional<Row> next() throws IOException {
            List<StoredCell> stored = rows.next();
            return stored.isEmpty() ? Optional.empty() : Optional.of(cells.row(stored, this::count));
        }

        private void count(int length) {
            characters += length;
            if (characters > checked) {
                checked = characters + characters / 8 + FileLimits.CELL;
                FileLimits.requireSize(
                        (double) characters,
                        FileLimits.WORKBOOK_BYTES,
                        3,
                        name + " (" + Room.megabytes((double) characters) + " or more of text)");
            }
        }
    }

    /** A name comes before a number, as sheets are often named for years. */
    private static Sheet chosen(Workbook workbook, String choice, String file) {
        List<Sheet> sheets = workbook.sheets();
        return sheets.stream()
                .filter(sheet -> sheet.name().equals(choice))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(sheet -> sheet.name().strip().equalsIgnoreCase(choice.strip()))
                        .findFirst())
                .or(() -> IntStream.range(0, sheets.size())
                        .filter(index -> Integer.toString(index + 1).equals(choice))
                        .mapToObj(sheets::get)
                        .findFirst())
                .orElseThrow(() -> new InputException(
                        Code.FILE, file + " has no sheet '" + choice + "'. Its sheets are: " + names(sheets) + "."));
    }

    private static Sheet only(Workbook workbook, String file) {
        List<Sheet> filled = workbook.sheets().stream()
                .filter(sheet -> sheet.visible() && sheet.part().isPresent())
                .filter(sheet -> new Spreadsheet(workbook, sheet, file)
                        .stream(ReadOptions.defaults()).findFirst().isPresent())
                .toList();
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
        return Names.list(sheets.stream().map(sheet -> "'" + sheet.name() + "'").toList());
    }

    /** The zip library reports some damage by unchecked exceptions, whose words mean nothing to a user. */
    private static <T> T guarded(String name, Callable<T> step) {
        try {
            return step.call();
        } catch (InputException ours) {
            throw ours;
        } catch (Exception damage) {
            String reason = damage instanceof IOException && damage.getMessage() != null
                    ? damage.getMessage().replaceAll("\\p{Cntrl}", " ")
                    : "it cannot be unzipped";
            throw new InputException(
                    Code.FILE,
                    "Cannot read " + name + ", which may be damaged: " + reason + ". Save it again as .xlsx or CSV.",
                    damage);
        }
    }
}
