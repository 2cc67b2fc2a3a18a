package dev.dusky.formats.sas;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;

/**
 * What the start of a .sas7bdat says.
 *
 * @param word the bytes of an offset or a count: 4 or 8
 * @param pages all the pages, one after another
 * @param isForeign whether a program other than SAS wrote the file
 */
record Header(int word, Cursor pages, int pageSize, String encoding, boolean isForeign) {
    private static final int WIDE = 0x33;
    private static final int SMALLEST_PAGE = 512;

    static Header of(Cursor whole) {
        Damage.unless(whole.byteAt(37) <= 1, "its order of bytes is unknown");
        Cursor file = whole.ordered(whole.byteAt(37) == 0);
        int word = file.byteAt(32) == WIDE ? 8 : 4;
        int shift = file.byteAt(35) == WIDE ? 4 : 0;
        long headerSize = file.unsignedAt(196 + shift, 4);
        long pageSize = file.unsignedAt(200 + shift, 4);
        long pageCount = file.unsignedAt(204 + shift, word);
        Damage.unless(pageSize >= SMALLEST_PAGE && pageCount > 0, "its pages have no valid size");
        Damage.unless(pageCount <= (file.size() - headerSize) / pageSize, "it holds fewer pages than it declares");
        return new Header(
                word,
                file.slice(headerSize, pageCount * pageSize),
                (int) pageSize,
                encoding(file.byteAt(70)),
                file.holdsAt(212 + shift + word + 1, ".0000M0"));
    }

    private static String encoding(int number) {
        if (number >= 29 && number <= 37) {
            return "ISO-8859-" + (number - 28);
        }
        if (number >= 60 && number <= 68) {
            return "windows-" + (1250 + number - 60);
        }
        return switch (number) {
            // Unstated, ASCII and "any".
            case 0, 28, 204 -> "";
            case 20 -> "UTF-8";
            case 39 -> "TIS-620";
            case 40 -> "ISO-8859-15";
            case 43 -> "IBM437";
            case 44 -> "IBM850";
            case 51 -> "MS874";
            case 118 -> "MS950";
            case 119 -> "EUC-TW";
            case 123 -> "Big5";
            case 125, 205 -> "GB18030";
            case 126 -> "MS936";
            case 134 -> "EUC-JP";
            case 136, 138 -> "MS932";
            case 140 -> "EUC-KR";
            case 141, 142 -> "MS949";
            default -> "SAS encoding " + number;
        };
    }
}
