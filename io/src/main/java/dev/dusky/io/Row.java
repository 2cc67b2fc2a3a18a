package dev.dusky.io;

import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.TextCells;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One row of a file.
 *
 * @param line where it starts in the file, from one
 * @param written the cells as they came
 * @param cells the same, trimmed
 * @param numbers the cells that a sheet stores as numbers, which have a decimal point whatever its text cells have
 * @param quoted the cells of a text file that stand in quotes
 * @param remarks by the cell's place, from zero
 */
record Row(
        long line,
        List<String> written,
        List<String> cells,
        BitSet numbers,
        BitSet quoted,
        Map<Integer, Remark> remarks) {

    private static final BitSet NONE = new BitSet();

    static Row ofText(long line, List<String> cells, BitSet quoted, String name) {
        return new Row(line, cells, trimmed(line, cells, name), NONE, quoted, Map.of());
    }

    static Row ofSheet(long line, List<String> cells, BitSet numbers, Map<Integer, Remark> remarks, String name) {
        return new Row(line, cells, trimmed(line, cells, name), numbers, NONE, remarks);
    }

    private static List<String> trimmed(long line, List<String> cells, String name) {
        FileLimits.require(cells.size(), FileLimits.COLUMNS, "cells", line, name);
        String[] trimmed = new String[cells.size()];
        for (int j = 0; j < trimmed.length; j++) {
            FileLimits.require(cells.get(j).length(), FileLimits.CELL, "characters in one cell", line, name);
            trimmed[j] = TextCells.tidied(cells.get(j));
        }
        return Arrays.asList(trimmed);
    }

    /** A cell, which is empty beyond the row's end. */
    String cell(int place) {
        return place < cells.size() ? cells.get(place) : "";
    }

    /** Whether a cell is a number, under either decimal mark. */
    boolean holdsNumber(int place) {
        return !Double.isNaN(Decimals.parse(cell(place).replace(',', '.')));
    }

    /** The number of empty cells before the first that is not. */
    int margin() {
        return (int) cells.stream().takeWhile(String::isEmpty).count();
    }

    /** The number of cells up to the last that is not empty. */
    int extent() {
        int extent = cells.size();
        while (extent > 0 && cells.get(extent - 1).isEmpty()) {
            extent--;
        }
        return extent;
    }

    long filled() {
        return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    long numberCount() {
        return IntStream.range(0, cells.size()).filter(this::holdsNumber).count();
    }
}
