package dev.dusky.io;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.Fit;
import dev.dusky.internal.fits.Fingerprint;
import dev.dusky.internal.resources.AtomicFiles;
import dev.dusky.internal.resources.Room;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/**
 * Saves fits as JSON, and opens them. A saved fit has all its estimates and tables and can predict, but does not hold
 * the data. Every later version of Dusky opens it.
 */
public final class SavedFits {
    private static final String FORMAT = "dusky-fit";
    private static final int VERSION = 2;

    private SavedFits() {}

    /** Writes the file so that it is either whole or as it was; a failure raises an {@link InputException}. */
    public static void save(Fit fit, Path file) {
        ObjectNode content = FitEncoder.encode(fit);
        ObjectNode document = content.objectNode()
                .put("format", FORMAT)
                .put("formatVersion", VERSION)
                .put("checksum", checksum(content))
                .set("fit", content);
        AtomicFiles.write(file, (document + "\n").getBytes(StandardCharsets.UTF_8));
    }

    /**
     * Opens a saved fit.
     *
     * @throws InputException if the file is damaged, from a newer version, or needs a family that is not installed
     */
    public static Fit load(Path file) {
        byte[] bytes = Bytes.of(file);
        Room.require(treeSize(bytes), "Opening " + file);
        JsonNode document;
        try {
            document = new ObjectMapper()
                    .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(bytes);
        } catch (IOException malformed) {
            throw new InputException(
                    Code.FILE, file + " is not a saved fit, or is damaged: it is not whole JSON.", malformed);
        }
        if (!document.path("format").asText().equals(FORMAT)
                || !document.path("formatVersion").isInt()) {
            throw new InputException(Code.FILE, file + " is not a saved fit.");
        }
        if (document.path("formatVersion").intValue() > VERSION) {
            throw new InputException(
                    Code.FILE,
                    file + " was saved by a newer Dusky, in format version " + document.path("formatVersion")
                            + "; this one opens up to version " + VERSION + ". Upgrade Dusky.");
        }
        if (!checksum(document.path("fit")).equals(document.path("checksum").asText())) {
            throw new InputException(Code.FILE, file + " is damaged: its contents do not match their checksum.");
        }
        try {
            JsonNode fit = document.path("fit");
            return FitDecoder.decode(
                    document.path("formatVersion").intValue() < VERSION ? FirstFormat.migrate(fit) : fit);
        } catch (IllegalArgumentException | IndexOutOfBoundsException incomplete) {
            throw new InputException(Code.FILE, file + " is damaged: " + incomplete.getMessage(), incomplete);
        }
    }

    /** Roughly the bytes that parsed JSON takes, with the fit made from it. */
    private static double treeSize(byte[] json) {
        double size = 0;
        for (byte character : json) {
            size += switch (character) {
                case '[', '{', ':' -> 120;
                case ',', '"' -> 40;
                default -> 1;
            };
        }
        return size;
    }

    /** Of the values and not the bytes, so that a file survives being reformatted. */
    static String checksum(JsonNode content) {
        Fingerprint fingerprint = new Fingerprint();
        add(fingerprint, content);
        return fingerprint.finish();
    }

    private static void add(Fingerprint fingerprint, JsonNode node) {
        if (node.isNumber()) {
            fingerprint.add(node.doubleValue());
        } else if (node.isContainerNode()) {
            fingerprint.add(node.getNodeType() + " " + node.size());
            node.fieldNames().forEachRemaining(fingerprint::add);
            node.forEach(child -> add(fingerprint, child));
        } else {
            fingerprint.add(node.asText());
        }
    }
}
