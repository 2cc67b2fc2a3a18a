package dev.dusky.formats.sas;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.binary.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Gathers the subheaders that describe the rows and the variables. */
final class Descriptions {
    private static final int ROW_SIZE = 0xf7f7f7f7;
    private static final int COLUMN_COUNT = 0xf6f6f6f6;
    private static final int COUNTS = 0xfffffc00;
    private static final int FORMAT = 0xfffffbfe;
    private static final int NAMES = -1;
    private static final int TEXT = -3;
    private static final int ATTRIBUTES = -4;

    /** The signatures from here to -1 are all SAS's own. */
    private static final int LAST_LIST = -7;

    private static final int LONGEST_NAME = 256;

    long rowLength;

    /** With those that are deleted. */
    long rowCount;

    long rowsOnMixedPage;

    private final int word;
    private final Source source;
    private final List<Cursor> texts = new ArrayList<>();
    private final List<Cursor> names = new ArrayList<>();
    private final List<Cursor> attributes = new ArrayList<>();
    private final List<Cursor> formats = new ArrayList<>();
    private final long[] deletedCounts = new long[2];
    private long columnCount;

    /** One variable, with its place in a row. */
    record Variable(byte[] name, boolean numeric, long offset, int width, String format) {}

    Descriptions(int word, Source source) {
        this.word = word;
        this.source = source;
    }

    boolean recognises(Cursor subheader) {
        int signature = signature(subheader);
        return signature == ROW_SIZE
                || signature == COLUMN_COUNT
                || signature == COUNTS
                || signature == FORMAT
                || (signature < 0 && signature >= LAST_LIST);
    }

    void add(Cursor subheader) {
        switch (signature(subheader)) {
            case ROW_SIZE -> {
                Damage.unless(rowLength == 0, "it describes its rows twice");
                rowLength = subheader.unsignedAt(5L * word, word);
                rowCount = subheader.unsignedAt(6L * word, word);
                Arrays.setAll(deletedCounts, i -> subheader.unsignedAt((7L + i) * word, word));
                rowsOnMixedPage = subheader.unsignedAt(15L * word, word);
                Damage.unless(
                        rowLength >= 0 && rowLength <= Integer.MAX_VALUE && rowCount >= 0 && rowsOnMixedPage >= 0,
                        "its rows have no valid size");
            }
            case COLUMN_COUNT -> columnCount = subheader.unsignedAt(word, word);
            case TEXT -> append(texts, subheader.slice(word, subheader.size() - word));
            case NAMES -> appendEntries(names, subheader, 8);
            case ATTRIBUTES -> appendEntries(attributes, subheader, word + 8);
            case FORMAT -> append(formats, subheader.slice(22 + 3L * word, 6));
            default -> {
                // The others only help SAS to find these.
            }
        }
    }

    /** The count of deleted rows is in one of the two words after that of all rows; which is not documented. */
    boolean declaresDeleted(long count) {
        return deletedCounts[0] == count || deletedCounts[1] == count;
    }

    /** Whether rows are packed by COMPRESS=BINARY, and not by COMPRESS=CHAR. */
    boolean isBinaryCompressed() {
        return !texts.isEmpty() && texts.get(0).holdsAt(12, "SASYZCR2");
    }

    List<Variable> variables() {
        int count = source.columns(columnCount);
        Damage.unless(
                names.size() == count && attributes.size() == count && formats.size() == count,
                "it does not describe each of its variables");
        List<Variable> variables = new ArrayList<>();
        long total = 0;
        for (int j = 0; j < count; j++) {
            Cursor attribute = attributes.get(j);
            long offset = attribute.unsignedAt(0, word);
            long width = attribute.unsignedAt(word, 4);
            int type = attribute.byteAt(word + 6);
            total += width;
            Damage.unless(type == 2 || (type == 1 && width >= 2 && width <= 8), "a variable has an unknown type");
            Damage.unless(
                    offset >= 0 && offset <= rowLength - width && total <= rowLength, "a variable is not in its row");
            variables.add(new Variable(
                    text(names.get(j)).unpadded(),
                    type == 1,
                    offset,
                    (int) width,
                    text(formats.get(j)).keyword()));
        }
        return variables;
    }

    /** Follows a reference: the number of a block of text, an offset in it and a length. */
    private Cursor text(Cursor reference) {
        int block = (int) reference.unsignedAt(0, 2);
        long length = reference.unsignedAt(4, 2);
        if (length == 0) {
            return reference.slice(0, 0);
        }
        Damage.unless(block < texts.size() && length <= LONGEST_NAME, "a name is not where it should be");
        return texts.get(block).slice(reference.unsignedAt(2, 2), length);
    }

    private int signature(Cursor subheader) {
        if (subheader.size() < word) {
            return 0;
        }
        int first = (int) subheader.unsignedAt(0, 4);
        if (word == 4 || first == ROW_SIZE || first == COLUMN_COUNT) {
            return first;
        }
        // The rest are negative numbers, which fill the word.
        long whole = subheader.unsignedAt(0, 8);
        return whole == (int) whole || whole >>> 32 == 0 ? (int) whole : 0;
    }

    private void appendEntries(List<Cursor> list, Cursor subheader, int size) {
        int count = (subheader.size() - 2 * word - 12) / size;
        for (int i = 0; i < count; i++) {
            append(list, subheader.slice(word + 8 + (long) i * size, size));
        }
    }

    private void append(List<Cursor> list, Cursor entry) {
        list.add(entry);
        if (Integer.bitCount(list.size()) == 1) {
            source.columns(list.size());
        }
    }
}
