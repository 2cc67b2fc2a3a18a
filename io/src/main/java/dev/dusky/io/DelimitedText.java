package dev.dusky.io;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.resources.Room;
import java.io.StringReader;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Splits text into rows of cells. */
final class DelimitedText implements Rows {
    private static final List<Character> CANDIDATES = List.of('\t', ';', ',', '|', ' ');
    private static final int SAMPLE = 200;
    private static final Pattern WORD = Pattern.compile("\"((?:[^\"]|\"\")*+)\"|\\S+");

    /** A cell's number, its spelling's place and its code. */
    private static final int BYTES_PER_CELL = 16;
    /** A cell while it is still a string of its own. */
    private static final int BYTES_PER_LOOSE_CELL = 60;

    private final String text;
    private final String name;
    private final boolean hasPaddedQuotes;

    private DelimitedText(String text, String name) {
        this.text = text;
        this.name = name;
        hasPaddedQuotes = text.indexOf('"') >= 0 && (text.contains(" \"") || text.contains("\" "));
    }

    /** Measures the text before it is split, so that what is too large is refused at once. */
    static Rows of(String text, String name) {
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
                        + (double) BYTES_PER_LOOSE_CELL * Math.min(cells, Grid.SAMPLE * widest),
                "Reading the " + cells + " cells of " + name);
        return new DelimitedText(text, name);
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
    public Stream<Row> stream(ReadOptions options) {
        return split(
                options.delimiter == null ? detect(options.skippedLines) : options.delimiter, options.skippedLines);
    }

    /** The delimiter that gives rows of one width from the earliest line on. */
    private char detect(int skipped) {
        char best = ',';
        double bestFaults = Double.POSITIVE_INFINITY;
        for (char candidate : CANDIDATES) {
            List<Integer> widths;
            try {
                widths = split(candidate, skipped)
                        .limit(SAMPLE)
                        .map(row -> row.cells().size())
                        .toList();
            } catch (InputException malformed) {
                // If no other delimiter serves, this one's fault is the one to report.
                if (bestFaults == Double.POSITIVE_INFINITY
                        && candidate != ' '
                        && text.lines().skip(skipped).limit(1).anyMatch(line -> line.indexOf(candidate) >= 0)) {
                    best = candidate;
                }
                continue;
            }
            int usual = widths.stream()
                    .max(Comparator.comparingInt((Integer width) -> Collections.frequency(widths, width))
                            .thenComparing(Comparator.naturalOrder()))
                    .orElse(0);
            // Spaces also fall inside cells, so they are the delimiter only if nothing else is.
            double faults = widths.size() - Collections.frequency(widths, usual) + (candidate == ' ' ? SAMPLE : 0);
            if (usual > 1 && faults < bestFaults) {
                best = candidate;
                bestFaults = faults;
            }
        }
        return best;
    }

    private Stream<Row> split(char delimiter, int skipped) {
        Stream<Row> rows = delimiter == ' ' ? words(skipped) : records(delimiter, skipped);
        return rows.filter(row -> row.extent() > 0);
    }

    private Stream<Row> words(int skipped) {
        AtomicInteger line = new AtomicInteger(skipped);
        return text.lines()
                .skip(skipped)
                .map(content -> Row.trimmed(
                        line.incrementAndGet(),
                        WORD.matcher(content)
                                .results()
                                .limit(FileLimits.COLUMNS + 1)
                                .map(word -> word.group(1) == null
                                        ? word.group()
                                        : word.group(1).replace("\"\"", "\""))
                                .toList(),
                        name));
    }

    private Stream<Row> records(char delimiter, int skipped) {
        int start = 0;
        Matcher lineEnd = Pattern.compile("\r\n?|\n").matcher(text);
        for (int line = 0; line < skipped && start < text.length(); line++) {
            start = lineEnd.find() ? lineEnd.end() : text.length();
        }
        Iterator<CsvRecord> records = CsvReader.builder()
                .fieldSeparator(delimiter)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(hasPaddedQuotes)
                .build(
                        CsvRecordHandler.builder().maxFields(FileLimits.COLUMNS).build(),
                        new StringReader(text.substring(start)))
                .iterator();
        Supplier<Optional<Row>> next = () -> {
            try {
                return records.hasNext()
                        ? Optional.of(row(records.next(), skipped, name, delimiter))
                        : Optional.empty();
            } catch (CsvParseException malformed) {
                Throwable cause = Objects.requireNonNullElse(malformed.getCause(), malformed);
                throw new InputException(
                        Code.FILE,
                        name + " has a misplaced quote, or more than " + FileLimits.COLUMNS + " cells in a row. "
                                + malformed.getMessage() + ": " + cause.getMessage(),
                        malformed);
            }
        };
        return Stream.generate(next).takeWhile(Optional::isPresent).map(Optional::orElseThrow);
    }

    private static Row row(CsvRecord record, int skipped, String name, char delimiter) {
        Row row = Row.trimmed(record.getStartingLineNumber() + skipped, record.getFields(), name);
        // An unclosed quote swallows the rows after it without any other sign.
        for (String cell : row.cells()) {
            if (cell.indexOf('\n') >= 0
                    && cell.lines()
                            .skip(1)
                            .filter(line -> line.chars()
                                            .filter(character -> character == delimiter)
                                            .count()
                                    >= Math.max(1, row.cells().size() - 1))
                            .findAny()
                            .isPresent()) {
                throw new InputException(
                        Code.FILE,
                        "A quote in line " + row.line() + " of " + name
                                + " is not closed, and takes in the rows after it.");
            }
        }
        return row;
    }
}
