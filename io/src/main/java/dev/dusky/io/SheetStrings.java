package dev.dusky.io;

import dev.dusky.internal.tables.PackedTexts;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a workbook's text, whether it is shared between cells or stands in one. */
final class SheetStrings {
    private static final Pattern ESCAPE = Pattern.compile("_x([0-9A-Fa-f]{4})_");

    private SheetStrings() {}

    static List<String> shared(XmlPart xml) throws IOException {
        PackedTexts strings = new PackedTexts();
        while (xml.nextChild(XmlPart.ROOT, "si")) {
            strings.add(joined(xml));
        }
        return strings;
    }

    /** The text of the string just entered, over all its fonts. Phonetic guides are no part of it. */
    static String joined(XmlPart xml) throws IOException {
        StringBuilder text = new StringBuilder();
        int depth = xml.depth();
        while (xml.nextChild(depth)) {
            if (xml.name().equals("t")) {
                append(text, xml);
            } else if (xml.name().equals("r")) {
                while (xml.nextChild(depth + 1, "t")) {
                    append(text, xml);
                }
            }
        }
        return text.toString();
    }

    /** Undoes the escapes of characters that XML cannot hold, as _x000D_. A literal one starts _x005F_. */
    static String unescaped(String text) {
        // A text that was cut off must stay too long, or it would pass for whole.
        if (!text.contains("_x") || text.length() > FileLimits.CELL) {
            return text;
        }
        return ESCAPE.matcher(text)
                .replaceAll(escape ->
                        Matcher.quoteReplacement(String.valueOf((char) HexFormat.fromHexDigits(escape.group(1)))));
    }

    private static void append(StringBuilder text, XmlPart xml) throws IOException {
        if (text.length() <= FileLimits.CELL) {
            text.append(unescaped(xml.text()));
        }
    }
}
