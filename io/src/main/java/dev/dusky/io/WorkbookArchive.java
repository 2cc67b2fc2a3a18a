package dev.dusky.io;

import dev.dusky.internal.resources.Room;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** The parts of a workbook's zip archive, and the links between them. It is in memory, so there is nothing to close. */
final class WorkbookArchive {
    /** Stored, deflated, and the Deflate64 of Windows. Others would need libraries that are not here. */
    private static final Set<Integer> METHODS = Set.of(0, 8, 9);

    private static final int MOST_LINKS = 100_000;

    private final ZipFile zip;
    private final List<ZipArchiveEntry> entries;
    private final Map<String, ZipArchiveEntry> parts = new HashMap<>();
    private final Set<String> repeated = new HashSet<>();

    /**
     * A relationship to another part.
     *
     * @param kind the last word of its type, which strict and transitional workbooks share
     */
    record Link(String kind, String part) {}

    WorkbookArchive(byte[] bytes) throws IOException {
        try {
            zip = ZipFile.builder()
                    .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
                    .get();
        } catch (IOException | RuntimeException failure) {
            throw new IOException("it is cut short, or its list of parts is broken", failure);
        }
        entries = Collections.list(zip.getEntries());
        for (ZipArchiveEntry entry : entries) {
            String part = resolved("", entry.getName());
            if (!entry.isDirectory() && parts.put(part, entry) != null) {
                repeated.add(part);
            }
        }
    }

    /** The parts' names, in lower case and with no slash in front. */
    Set<String> parts() {
        return parts.keySet();
    }

    /** Refuses an archive that unzips to more than can be read, or to other bytes than were zipped. */
    void requireSound(String file) throws IOException {
        double size = entries.stream()
                .mapToDouble(entry -> Math.max(0, entry.getSize()))
                .sum();
        FileLimits.requireSize(size, FileLimits.WORKBOOK_BYTES, 2, file + " (" + Room.megabytes(size) + " unzipped)");
        byte[] buffer = new byte[8192];
        for (ZipArchiveEntry entry : entries) {
            CRC32 checksum = new CRC32();
            long left = entry.getSize();
            try (InputStream part = unzipped(entry)) {
                for (int count = part.read(buffer); count >= 0 && left >= 0; count = part.read(buffer)) {
                    checksum.update(buffer, 0, count);
                    left -= count;
                }
            }
            if (left != 0 || checksum.getValue() != entry.getCrc()) {
                throw new IOException("one of its parts does not match its size or checksum");
            }
        }
    }

    InputStream stream(String part) throws IOException {
        ZipArchiveEntry entry = parts.get(part);
        if (entry == null || repeated.contains(part)) {
            throw new IOException("its part " + part + (entry == null ? " is missing" : " is there twice"));
        }
        return unzipped(entry);
    }

    XmlPart xml(String part) throws IOException {
        return new XmlPart(stream(part), part);
    }

    /** A part's links by their identifiers. The empty name stands for the archive itself. */
    Map<String, Link> links(String part) throws IOException {
        String folder = folder(part);
        String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
        Map<String, Link> links = new HashMap<>();
        if (!parts.containsKey(list)) {
            return links;
        }
        XmlPart xml = xml(list);
        while (xml.nextChild(XmlPart.ROOT, "Relationship")) {
            String type = xml.attribute("Type");
            Link link = new Link(type.substring(type.lastIndexOf('/') + 1), resolved(folder, xml.attribute("Target")));
            if (!xml.attribute("TargetMode").equals("External") && links.put(xml.attribute("Id"), link) != null) {
                throw new IOException("its part " + list + " gives two links one name");
            }
            if (links.size() > MOST_LINKS) {
                throw new IOException("its part " + list + " has over " + MOST_LINKS + " links");
            }
        }
        return links;
    }

    static String folder(String part) {
        return part.substring(0, part.lastIndexOf('/') + 1);
    }

    private InputStream unzipped(ZipArchiveEntry entry) throws IOException {
        if (entry.getGeneralPurposeBit().usesEncryption() || !METHODS.contains(entry.getMethod())) {
            throw new IOException("it is zipped with a password, or by a method that workbooks do not use");
        }
        return zip.getInputStream(entry);
    }

    /** One spelling for each part, as names are URIs that are compared without case. */
    private static String resolved(String folder, String target) {
        String path = unescaped(target).replace('\\', '/').toLowerCase(Locale.ROOT);
        Deque<String> steps = new ArrayDeque<>();
        for (String step : (path.startsWith("/") ? path : folder + path).split("/", -1)) {
            if (step.equals("..")) {
                steps.pollLast();
            } else if (!step.isEmpty() && !step.equals(".")) {
                steps.add(step);
            }
        }
        return String.join("/", steps);
    }

    private static String unescaped(String target) {
        try {
            return URLDecoder.decode(target.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException barePercent) {
            return target;
        }
    }
}
