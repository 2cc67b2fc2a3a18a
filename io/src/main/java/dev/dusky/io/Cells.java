package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.internal.resources.Room;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.tables.PackedTexts;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.internal.text.TextCells;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One column's cells as they came, and how they become a typed column. */
final class Cells {
    private static final Logger LOG = LoggerFactory.getLogger(Cells.class);
    private static final int SAMPLE = 2000;
    /** A string, and its entry in the map that finds the levels if every cell is different. */
    private static final int BYTES_PER_CELL = 130;

    private final String title;
    private final String file;
    private final PackedTexts written = new PackedTexts();
    /** The rows whose cells a sheet stores as numbers. */
    private final BitSet exact = new BitSet(0);
    /** The first of each kind. */
    private final List<Remark> remarks = new ArrayList<>(0);

    private final Supplier<List<String>> sample =
            new Lazy<>(() -> spelt().distinct().limit(SAMPLE).toList());
    private final Supplier<String> heldMarks = new Lazy<>(() -> written.held(NumberStyle.UNUSUAL + '.'));
    private int paddedDigits;
    private boolean hasQuotedNumber;
    private boolean hasBareNumber;
    /** Whether no cell has padding or a missing-value code. */
    private boolean isTidy = true;

    Cells(String title, String file) {
        this.title = title;
        this.file = file;
    }

    /** An untitled column of as many empty cells. */
    Cells blankBeside() {
        Cells blank = new Cells("", file);
        IntStream.range(0, size()).forEach(row -> blank.written.add(""));
        return blank;
    }

    void add(Row row, int place) {
        String cell = place < row.cells().size() ? row.written().get(place) : "";
        isTidy = isTidy && isTidy(cell, row.cell(place));
        if (row.numbers().get(place)) {
            exact.set(size());
        }
        if (!cell.isEmpty()) {
            noteEnd(cell.charAt(cell.length() - 1), row.quoted().get(place));
        }
        written.add(cell);
        Remark remark = row.remarks().isEmpty() ? null : row.remarks().get(place);
        if (remark instanceof Remark.Padded padded) {
            paddedDigits = Math.max(paddedDigits, padded.digits());
        } else if (remark != null && remarks.stream().noneMatch(remark.getClass()::isInstance)) {
            remarks.add(remark);
        }
    }

    /** Adds a part of a text. A bare one has no padding, and needs no composing. */
    void add(String text, int from, int to, boolean isQuoted, boolean isBare) {
        if (isTidy && to > from && (!isBare || TextCells.mayBeMissing(text.charAt(from), to - from))) {
            String cell = text.substring(from, to);
            isTidy = isTidy(cell, TextCells.tidied(cell));
        }
        if (to > from) {
            noteEnd(text.charAt(to - 1), isQuoted);
        }
        written.add(text, from, to);
    }

    /** See {@link PackedTexts#expect}. */
    void expect(double multiple) {
        written.expect(multiple);
    }

    private static boolean isTidy(String cell, String tidied) {
        return cell.isEmpty() || (cell.equals(tidied) && !TextCells.isMissing(cell));
    }

    private void noteEnd(char last, boolean isQuoted) {
        if (Character.isDigit(last)) {
            hasQuotedNumber |= isQuoted;
            hasBareNumber |= !isQuoted;
        }
    }

    String title() {
        return title;
    }

    int size() {
        return written.size();
    }

    boolean isBlank() {
        return written.length() == 0;
    }

    /** Whether the cells that end as numbers do are all in quotes. */
    boolean isQuoted() {
        return hasQuotedNumber && !hasBareNumber;
    }

    boolean hasBareNumber() {
        return hasBareNumber;
    }

    /** Whether any cell holds any of some marks that a number may have. For use once all are added. */
    boolean holdAny(String characters) {
        return characters.chars().anyMatch(character -> heldMarks.get().indexOf(character) >= 0);
    }

    /** The cells that are present and spelt out, so that their numbers depend on the decimal mark. */
    Stream<String> spelt() {
        return IntStream.range(0, size())
                .filter(row -> !exact.get(row))
                .mapToObj(this::tidy)
                .filter(cell -> !cell.isEmpty());
    }

    /** The first distinct cells that are {@link #spelt}. For use once all are added. */
    List<String> sample() {
        return sample.get();
    }

    /** Ends the adding. */
    StoredColumn stored(DecimalMarks marks, MissingCodes missing) {
        written.trimmed();
        return StoredColumn.ofFile(title, size(), row -> padded(row, written.get(row)), () -> typed(marks, missing));
    }

    private Column typed(DecimalMarks marks, MissingCodes missing) {
        for (Remark remark : remarks) {
            if (remark instanceof Remark.Fault fault) {
                throw new InputException(Code.FILE, fault.message());
            } else if (remark instanceof Remark.Doubt doubt) {
                LOG.warn("{}", doubt.message());
            }
        }
        Room.require(
                (double) BYTES_PER_CELL * size() + 2.0 * written.length(),
                "Reading the " + size() + " rows of " + file);
        Optional<NumberStyle> style = marks.styleOf(this);
        if (isTidy && style.isEmpty() && missing.isEmpty() && paddedDigits == 0) {
            return PackedColumns.parse(title, written);
        }
        PackedTexts plain = new PackedTexts();
        for (int row = 0; row < size(); row++) {
            String cell = tidy(row);
            String number =
                    style.isEmpty() || exact.get(row) ? cell : style.get().plain(cell);
            plain.add(missing.holds(cell) || missing.holds(number) ? "" : padded(row, number));
        }
        return PackedColumns.parse(title, plain);
    }

    /** A cell without padding; empty if it is missing. */
    private String tidy(int row) {
        String cell = isTidy ? written.get(row) : TextCells.tidied(written.get(row));
        return TextCells.isMissing(cell) ? "" : cell;
    }

    /** A number is one identifier however its cells are formatted, so all are shown as the widest is. */
    private String padded(int row, String cell) {
        return cell.length() < paddedDigits && exact.get(row) && cell.chars().allMatch(Character::isDigit)
                ? "0".repeat(paddedDigits - cell.length()) + cell
                : cell;
    }
}
