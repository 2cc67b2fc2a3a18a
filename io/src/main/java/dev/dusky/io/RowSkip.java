package dev.dusky.io;

import java.util.function.Predicate;

/** Passes the rows that lie more than so many below the header, and must see them in order. Blank rows count. */
final class RowSkip implements Predicate<Row> {
    private final boolean isSheet;
    private long left;
    private long lastLine;

    RowSkip(Row header, int count, boolean isSheet) {
        this.isSheet = isSheet;
        left = count;
        lastLine = end(header, isSheet);
    }

    @Override
    public boolean test(Row row) {
        if (left <= 0 || row.line() - lastLine > left) {
            left = 0;
            return true;
        }
        left -= row.line() - lastLine;
        lastLine = end(row, isSheet);
        return false;
    }

    /** A row's last line. A quoted cell of text, such as a survey's question, may span several. */
    static long end(Row row, boolean isSheet) {
        return row.line()
                + (isSheet
                        ? 0
                        : row.written().stream()
                                .mapToLong(cell -> (cell + " ").lines().count() - 1)
                                .sum());
    }
}
