package dev.dusky.internal.resources;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;
import java.util.UUID;

/** Writes a file so that it is either whole or as it was. */
public final class AtomicFiles {
    private AtomicFiles() {}

    /** Refuses a place to which nothing could be written, so that this is known before a long fit. */
    public static void checkWritable(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new InputException(Code.FILE, "Cannot write " + file + ": it is not an ordinary file.");
        }
        if (Files.exists(file) && !Files.isWritable(file)) {
            throw new InputException(Code.FILE, "Cannot write " + file + ": it is read-only.");
        }
        if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new InputException(
                    Code.FILE, "Cannot write " + file + ": its folder does not exist or is not writable.");
        }
    }

    public static void write(Path file, byte[] content) {
        checkWritable(file);
        try {
            Path target = Files.exists(file) ? file.toRealPath() : file;
            Path temporary = target.resolveSibling(".dusky-" + UUID.randomUUID() + ".tmp");
            try {
                Files.createFile(temporary);
                // A private file stays private when it is replaced.
                if (Files.exists(target)
                        && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                    keepPermissions(target, temporary);
                }
                Files.write(temporary, content, StandardOpenOption.WRITE, StandardOpenOption.DSYNC);
                Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(temporary);
            }
        } catch (IOException failure) {
            throw new InputException(Code.FILE, "Cannot write " + file + ": " + failure.getMessage() + ".", failure);
        }
    }

    private static void keepPermissions(Path from, Path to) throws IOException {
        Set<PosixFilePermission> permissions = Files.getPosixFilePermissions(from);
        // Some mounts give every file the same permissions, and refuse to set them.
        if (!permissions.equals(Files.getPosixFilePermissions(to))) {
            Files.setPosixFilePermissions(to, permissions);
        }
    }
}
