package dev.dusky.internal.tables;

import dev.dusky.data.Column;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Lets the table reader hand its packed cells to a column, with no public method for it. An array of a million strings
 * would cost the collector as much time as the reading takes.
 */
public final class PackedColumns {
    private static volatile @Nullable BiFunction<String, PackedTexts, Column> parser;

    private PackedColumns() {}

    /** For {@link Column} alone to call. */
    public static void register(BiFunction<String, PackedTexts, Column> ofColumn) {
        parser = ofColumn;
    }

    /** As {@link Column#parse}, with empty cells missing. The column keeps the cells, so none may be added later. */
    public static Column parse(String name, PackedTexts cells) {
        // Initialises the class, which registers its parser.
        Column.numeric(name);
        return Objects.requireNonNull(parser).apply(name, cells);
    }
}
