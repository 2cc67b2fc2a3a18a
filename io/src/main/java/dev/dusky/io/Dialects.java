package dev.dusky.io;

import dev.dusky.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds how a text is delimited and quoted: in the way that gives rows of one width. */
final class Dialects {
    private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|');
    private static final int SAMPLE = 200;
    private static final Pattern LINE_END = Pattern.compile("\r\n?|\n");

    /** The cost of a header that is one cell short, as above R's row names; a row of another width costs one. */
    private static final double SHORT_HEADER = 0.5;
    /** The cost of a delimiter that the first line lacks, which is more than that of spaces that fit every line. */
    private static final double ABSENT_AT_FIRST = 1.5;

    private Dialects() {}

    static Splitter choose(String whole, String name, ReadOptions options) {
        String text = below(whole, options.skippedLines);
        QuoteSigns quotes = QuoteSigns.of(text);
        Function<Character, Splitter> by =
                delimiter -> new Splitter(text, quotes, options.skippedLines, name, delimiter, false);
        char delimiter = options.delimiter == null ? detect(by) : options.delimiter;
        Splitter chosen = quoting(by.apply(delimiter), Long.MAX_VALUE);
        return delimiter == ' ' && !isSinglySpaced(chosen) ? quoting(runs(by.apply(' ')), Long.MAX_VALUE) : chosen;
    }

    private static String below(String text, int lines) {
        int start = 0;
        Matcher lineEnd = LINE_END.matcher(text);
        for (int line = 0; line < lines && start < text.length(); line++) {
            start = lineEnd.find() ? lineEnd.end() : text.length();
        }
        return text.substring(start);
    }

    private static char detect(Function<Character, Splitter> by) {
        char best = ',';
        double least = Double.POSITIVE_INFINITY;
        for (char delimiter : DELIMITERS) {
            Splitter splitter = by.apply(delimiter);
            if (splitter.text().indexOf(delimiter) < 0) {
                continue;
            }
            boolean isInFirstLine = splitter.text().lines().limit(1).anyMatch(line -> line.indexOf(delimiter) >= 0);
            double cost = cost(quoting(splitter, SAMPLE), SAMPLE)
                    + (isInFirstLine ? 0 : ABSENT_AT_FIRST)
                    + tieBreak(splitter);
            // If no delimiter serves, the fault to report is that of one in the header.
            if (cost < least || (least == Double.POSITIVE_INFINITY && isInFirstLine && isMalformed(splitter))) {
                best = delimiter;
                least = Math.min(cost, 2 * SAMPLE);
            }
        }
        return costOfSpaces(by.apply(' ')) < least ? ' ' : best;
    }

    /** Spaces also fall inside cells, so they win only if they fit every line or nothing else does. */
    private static double costOfSpaces(Splitter single) {
        Splitter runs = quoting(runs(single), SAMPLE);
        double cost = Math.min(cost(runs, SAMPLE), cost(quoting(single, SAMPLE), SAMPLE));
        boolean fits = cost <= SHORT_HEADER
                && single.text().lines().skip(1).limit(1).noneMatch(line -> line.contains(", ") || line.contains("; "));
        return fits ? cost + 1 : cost + SAMPLE;
    }

    private static Splitter runs(Splitter single) {
        return new Splitter(single.text(), single.quotes(), single.skipped(), single.name(), ' ', true);
    }

    /** Valid RFC 4180 is read as such, whatever backslashes it holds. */
    private static Splitter quoting(Splitter doubled, long rows) {
        if (!doubled.quotes().escaped()) {
            return doubled;
        }
        Splitter escaped = doubled.withBackslashes();
        return cost(escaped, rows) < cost(doubled, rows) ? escaped : doubled;
    }

    /** Whether each space parts two cells, as from {@code write.table}, where a cell may be empty or span lines. */
    private static boolean isSinglySpaced(Splitter single) {
        if (cost(single, Long.MAX_VALUE) > SHORT_HEADER) {
            return false;
        }
        Row header = single.rows().findFirst().orElseThrow();
        // Only the title above row names may be empty.
        return header.cells().stream().skip(1).noneMatch(String::isEmpty)
                && single.rows()
                        .skip(1)
                        .noneMatch(row -> row.cell(0).isEmpty()
                                && (header.quoted().isEmpty() || header.cell(0).isEmpty()));
    }

    /** Of two delimiters that fit alike, the one that sets more numbers apart is the file's. */
    private static double tieBreak(Splitter splitter) {
        try {
            return SHORT_HEADER
                    / (10
                            + splitter.rows()
                                    .skip(1)
                                    .limit(2)
                                    .mapToLong(Row::numberCount)
                                    .sum());
        } catch (InputException malformed) {
            return 0;
        }
    }

    private static boolean isMalformed(Splitter splitter) {
        return widths(splitter, SAMPLE).isEmpty();
    }

    /** How many of the first rows differ from the usual width; infinite if they cannot be split. */
    private static double cost(Splitter splitter, long rows) {
        int[] widths = widths(splitter, rows).orElse(new int[0]);
        Map.Entry<Integer, Long> usual = Arrays.stream(widths)
                .boxed()
                .collect(Collectors.groupingBy(width -> width, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .orElse(Map.entry(0, 0L));
        if (usual.getKey() < 2) {
            return Double.POSITIVE_INFINITY;
        }
        return widths.length - usual.getValue() - (widths[0] == usual.getKey() - 1 ? 1 - SHORT_HEADER : 0);
    }

    private static Optional<int[]> widths(Splitter splitter, long rows) {
        try {
            return Optional.of(splitter.rows()
                    .limit(rows)
                    .mapToInt(row -> row.cells().size())
                    .toArray());
        } catch (InputException malformed) {
            return Optional.empty();
        }
    }
}
