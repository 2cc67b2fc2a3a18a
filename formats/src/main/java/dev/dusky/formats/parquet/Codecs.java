package dev.dusky.formats.parquet;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.binary.Source;
import dev.dusky.formats.binary.Unpacking;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;
import org.apache.commons.compress.compressors.snappy.SnappyCompressorInputStream;

/** Undoes the compression of a page, with no native code. */
final class Codecs {
    private static final int NONE = 0;
    private static final int SNAPPY = 1;
    private static final int GZIP = 2;
    private static final int LZO = 3;
    private static final int BROTLI = 4;
    private static final int HADOOP_LZ4 = 5;
    private static final int ZSTD = 6;
    private static final int LZ4 = 7;

    private static final Unpacking LZ4_BLOCK = BlockLZ4CompressorInputStream::new;

    private Codecs() {}

    static Cursor unpack(long codec, Cursor packed, long size, Source source) {
        if (codec == NONE || size == 0) {
            return packed.slice(0, size);
        }
        byte[] page = source.allocate(size);
        switch ((int) codec) {
            case SNAPPY -> {
                // A match may reach back to the page's start, and the stream keeps three such windows.
                source.limitUnpacked(3.0 * size);
                source.room(3.0 * size);
                Unpacking snappy = stream -> new SnappyCompressorInputStream(stream, Math.max(page.length, 64));
                snappy.fill(packed, page, 0, page.length);
            }
            case GZIP -> ((Unpacking) GZIPInputStream::new).fill(packed, page, 0, page.length);
            case ZSTD -> Zstandard.fill(packed, page);
            case LZ4 -> LZ4_BLOCK.fill(packed, page, 0, page.length);
            case HADOOP_LZ4 -> fillFromFrames(packed, page);
            case LZO, BROTLI ->
                throw source.refusal("is compressed with " + (codec == LZO ? "LZO" : "Brotli")
                        + ", which is not read. Write it again with snappy, gzip, zstd or lz4.");
            default -> throw new Damage("its compression is unknown");
        }
        return new Cursor(page);
    }

    /** Hadoop puts the sizes before each block. Old versions of Arrow gave this codec's number to a bare block. */
    private static void fillFromFrames(Cursor packed, byte[] page) {
        Cursor frames = packed.ordered(true);
        if (frames.size() < 8 || frames.unsignedAt(0, 4) > page.length || frames.unsignedAt(4, 4) > frames.size() - 8) {
            LZ4_BLOCK.fill(packed, page, 0, page.length);
            return;
        }
        int filled = 0;
        while (filled < page.length) {
            long size = frames.unsigned(4);
            Damage.unless(size > 0 && size <= page.length - filled, "a compressed block has no valid size");
            int end = filled + (int) size;
            while (filled < end) {
                try (InputStream block = LZ4_BLOCK.open(frames.take(frames.unsigned(4)).stream())) {
                    int found = block.readNBytes(page, filled, end - filled);
                    Damage.unless(found > 0, "a compressed block is empty");
                    filled += found;
                } catch (IOException fault) {
                    throw new Damage("its compressed data cannot be unpacked", fault);
                }
            }
        }
    }

    /** Apart, so that its library is loaded only for a file that needs it. */
    private static final class Zstandard {
        static void fill(Cursor packed, byte[] page) {
            int found;
            try {
                found = new ZstdDecompressor().decompress(packed.copy(), 0, packed.size(), page, 0, page.length);
            } catch (RuntimeException fault) {
                throw new Damage("its compressed data cannot be unpacked", fault);
            }
            Damage.unless(found == page.length, "its compressed data are not of the size that it declares");
        }
    }
}
