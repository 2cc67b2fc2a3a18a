package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.resources.Room;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** Reads a source whole, undoing gzip. */
final class Bytes {
    /** The bytes, their text, and the least that its cells take. */
    private static final int GROWTH = 4;

    private static final int CHUNK = 1 << 18;
    private static final int BEST_DEFLATE_RATIO = 1032;

    private Bytes() {}

    static byte[] of(Path file) {
        if (Files.isDirectory(file)) {
            throw new InputException(Code.FILE, "'" + file + "' is a folder, not a file.");
        }
        try (InputStream stream = Files.newInputStream(file)) {
            long size = Files.size(file);
            FileLimits.requireSize(
                    (double) size, FileLimits.BYTES, GROWTH, file + " (" + Room.megabytes((double) size) + ")");
            return unzipped(whole(stream, (int) size, file.toString()), file.toString());
        } catch (NoSuchFileException missing) {
            throw new InputException(Code.FILE, "There is no file '" + file + "'.", missing);
        } catch (AccessDeniedException denied) {
            throw new InputException(Code.FILE, "You have no permission to read '" + file + "'.", denied);
        } catch (IOException failure) {
            throw unreadable(file.toString(), failure);
        }
    }

    static byte[] of(InputStream stream, String name) {
        try {
            return unzipped(bounded(stream, name, ""), name);
        } catch (IOException failure) {
            throw unreadable(name, failure);
        }
    }

    /** Into one array, unless the size was wrong, as a pipe's is. */
    private static byte[] whole(InputStream stream, int size, String name) throws IOException {
        byte[] bytes = new byte[size];
        int filled = 0;
        for (int count = 1; count > 0 && filled < size; filled += count) {
            count = stream.readNBytes(bytes, filled, Math.min(CHUNK, size - filled));
        }
        byte[] rest = bounded(stream, name, "");
        if (filled == size && rest.length == 0) {
            return bytes;
        }
        return filled == 0
                ? rest
                : ByteBuffer.allocate(filled + rest.length)
                        .put(bytes, 0, filled)
                        .put(rest)
                        .array();
    }

    private static byte[] unzipped(byte[] bytes, String name) {
        try {
            if (!startsWith(bytes, 0x1f, 0x8b)) {
                return bytes;
            }
            // The last four bytes declare the size, which spares unzipping to find it; but they can lie.
            long declared = bytes.length < Integer.BYTES
                    ? 0
                    : Integer.toUnsignedLong(ByteBuffer.wrap(bytes)
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .getInt(bytes.length - Integer.BYTES));
            if (declared <= (long) BEST_DEFLATE_RATIO * bytes.length) {
                FileLimits.requireSize(
                        (double) declared,
                        FileLimits.BYTES,
                        GROWTH,
                        name + " (" + Room.megabytes((double) declared) + " unzipped, unless it is cut short)");
            }
            try (InputStream unzipped = new GZIPInputStream(new ByteArrayInputStream(bytes), CHUNK)) {
                return bounded(unzipped, name, " unzipped");
            }
        } catch (IOException failure) {
            throw unreadable(name, failure);
        }
    }

    /** Reads a stream of unknown length, and stops as soon as it is too long. */
    private static byte[] bounded(InputStream stream, String name, String state) throws IOException {
        List<byte[]> chunks = new ArrayList<>();
        int size = 0;
        for (byte[] chunk = stream.readNBytes(CHUNK); chunk.length > 0; chunk = stream.readNBytes(CHUNK)) {
            chunks.add(chunk);
            size += chunk.length;
            FileLimits.requireSize(
                    size, FileLimits.BYTES, GROWTH - 1, name + " (" + Room.megabytes(size) + " or more" + state + ")");
        }
        ByteBuffer whole = ByteBuffer.allocate(size);
        chunks.forEach(whole::put);
        return whole.array();
    }

    static boolean startsWith(byte[] bytes, int... mark) {
        return bytes.length >= mark.length
                && IntStream.range(0, mark.length).allMatch(i -> (bytes[i] & 0xff) == mark[i]);
    }

    static InputException unreadable(String name, Exception failure) {
        return new InputException(
                Code.FILE,
                "Cannot read " + name + ": " + Objects.requireNonNullElse(failure.getMessage(), "it ends too soon")
                        + ".",
                failure);
    }
}
