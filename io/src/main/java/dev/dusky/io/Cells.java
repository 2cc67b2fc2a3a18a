package dev.dusky.io;

import dev.dusky.data.Column;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.internal.resources.Room;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.tables.PackedTexts;
import dev.dusky.internal.text.TextCells;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One column's cells as they are read. */
final class Cells {

    private static final int SAMPLE = 2000;
    /** A string, and its entry in the map that finds the levels if every cell is different. */
    private static final int BYTES_PER_CELL = 130;

    private final PackedTexts texts = new PackedTexts();
    private final Supplier<List<String>> sample =
            new Lazy<>(() -> present().distinct().limit(SAMPLE).toList());

    void add(String cell) {
        texts.add(TextCells.isMissing(cell) ? "" : cell);
    }

    /** Whether any cell holds any of the characters. */
    boolean holdAny(String characters) {
        return texts.holdsAny(characters);
    }

    /** The cells that are not missing. */
    Stream<String> present() {
        return texts.stream().filter(cell -> !cell.isEmpty());
    }

    /** The first distinct cells that are not missing. For use once all are added. */
    List<String> sample() {
        return sample.get();
    }

    /** The column of the cells, after a translation if they need one. Ends the adding. */
    Column toColumn(String title, Optional<UnaryOperator<String>> translation, String file) {
        Room.require(
                (double) BYTES_PER_CELL * texts.size() + 2.0 * texts.length(),
                "Reading the " + texts.size() + " rows of " + file);
        if (translation.isEmpty()) {
            return PackedColumns.parse(title, texts);
        }
        PackedTexts translated = new PackedTexts();
        texts.forEach(
                cell -> translated.add(cell.isEmpty() ? cell : translation.get().apply(cell)));
        return PackedColumns.parse(title, translated);
    }
}
