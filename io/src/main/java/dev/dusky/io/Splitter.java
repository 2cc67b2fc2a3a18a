package dev.dusky.io;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One way to split text into rows of cells, with quotes as in RFC 4180.
 *
 * @param text what lies below the skipped lines
 * @param skipped their number
 * @param joinsRuns whether any run of white space is one delimiter, so that no cell can be empty
 */
record Splitter(String text, QuoteSigns quotes, int skipped, String name, char delimiter, boolean joinsRuns) {
    private static final Pattern WORD = Pattern.compile("\"((?:[^\"]|\"\")*+)\"|\\S+");

    /** The rows that are not blank. */
    Stream<Row> rows() {
        return (joinsRuns ? words() : records()).filter(row -> row.extent() > 0);
    }

    /** The same, for text that writes a quote within quotes as {@code \"}. */
    Splitter withBackslashes() {
        String doubled = BackslashQuotes.doubled(text, delimiter);
        return new Splitter(doubled, QuoteSigns.of(doubled), skipped, name, delimiter, joinsRuns);
    }

    private Stream<Row> words() {
        AtomicInteger line = new AtomicInteger(skipped);
        return text.lines().map(content -> {
            List<String> cells = new ArrayList<>();
            BitSet quoted = new BitSet();
            for (Matcher word = WORD.matcher(content); cells.size() <= FileLimits.COLUMNS && word.find(); ) {
                String inner = word.group(1);
                quoted.set(cells.size(), inner != null);
                cells.add(inner == null ? word.group() : inner.replace("\"\"", "\""));
            }
            return Row.ofText(line.incrementAndGet(), cells, quoted, name);
        });
    }

    private Stream<Row> records() {
        boolean hasPaddedQuotes = delimiter != ' ' && quotes.padded();
        Iterator<Row> rows = CsvReader.builder()
                .fieldSeparator(delimiter)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(hasPaddedQuotes)
                .build(new Records(), new StringReader(text))
                .iterator();
        return Stream.generate(() -> next(rows)).takeWhile(Optional::isPresent).map(Optional::orElseThrow);
    }

    private Optional<Row> next(Iterator<Row> rows) {
        try {
            if (!rows.hasNext()) {
                return Optional.empty();
            }
            Row row = rows.next();
            if (!rows.hasNext()) {
                requireClosed(row);
            }
            return Optional.of(row);
        } catch (CsvParseException malformed) {
            Throwable cause = Objects.requireNonNullElse(malformed.getCause(), malformed);
            if (cause instanceof InputException ours) {
                throw ours;
            }
            throw new InputException(
                    Code.FILE,
                    name + " has a misplaced quote. " + malformed.getMessage()
                            + (skipped > 0 ? " after those skipped" : "") + ": " + cause.getMessage(),
                    malformed);
        }
    }

    /** The parser ends a quoted cell at the end of the text without a word. */
    private void requireClosed(Row last) {
        int place = last.cells().size() - 1;
        if (last.quoted().get(place)) {
            String closed = '"' + last.written().get(place).replace("\"", "\"\"") + '"';
            if (!text.startsWith(closed, text.lastIndexOf('"') + 1 - closed.length())) {
                throw new InputException(
                        Code.FILE,
                        "A quote in line " + last.line() + " of " + name
                                + " is not closed, and takes in all that follows.");
            }
        }
    }

    /** Collects the parser's fields, with whether each was quoted. */
    private final class Records extends CsvCallbackHandler<Row> {
        private List<String> cells = new ArrayList<>();
        private BitSet quoted = new BitSet(0);
        private long line;
        private boolean isEmpty;

        @Override
        protected void beginRecord(long startingLine) {
            cells = new ArrayList<>(cells.size());
            quoted = new BitSet(0);
            line = startingLine + skipped;
            isEmpty = false;
        }

        @Override
        protected void addField(char[] buffer, int offset, int length, boolean isQuoted) {
            FileLimits.require(cells.size() + 1L, FileLimits.COLUMNS, "cells or more", line, name);
            quoted.set(cells.size(), isQuoted);
            cells.add(new String(buffer, offset, length));
        }

        @Override
        protected void setComment(char[] buffer, int offset, int length) {
            throw new IllegalStateException("Comments are not turned on.");
        }

        @Override
        protected void setEmpty() {
            isEmpty = true;
        }

        @Override
        protected RecordType getRecordType() {
            return isEmpty ? RecordType.EMPTY : RecordType.DATA;
        }

        @Override
        protected int getFieldCount() {
            return cells.size();
        }

        @Override
        protected Row buildRecord() {
            return Row.ofText(line, cells, quoted, name);
        }
    }
}
