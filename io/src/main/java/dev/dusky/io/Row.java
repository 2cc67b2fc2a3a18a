package dev.dusky.io;

import dev.dusky.internal.Decimals;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One row of a file that is not blank, with its cells trimmed.
 *
 * @param line where it starts in the file, from one
 */
record Row(long line, List<String> cells) {
    private static final Pattern PADDING =
            Pattern.compile("^[\\s\\p{Z}\\u200b\\ufeff\\x1a]+|[\\s\\p{Z}\\u200b\\ufeff\\x1a]+$");

    static Row trimmed(long line, List<String> cells) {
        List<String> trimmed = new ArrayList<>(cells.size());
        for (String cell : cells) {
            boolean plain = cell.isEmpty() || (isPlain(cell.charAt(0)) && isPlain(cell.charAt(cell.length() - 1)));
            trimmed.add(plain ? cell : PADDING.matcher(cell).replaceAll(""));
        }
        return new Row(line, trimmed);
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

    private static boolean isPlain(char character) {
        return character > ' ' && character < 127;
    }
}
