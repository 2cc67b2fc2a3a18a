package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.text.TextCells;
import java.util.List;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the row of names among a file's first rows, below any title. */
final class Header {
    static final int SAMPLE = 50;

    private static final Logger LOG = LoggerFactory.getLogger(Header.class);

    private Header() {}

    /** Its place in the sample. */
    static int find(List<Row> sample, Rows source) {
        if (sample.isEmpty()) {
            throw new InputException(Code.FILE, source.name() + " is empty.");
        }
        int margin = sample.stream()
                .skip(sample.size() / 2)
                .mapToInt(Row::margin)
                .min()
                .orElseThrow();
        int width = sample.stream().mapToInt(Row::extent).sorted().toArray()[sample.size() / 2]
                - (source.isSheet() ? margin : 0);
        int first = IntStream.range(0, sample.size())
                .filter(place -> fillsWidth(sample, place, width) || namesNumbers(sample, place))
                .findFirst()
                .orElse(0);
        Row header = sample.get(first);
        if (header.numberCount() == header.filled()) {
            throw new InputException(
                    Code.FILE,
                    "Line " + header.line() + " of " + source.name()
                            + " holds numbers where the columns' names should be. Add a header row.");
        }
        if (first > 0) {
            LOG.warn(
                    "The header of {} was taken from line {}; what stands above it was ignored.",
                    source.name(),
                    header.line());
        }
        return first;
    }

    /** A title fills one cell or a few; a header fills most, or is followed at once by numbers. */
    private static boolean fillsWidth(List<Row> sample, int place, int width) {
        Row row = sample.get(place);
        boolean aboveNumbers =
                place + 1 == sample.size() || sample.get(place + 1).numberCount() > 0;
        return row.filled() >= width || (aboveNumbers && 2 * row.filled() >= width);
    }

    /** However much stands beside them, words above a column of numbers are names. */
    private static boolean namesNumbers(List<Row> sample, int place) {
        Row row = sample.get(place);
        List<Row> below = sample.subList(place + 1, sample.size());
        return row.filled() > 1
                && row.numberCount() == 0
                && IntStream.range(0, row.extent())
                        .filter(column -> !row.cell(column).isEmpty())
                        .anyMatch(column -> below.stream().limit(1).anyMatch(next -> next.holdsNumber(column))
                                && below.stream()
                                        .allMatch(next ->
                                                next.holdsNumber(column) || TextCells.isMissing(next.cell(column))));
    }
}
