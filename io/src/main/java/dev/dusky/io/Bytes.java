package dev.dusky.io;

import dev.dusky.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** Reads a source whole, undoing gzip. */
final class Bytes {
    private Bytes() {}

    static byte[] of(Path file) {
        if (Files.isDirectory(file)) {
            throw new InputException("'" + file + "' is a folder, not a file.");
        }
        try (InputStream stream = Files.newInputStream(file)) {
            return of(stream, file.toString());
        } catch (NoSuchFileException missing) {
            throw new InputException("There is no file '" + file + "'.", missing);
        } catch (AccessDeniedException denied) {
            throw new InputException("You have no permission to read '" + file + "'.", denied);
        } catch (IOException failure) {
            throw unreadable(file.toString(), failure);
        }
    }

    static byte[] of(InputStream stream, String name) {
        try {
            byte[] bytes = stream.readAllBytes();
            if (!startsWith(bytes, 0x1f, 0x8b)) {
                return bytes;
            }
            try (InputStream unzipped = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
                return unzipped.readAllBytes();
            }
        } catch (IOException failure) {
            throw unreadable(name, failure);
        }
    }

    static boolean startsWith(byte[] bytes, int... mark) {
        return bytes.length >= mark.length
                && IntStream.range(0, mark.length).allMatch(i -> (bytes[i] & 0xff) == mark[i]);
    }

    static InputException unreadable(String name, Exception failure) {
        return new InputException(
                "Cannot read " + name + ": " + Objects.requireNonNullElse(failure.getMessage(), "it ends too soon")
                        + ".",
                failure);
    }
}
