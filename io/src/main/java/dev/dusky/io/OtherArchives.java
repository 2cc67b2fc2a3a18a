package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Set;

/** Names the zip archives that are not .xlsx workbooks. */
final class OtherArchives {
    private static final int LONGEST_MEDIA_TYPE = 100;

    private OtherArchives() {}

    /** The refusal of an archive that has no main part, as all of Office's have. */
    static InputException ofParts(WorkbookArchive archive, String file) throws IOException {
        Set<String> parts = archive.parts();
        String type = "";
        if (parts.contains("mimetype")) {
            try (InputStream stream = archive.stream("mimetype")) {
                type = new String(stream.readNBytes(LONGEST_MEDIA_TYPE), StandardCharsets.US_ASCII);
            }
        }
        if (type.contains("opendocument.text")) {
            return refusal(file, "an OpenDocument text (.odt)");
        }
        if (type.contains("opendocument.spreadsheet")
                || (type.isEmpty() && parts.containsAll(Set.of("content.xml", "meta-inf/manifest.xml")))) {
            return refusal(file, "an OpenDocument spreadsheet (.ods)");
        }
        if (parts.stream().anyMatch(part -> part.endsWith("index/document.iwa") || part.endsWith(".numbers/index.zip"))
                || parts.containsAll(Set.of("index.zip", "metadata/properties.plist"))) {
            return refusal(file, "a file of Apple Numbers (.numbers), Pages or Keynote");
        }
        if (parts.contains("xl/workbook.bin")) {
            return binary(file);
        }
        if (parts.contains("word/document.xml")) {
            return ofRoot("document", file);
        }
        if (parts.stream().anyMatch(part -> part.startsWith("xl/worksheets/"))) {
            throw new IOException("its list of sheets is missing");
        }
        return new InputException(
                Code.FILE,
                file + " is a zip archive (.zip), but not an .xlsx workbook. Unzip it, or save the table as .xlsx or"
                        + " CSV.");
    }

    /** The refusal of an Office file, by the outermost element of its main part. */
    static InputException ofRoot(String element, String file) {
        return refusal(
                file,
                switch (element) {
                    case "document" -> "a Word document (.docx)";
                    case "presentation" -> "a PowerPoint presentation (.pptx)";
                    default -> "an Office document of another kind";
                });
    }

    static InputException binary(String file) {
        return refusal(file, "a binary Excel workbook (.xlsb)");
    }

    private static InputException refusal(String file, String format) {
        return new InputException(
                Code.FILE, file + " is " + format + ", not an .xlsx workbook. Save the table as .xlsx or CSV.");
    }
}
