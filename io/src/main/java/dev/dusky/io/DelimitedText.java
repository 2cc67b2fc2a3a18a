package dev.dusky.io;

import dev.dusky.internal.resources.Room;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The rows of a text file. */
final class DelimitedText implements Rows {
    private static final Logger LOG = LoggerFactory.getLogger(DelimitedText.class);

    /** A cell's number, its spelling's place and its code. */
    private static final int BYTES_PER_CELL = 16;
    /** A cell while it is still a string of its own. */
    private static final int BYTES_PER_LOOSE_CELL = 60;

    private final Splitter splitter;
    private final String name;
    private final boolean hasStrayBytes;

    private DelimitedText(Splitter splitter, String name, boolean hasStrayBytes) {
        this.splitter = splitter;
        this.name = name;
        this.hasStrayBytes = hasStrayBytes;
    }

    static Rows of(Text text, String name, ReadOptions options) {
        requireRoom(text.content(), name);
        return new DelimitedText(Dialects.choose(text.content(), name, options), name, text.hasStrayBytes());
    }

    /** Measures the text before it is split, so that what is too large is refused at once. */
    private static void requireRoom(String text, String name) {
        if (Room.isAmple((1.0 + BYTES_PER_CELL + BYTES_PER_LOOSE_CELL) * text.length()) && !hasLongLine(text)) {
            return;
        }
        long line = 1;
        long cells = 0;
        long widest = 0;
        int start = 0;
        int width = 0;
        for (int at = 0; at <= text.length(); at++) {
            char character = at < text.length() ? text.charAt(at) : '\n';
            if (character == ',' || character == ';' || character == '\t') {
                width++;
            } else if (character == '\n' || character == '\r') {
                FileLimits.require(at - start, FileLimits.LINE, "characters", line, name);
                cells += at > start ? width + 1 : 0;
                widest = Math.max(widest, width);
                line += text.startsWith("\r\n", at) ? 0 : 1;
                start = at + 1;
                width = 0;
            }
        }
        Room.require(
                text.length()
                        + (double) BYTES_PER_CELL * cells
                        + (double) BYTES_PER_LOOSE_CELL * Math.min(cells, Header.SAMPLE * widest),
                "Reading the " + cells + " cells of " + name);
    }

    /** Counts only line feeds, and so may find one where there is none. */
    private static boolean hasLongLine(String text) {
        for (int start = 0; text.length() - start > FileLimits.LINE; ) {
            int end = text.lastIndexOf('\n', start + (int) FileLimits.LINE);
            if (end < start) {
                return true;
            }
            start = end + 1;
        }
        return false;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public boolean isSheet() {
        return false;
    }

    @Override
    public Optional<Character> delimiter() {
        return Optional.of(splitter.delimiter());
    }

    @Override
    public Stream<Row> stream(ReadOptions options) {
        return splitter.rows().map(row -> hasStrayBytes || !row.quoted().isEmpty() ? remarked(row) : row);
    }

    @Override
    public Optional<PlainLines> plainLines(long firstLine, List<String> header) {
        return hasStrayBytes || splitter.delimiter() == ' '
                ? Optional.empty()
                : Optional.of(new PlainLines(splitter, firstLine, header));
    }

    private Row remarked(Row row) {
        Map<Integer, Remark> remarks = new HashMap<>();
        for (int place = 0; place < row.cells().size(); place++) {
            if (hasStrayBytes && row.cell(place).indexOf(Text.STRAY) >= 0) {
                remarks.put(
                        place,
                        new Remark.Fault(name + " is UTF-8 but for a stray byte in line " + row.line()
                                + ". Correct it, or name the encoding."));
            } else if (row.quoted().get(place) && holdsRows(row, place)) {
                LOG.warn(
                        "A quoted cell in line {} of {} runs over lines that look like rows. If a quote is"
                                + " astray, as a ditto mark would be, those rows are lost.",
                        row.line(),
                        name);
            }
        }
        return remarks.isEmpty()
                ? row
                : new Row(row.line(), row.written(), row.cells(), row.numbers(), row.quoted(), remarks);
    }

    /** Two stray quotes make a valid cell of all that lies between them, and leave no other sign. */
    private boolean holdsRows(Row row, int place) {
        String cell = row.written().get(place);
        if (cell.indexOf('\n') < 0) {
            return false;
        }
        int[] numbers =
                IntStream.range(0, row.cells().size()).filter(row::holdsNumber).toArray();
        String delimiter = Pattern.quote(String.valueOf(splitter.delimiter()));
        return numbers.length > 0
                && cell.lines()
                        .skip(1)
                        .map(line -> Row.ofText(
                                row.line(),
                                List.of(line.split(delimiter, row.cells().size() + 1)),
                                new BitSet(),
                                name))
                        .anyMatch(inner -> (inner.cells().size() == row.cells().size()
                                        || inner.cells().size() == place + 1)
                                && inner.holdsNumber(numbers[0]));
    }
}
