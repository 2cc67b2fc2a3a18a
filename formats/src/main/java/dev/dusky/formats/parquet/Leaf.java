package dev.dusky.formats.parquet;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.binary.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** All the entries of one leaf, read from its chunk in each group of rows. */
final class Leaf {
    private static final int DATA = 0;
    private static final int DICTIONARY = 2;
    private static final int DATA_V2 = 3;
    private static final int LONGEST_HEADER = 1 << 24;

    final Field field;
    final Values values;
    final byte[] definitions;

    /** Empty unless the leaf is in something that repeats. */
    final byte[] repetitions;

    /** Each group's dictionary, where it has one. */
    final List<Values> dictionaries = new ArrayList<>();

    private final Source source;
    private int filled;
    private double unpacked;

    /** A leaf's pages in one group of rows. */
    record Chunk(Cursor pages, long codec, long entries) {}

    Leaf(Field field, List<Chunk> chunks, Source source) {
        this.field = field;
        this.source = source;
        int size = source.rows(chunks.stream().mapToLong(Chunk::entries).sum());
        values = new Values(field, size, source);
        definitions = new byte[size];
        repetitions = new byte[field.repetition() > 0 ? size : 0];
        chunks.forEach(this::read);
    }

    boolean isNull(int entry) {
        return definitions[entry] < field.definition();
    }

    private void read(Chunk chunk) {
        Cursor pages = chunk.pages().slice(0, chunk.pages().size());
        long end = filled + chunk.entries();
        Values dictionary = null;
        while (filled < end) {
            Cursor start = pages.slice(pages.position(), Math.min(pages.remaining(), longestHeader()));
            Struct header = Struct.read(start);
            pages.skip(start.position());
            Cursor page = pages.take(header.number(3));
            verify(header, page);
            long type = header.number(1);
            long size = header.number(2);
            unpacked += (double) Math.max(0, size);
            source.limitUnpacked(unpacked);
            if (type == DICTIONARY) {
                Cursor data = Codecs.unpack(chunk.codec(), page, size, source);
                int count = count(header.struct(7), dictionary == null ? 8L * data.size() : -1);
                dictionary = new PageValues(field, data, count, source).decode(PageValues.PLAIN, null);
                dictionaries.add(dictionary);
            } else if (type == DATA) {
                Struct details = header.struct(5);
                int count = count(details, end - filled);
                Cursor data = Codecs.unpack(chunk.codec(), page, size, source);
                readLevels(
                        counted(data, field.repetition(), details.number(4)), field.repetition(), repetitions, count);
                readLevels(
                        counted(data, field.definition(), details.number(3)), field.definition(), definitions, count);
                readValues(data, count, details.number(2), dictionary);
            } else if (type == DATA_V2) {
                Struct details = header.struct(8);
                int count = count(details, end - filled);
                readLevels(page.take(details.number(6)), field.repetition(), repetitions, count);
                readLevels(page.take(details.number(5)), field.definition(), definitions, count);
                long rest = size - page.position();
                long codec = details.number(7, 1) == 1 ? chunk.codec() : 0;
                Cursor data = Codecs.unpack(codec, page.take(page.remaining()), rest, source);
                readValues(data, count, details.number(4), dictionary);
            }
        }
    }

    /** A header may hold long statistics, but no more than the heap could take if it were all nonsense. */
    private static long longestHeader() {
        return Math.min(LONGEST_HEADER, Runtime.getRuntime().maxMemory() / (4 * Struct.GROWTH));
    }

    private int count(Struct details, long most) {
        long count = details.number(1);
        Damage.unless(count >= 0 && count <= most, "a page holds other values than it declares");
        return source.rows(count);
    }

    private static void verify(Struct header, Cursor page) {
        if (header.has(4)) {
            CRC32 checksum = new CRC32();
            checksum.update(page.copy());
            Damage.unless((int) checksum.getValue() == (int) header.number(4), "a page's checksum is wrong");
        }
    }

    /** The levels of a page of the first version, which follow their length if there can be any. */
    private static Cursor counted(Cursor data, int highest, long encoding) {
        Damage.unless(highest == 0 || encoding == PageValues.RUNS, "a page marks its nulls in an unknown way");
        return data.take(highest == 0 ? 0 : data.unsigned(4));
    }

    private void readLevels(Cursor data, int highest, byte[] levels, int count) {
        if (highest > 0) {
            int[] found = PackedIntegers.hybrid(data, Integer.SIZE - Integer.numberOfLeadingZeros(highest), count);
            for (int i = 0; i < count; i++) {
                Damage.unless(found[i] <= highest, "a value is nested more deeply than its column");
                levels[filled + i] = (byte) found[i];
            }
        }
    }

    private void readValues(Cursor data, int count, long encoding, @Nullable Values dictionary) {
        int present = (int) IntStream.range(filled, filled + count)
                .filter(entry -> !isNull(entry))
                .count();
        Values page = new PageValues(field, data, present, source).decode(encoding, dictionary);
        int next = 0;
        for (int end = filled + count; filled < end; filled++) {
            if (!isNull(filled)) {
                values.set(filled, page, next++);
            }
        }
    }
}
