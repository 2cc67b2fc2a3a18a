package dev.dusky.io;

import dev.dusky.internal.text.Decimals;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides what it means that every row has one cell more than the header: R's row names come first, or else each row
 * ends with a delimiter.
 */
final class RowNames {
    private static final Logger LOG = LoggerFactory.getLogger(RowNames.class);

    /** A first column under such a title counts the rows itself. */
    private static final Pattern COUNTER =
            Pattern.compile("(?i)(.*[^a-z])?(id|n|no|nr|num|number|row|obs|case|index|key"
                    + "|name|subject|animal|time|day|year)|#|.*(?-i:[a-z]I[dD])");

    private RowNames() {}

    /** Whether the first cells are row names, given the first rows. */
    static boolean arePresent(Row header, List<Row> body, String name) {
        int width = header.cells().size();
        if (body.isEmpty()
                || !body.stream()
                        .allMatch(row ->
                                row.cells().size() == width + 1 && !row.cell(0).isEmpty())
                || body.stream().map(row -> row.cell(0)).distinct().count() < body.size()) {
            return false;
        }
        long filled = body.stream()
                .filter(row -> row.extent() > width || row.quoted().get(width))
                .count();
        if (2 * filled > body.size()
                || (!header.quoted().isEmpty()
                        && body.stream().allMatch(row -> row.quoted().get(0)))) {
            return true;
        }
        boolean present = countUp(body) && !COUNTER.matcher(header.cell(0)).matches();
        if (present || filled == 0) {
            LOG.warn(
                    "The rows of {} have one cell more than its header, and end with an empty one. {}",
                    name,
                    present
                            ? "Their first cells were taken for R's row names. If they are '" + header.cell(0)
                                    + "', end the header with a delimiter too."
                            : "That was ignored. If their first cells are row names and not '" + header.cell(0)
                                    + "', start the header with a delimiter.");
        }
        return present;
    }

    private static boolean countUp(List<Row> body) {
        double[] names =
                body.stream().mapToDouble(row -> Decimals.parse(row.cell(0))).toArray();
        return IntStream.range(0, names.length)
                .allMatch(row -> names[row] == Math.rint(names[row]) && names[row] > (row == 0 ? 0 : names[row - 1]));
    }
}
