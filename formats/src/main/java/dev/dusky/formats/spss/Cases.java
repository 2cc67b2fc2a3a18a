package dev.dusky.formats.spss;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.binary.Source;
import dev.dusky.formats.binary.Unpacking;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** Undoes the compression of the cases, which gives eight bytes for each number and each piece of a string. */
final class Cases {
    private static final int PADDING = 0;
    private static final int END = 252;
    private static final int LITERAL = 253;
    private static final int SPACES = 254;
    private static final int MISSING = 255;

    private static final int BLOCK_ENTRY = 24;
    private static final int BEST_DEFLATE_RATIO = 1032;

    private Cases() {}

    static Cursor unpack(Cursor file, Dictionary dictionary, Source source) {
        return switch (dictionary.compression) {
            case 0 -> file.take(file.remaining());
            case 1 -> expand(file.take(file.remaining()), dictionary, source);
            case 2 -> expand(inflate(file, source), dictionary, source);
            default -> throw new Damage("its compression is unknown");
        };
    }

    private static Cursor expand(Cursor packed, Dictionary dictionary, Source source) {
        // Counted first, so that the memory asked for rests on the data and not on the header.
        byte[] cells = source.allocate(Dictionary.SLOT * walk(packed, dictionary, null));
        ByteOrder order = packed.isBigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        walk(packed, dictionary, ByteBuffer.wrap(cells).order(order));
        return new Cursor(cells).ordered(packed.isBigEndian());
    }

    /** Goes through groups of eight codes, each followed by the values that have none, and counts the slots. */
    private static long walk(Cursor packed, Dictionary dictionary, @Nullable ByteBuffer cells) {
        Cursor data = packed.slice(0, packed.size());
        long slots = 0;
        while (data.remaining() > 0) {
            int codes = data.skip(Dictionary.SLOT);
            for (int i = 0; i < Dictionary.SLOT; i++) {
                int code = data.byteAt(codes + i);
                if (code == END) {
                    return slots;
                }
                if (code == PADDING) {
                    continue;
                }
                long bits = switch (code) {
                    case LITERAL -> data.unsigned(Dictionary.SLOT);
                    case SPACES -> 0x2020_2020_2020_2020L;
                    case MISSING -> Double.doubleToRawLongBits(dictionary.systemMissing);
                    default -> Double.doubleToRawLongBits(code - dictionary.bias);
                };
                slots++;
                if (cells != null) {
                    cells.putLong(bits);
                }
            }
        }
        return slots;
    }

    /** A .zsav holds the codes in zlib blocks, which a trailer lists. */
    private static Cursor inflate(Cursor file, Source source) {
        file.skip(8);
        Cursor trailer = file.slice(file.unsigned(8), file.unsigned(8));
        trailer.skip(20);
        Cursor entries = trailer.take(BLOCK_ENTRY * trailer.unsigned(4));
        long total = 0;
        for (int at = 0; at < entries.size(); at += BLOCK_ENTRY) {
            total += entries.unsignedAt(at + 16, 4);
        }
        Damage.unless(total <= (long) BEST_DEFLATE_RATIO * file.size(), "it declares more data than it can hold");
        byte[] codes = source.allocate(total);
        Unpacking zlib = InflaterInputStream::new;
        int filled = 0;
        while (entries.remaining() > 0) {
            entries.skip(8);
            Damage.unless(entries.unsigned(8) == file.position(), "a compressed block is not where it should be");
            int size = entries.nextInt();
            zlib.fill(file.take(entries.unsigned(4)), codes, filled, size);
            filled += size;
        }
        Damage.unless(file.remaining() >= trailer.size() && trailer.remaining() == 0, "a compressed block is lost");
        return new Cursor(codes).ordered(file.isBigEndian());
    }
}
