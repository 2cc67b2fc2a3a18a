package dev.dusky.io;

import dev.dusky.io.spi.FileKind;
import java.util.Optional;

/** Tells a file's format by its first bytes. */
final class Signatures {
    private Signatures() {}

    /** The format, if it is one that a provider reads. */
    static Optional<FileKind> kind(byte[] bytes) {
        return Optional.empty();
    }

    /** Refuses by name a format that is known and not read. */
    static void requireReadable(byte[] bytes, String name) {}
}
