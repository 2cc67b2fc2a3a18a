package dev.dusky.formats.binary;

import java.io.IOException;
import java.io.InputStream;

/** Undoes compression into space of a declared size, so that no stream can take more. */
public interface Unpacking {
    InputStream open(InputStream packed) throws IOException;

    /** Unpacks to exactly {@code size} bytes. Reading to the end has the stream test its checksum. */
    default void fill(Cursor packed, byte[] target, int at, int size) {
        boolean exact;
        try (InputStream stream = open(packed.stream())) {
            exact = stream.readNBytes(target, at, size) == size && stream.read() < 0;
        } catch (IOException | RuntimeException fault) {
            throw new Damage("its compressed data cannot be unpacked", fault);
        }
        Damage.unless(exact, "its compressed data are not of the size that it declares");
    }
}
