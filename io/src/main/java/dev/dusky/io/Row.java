package dev.dusky.io;

import dev.dusky.internal.text.Decimals;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * One row of a file that is not blank, with its cells trimmed.
 *
 * @param line where it starts in the file, from one
 */
record Row(long line, List<String> cells) {
    /** Longer cells are prose, not levels, and composing accents can take quadratic time. */
    private static final int LONGEST_LABEL = 1000;

    static Row trimmed(long line, List<String> cells, String name) {
        FileLimits.require(cells.size(), FileLimits.COLUMNS, "cells", line, name);
        String[] trimmed = new String[cells.size()];
        for (int j = 0; j < trimmed.length; j++) {
            FileLimits.require(cells.get(j).length(), FileLimits.CELL, "characters in one cell", line, name);
            trimmed[j] = composed(trim(cells.get(j)));
        }
        return new Row(line, Arrays.asList(trimmed));
    }

    /**
     * A row of a sheet.
     *
     * @param numbers which cells are stored as numbers, and so have a decimal point whatever the text cells have
     * @param remarks by the cell's place, from zero
     */
    static Row ofSheet(long line, List<String> cells, BitSet numbers, Map<Integer, Remark> remarks, String name) {
        return trimmed(line, cells, name);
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

    long numbers() {
        return cells.stream()
                .filter(cell -> !Double.isNaN(Decimals.parse(cell.replace(',', '.'))))
                .count();
    }

    private static String trim(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isPadding(cell.charAt(start))) {
            start++;
        }
        while (start < end && isPadding(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    private static boolean isPadding(char character) {
        return (character <= ' ' || character >= 127)
                && (Character.isWhitespace(character)
                        || Character.isSpaceChar(character)
                        || "\u200b\ufeff\u001a".indexOf(character) >= 0);
    }

    /** So that a letter and its accent make the same level however they were typed. */
    private static String composed(String cell) {
        for (int at = 0; at < cell.length() && cell.length() <= LONGEST_LABEL; at++) {
            if (cell.charAt(at) > 0xff) {
                return Normalizer.normalize(cell, Normalizer.Form.NFC);
            }
        }
        return cell;
    }
}
