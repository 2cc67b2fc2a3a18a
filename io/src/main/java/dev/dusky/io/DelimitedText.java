package dev.dusky.io;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.dusky.InputException;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Splits text into rows of cells. */
final class DelimitedText {
    private static final List<Character> CANDIDATES = List.of('\t', ';', ',', '|', ' ');
    private static final int SAMPLE = 200;
    private static final Pattern WORD = Pattern.compile("\"((?:[^\"]|\"\")*+)\"|\\S+");

    private DelimitedText() {}

    static Stream<Row> rows(String text, String name, ReadOptions options) {
        char delimiter = options.delimiter == null ? detect(text, name, options.skippedLines) : options.delimiter;
        return split(text, name, delimiter, options.skippedLines);
    }

    /** The delimiter that gives rows of one width from the earliest line on. */
    private static char detect(String text, String name, int skipped) {
        char best = ',';
        double bestFaults = Double.POSITIVE_INFINITY;
        for (char candidate : CANDIDATES) {
            List<Integer> widths;
            try {
                widths = split(text, name, candidate, skipped)
                        .limit(SAMPLE)
                        .map(row -> row.cells().size())
                        .toList();
            } catch (InputException misplacedQuote) {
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

    private static Stream<Row> split(String text, String name, char delimiter, int skipped) {
        Stream<Row> rows = delimiter == ' ' ? words(text, skipped) : records(text, name, delimiter, skipped);
        return rows.filter(row -> row.extent() > 0);
    }

    private static Stream<Row> words(String text, int skipped) {
        AtomicInteger line = new AtomicInteger(skipped);
        return text.lines()
                .skip(skipped)
                .map(content -> Row.trimmed(
                        line.incrementAndGet(),
                        WORD.matcher(content)
                                .results()
                                .map(word -> word.group(1) == null
                                        ? word.group()
                                        : word.group(1).replace("\"\"", "\""))
                                .toList()));
    }

    private static Stream<Row> records(String text, String name, char delimiter, int skipped) {
        String body = skipped == 0 ? text : text.lines().skip(skipped).collect(Collectors.joining("\n"));
        Iterator<CsvRecord> records = CsvReader.builder()
                .fieldSeparator(delimiter)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(body.contains(" \"") || body.contains("\" "))
                .ofCsvRecord(body)
                .iterator();
        Supplier<Optional<Row>> next = () -> {
            try {
                return records.hasNext()
                        ? Optional.of(row(records.next(), skipped, name, delimiter))
                        : Optional.empty();
            } catch (CsvParseException malformed) {
                Throwable cause = Objects.requireNonNullElse(malformed.getCause(), malformed);
                throw new InputException(
                        name + " has a misplaced quote. " + malformed.getMessage() + ": " + cause.getMessage(),
                        malformed);
            }
        };
        return Stream.generate(next).takeWhile(Optional::isPresent).map(Optional::orElseThrow);
    }

    private static Row row(CsvRecord record, int skipped, String name, char delimiter) {
        Row row = Row.trimmed(record.getStartingLineNumber() + skipped, record.getFields());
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
                throw new InputException("A quote in line " + row.line() + " of " + name
                        + " is not closed, and takes in the rows after it.");
            }
        }
        return row;
    }
}
