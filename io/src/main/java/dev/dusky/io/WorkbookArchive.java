package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.resources.Room;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** Looks over the zip archive of a workbook before any of it is parsed. */
final class WorkbookArchive {
    private WorkbookArchive() {}

    /** The names of its parts, once it is known to be a workbook that unzips to a size that can be read. */
    static List<String> checkedParts(byte[] bytes, String name) throws IOException {
        try (ZipFile zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
                .get()) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            List<String> parts = entries.stream()
                    .map(entry -> entry.getName().toLowerCase(Locale.ROOT))
                    .toList();
            if (parts.stream()
                    .noneMatch(part -> part.startsWith("xl/") && part.endsWith(".xml") && part.contains("workbook"))) {
                throw new InputException(
                        Code.FILE,
                        name
                                + " is a zip archive, but not an .xlsx workbook. Unzip it, or save the table as"
                                + " .xlsx or CSV.");
            }
            double size = entries.stream()
                    .mapToDouble(entry -> Math.max(0, entry.getSize()))
                    .sum();
            FileLimits.requireSize(
                    size, FileLimits.WORKBOOK_BYTES, 2, name + " (" + Room.megabytes(size) + " unzipped)");
            for (ZipArchiveEntry entry : entries) {
                try (InputStream part = zip.getInputStream(entry)) {
                    requireIntact(part, entry);
                }
            }
            return parts;
        }
    }

    /** The parser checks neither the size that an entry declares nor its checksum. */
    private static void requireIntact(InputStream part, ZipArchiveEntry entry) throws IOException {
        CRC32 checksum = new CRC32();
        byte[] buffer = new byte[8192];
        long left = entry.getSize();
        for (int count = part.read(buffer); count >= 0 && left >= 0; count = part.read(buffer)) {
            checksum.update(buffer, 0, count);
            left -= count;
        }
        if (left != 0 || checksum.getValue() != entry.getCrc()) {
            throw new IOException("its part " + entry.getName() + " does not match its size or checksum");
        }
    }
}
