package dev.dusky.formats.sas;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.binary.Source;
import java.util.ArrayList;
import java.util.List;

/** Goes through the pages, and finds the descriptions and the rows. Compressed rows are stored as subheaders. */
final class Pages {
    private static final int KIND = 0x0f00;
    private static final int DATA = 0x0100;
    private static final int MIXED = 0x0200;
    private static final int AMENDED = 0x0400;
    private static final int HAS_DELETED = 0x0080;
    private static final int INDEX = 0x8000;

    // How a subheader is stored.
    private static final int PLAIN = 0;
    private static final int ABANDONED = 1;
    private static final int PACKED = 4;
    private static final int DELETED = 5;

    private static final int BYTES_PER_STRETCH = 80;

    private final Header header;
    private final Descriptions descriptions;
    private final Source source;
    private final List<Stretch> stretches = new ArrayList<>();
    private long kept;
    private long deleted;

    /** One packed row, or plain rows that follow each other. */
    private record Stretch(Cursor bytes, boolean packed) {}

    Pages(Header header, Descriptions descriptions, Source source) {
        this.header = header;
        this.descriptions = descriptions;
        this.source = source;
        while (header.pages().remaining() > 0) {
            read(header.pages().take(header.pageSize()));
        }
        Damage.unlessRows(kept + deleted, descriptions.rowCount);
        Damage.unless(descriptions.declaresDeleted(deleted), "its deleted rows are not those that it declares");
    }

    int rows() {
        return source.rows(kept);
    }

    /** The rows, unpacked and one after another. */
    Cursor cells() {
        int rowLength = (int) descriptions.rowLength;
        Damage.unless(
                (double) kept * rowLength
                        <= (double) RowCompression.BEST_RATIO * header.pages().size(),
                "it declares more data than it can hold");
        byte[] cells = source.allocate(kept * rowLength);
        boolean binary = descriptions.isBinaryCompressed();
        int filled = 0;
        for (Stretch stretch : stretches) {
            if (stretch.packed()) {
                RowCompression.unpack(stretch.bytes(), binary, cells, filled, rowLength);
                filled += rowLength;
            } else {
                stretch.bytes().copyTo(cells, filled);
                filled += stretch.bytes().size();
            }
        }
        return new Cursor(cells).ordered(header.pages().isBigEndian());
    }

    private void read(Cursor page) {
        int word = header.word();
        page.skip(4L * word);
        int type = (int) page.unsigned(2);
        long blocks = page.unsigned(2);
        long subheaders = page.unsigned(2);
        page.skip(2);
        if ((type & INDEX) != 0) {
            return;
        }
        if ((type & KIND) == DATA) {
            readRows(page, blocks, type);
            return;
        }
        long used = 0;
        for (long i = 0; i < subheaders; i++) {
            Cursor pointer = page.take(3L * word);
            long length = pointer.unsignedAt(word, word);
            int storage = pointer.byteAt(2L * word);
            if (length != 0 && storage != ABANDONED) {
                Cursor subheader = page.slice(pointer.unsignedAt(0, word), length);
                used += length;
                Damage.unless(used <= page.size(), "the parts of a page overlap");
                readSubheader(subheader, storage, pointer.byteAt(2L * word + 1) == 1 && (type & KIND) != AMENDED);
            }
        }
        long expected = Math.min(descriptions.rowsOnMixedPage, descriptions.rowCount - kept - deleted);
        if ((type & KIND) == MIXED && expected > 0) {
            // SAS starts the rows at a multiple of eight bytes, and Stat/Transfer may not.
            int at = page.position();
            if (at % 8 != 0 && (!header.isForeign() || page.holdsAt(at, "\0\0\0\0") || page.holdsAt(at, "    "))) {
                page.skip(4);
            }
            readRows(page, expected, type);
        }
    }

    private void readSubheader(Cursor subheader, int storage, boolean mayBeRow) {
        if (storage == PACKED) {
            keep(subheader, true, 1);
        } else if (storage == DELETED) {
            deleted++;
        } else if (storage != PLAIN) {
            throw source.refusal("is a SAS data set that is damaged, or whose rows were moved by editing it in "
                    + "place. Copy it with a DATA step.");
        } else if (mayBeRow
                && subheader.size() == descriptions.rowLength
                && (kept > 0 || !descriptions.recognises(subheader))) {
            // A row that packing would not shorten. Its first number may look like a signature.
            keep(subheader, false, 1);
        } else {
            descriptions.add(subheader);
        }
    }

    private void readRows(Cursor page, long count, int type) {
        long length = descriptions.rowLength;
        Damage.unless(length > 0 && count <= page.remaining() / length, "a page holds fewer rows than it declares");
        Cursor rows = page.take(count * length);
        if ((type & HAS_DELETED) == 0) {
            keep(rows, false, count);
            return;
        }
        // After the rows and the page's free space comes one bit for each row.
        page.skip(page.unsignedAt(3L * header.word(), header.word()));
        for (int row = 0; row < count; row++) {
            if ((page.byteAt(page.position() + row / 8) & (0x80 >> (row % 8))) == 0) {
                keep(rows.slice(row * length, length), false, 1);
            } else {
                deleted++;
            }
        }
    }

    private void keep(Cursor bytes, boolean packed, long count) {
        Damage.unless(descriptions.rowLength > 0, "its rows come before their description");
        stretches.add(new Stretch(bytes, packed));
        kept += count;
        if (Integer.bitCount(stretches.size()) == 1) {
            source.room((double) BYTES_PER_STRETCH * stretches.size());
        }
    }
}
