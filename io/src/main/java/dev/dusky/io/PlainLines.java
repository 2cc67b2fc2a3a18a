package dev.dusky.io;

import dev.dusky.internal.text.TextCells;
import java.util.List;

/**
 * Splits lines of delimited text without making a string of each cell, which for a large file is most of the work. It
 * takes only what the general parser could read in no other way: whole rows on one line, with quotes only about whole
 * cells.
 */
final class PlainLines {
    /** Far below any limit on a cell. */
    private static final int LONGEST_CELL = 1000;

    private final String text;
    private final char delimiter;
    private final List<String> header;
    private final int[] starts;
    private final int[] ends;
    private final boolean[] quoted;
    /** Whether a cell is ASCII text with no padding. */
    private final boolean[] bare;

    private int at;
    private long line;

    /** Starts at a line, counted from one as in the file. */
    PlainLines(Splitter splitter, long firstLine, List<String> header) {
        text = splitter.text();
        delimiter = splitter.delimiter();
        this.header = header;
        starts = new int[header.size()];
        ends = new int[starts.length];
        quoted = new boolean[starts.length];
        bare = new boolean[starts.length];
        for (line = splitter.skipped() + 1L; line < firstLine && !isFinished(); ) {
            while (!isLineEnd(at)) {
                at++;
            }
            passLineEnd(at);
        }
    }

    /** The first line that has not been taken. */
    long line() {
        return line;
    }

    /** The share of the text that lies before that line. */
    double progress() {
        return (double) at / text.length();
    }

    boolean isFinished() {
        return at >= text.length();
    }

    /** Adds the next row to the columns. False, with nothing added, at the end or at a line that is not plain. */
    boolean addNext(List<Cells> columns) {
        while (!isFinished() && isLineEnd(at)) {
            passLineEnd(at);
        }
        int next = at;
        boolean isFilled = false;
        for (int place = 0; place < starts.length; place++) {
            int end = next < text.length() && text.charAt(next) == '"' ? scanQuoted(place, next) : scan(place, next);
            if (end < 0
                    || (place < starts.length - 1
                            ? end == text.length() || text.charAt(end) != delimiter
                            : !isLineEnd(end))) {
                return false;
            }
            isFilled |= bare[place];
            next = end + 1;
        }
        if (!isFilled || repeatsHeader()) {
            return false;
        }
        for (int place = 0; place < starts.length; place++) {
            columns.get(place).add(text, starts[place], ends[place], quoted[place], bare[place]);
        }
        passLineEnd(next - 1);
        return true;
    }

    /** Returns the place after the cell, or -1. */
    private int scan(int place, int from) {
        int end = from;
        int widest = 0;
        for (; end < text.length(); end++) {
            char character = text.charAt(end);
            if (character == delimiter || (character <= '"' && (character == '"' || isLineEnd(end)))) {
                break;
            }
            widest |= character;
        }
        return found(place, from, end, false, widest) ? end : -1;
    }

    private int scanQuoted(int place, int from) {
        int end = from + 1;
        int widest = 0;
        for (; !isLineEnd(end) && text.charAt(end) != '"'; end++) {
            widest |= text.charAt(end);
        }
        return !isLineEnd(end) && found(place, from + 1, end, true, widest) ? end + 1 : -1;
    }

    private boolean found(int place, int from, int to, boolean isQuoted, int widest) {
        starts[place] = from;
        ends[place] = to;
        quoted[place] = isQuoted;
        bare[place] = to > from && widest < 128 && isVisible(text.charAt(from)) && isVisible(text.charAt(to - 1));
        return to - from <= LONGEST_CELL;
    }

    private static boolean isVisible(char character) {
        return character > ' ' && character < 127;
    }

    private boolean repeatsHeader() {
        for (int place = 0; place < starts.length; place++) {
            String title = header.get(place);
            if (!(bare[place]
                    ? title.length() == ends[place] - starts[place] && text.startsWith(title, starts[place])
                    : TextCells.tidied(text.substring(starts[place], ends[place]))
                            .equals(title))) {
                return false;
            }
        }
        return true;
    }

    private boolean isLineEnd(int place) {
        return place >= text.length() || text.charAt(place) == '\n' || text.charAt(place) == '\r';
    }

    private void passLineEnd(int place) {
        at = Math.min(text.length(), place + (text.startsWith("\r\n", place) ? 2 : 1));
        line++;
    }
}
