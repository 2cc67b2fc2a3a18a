package dev.dusky.io;

/**
 * R's {@code write.table} writes a quote within quotes as {@code \"}, and leaves backslashes as they are. The same two
 * characters therefore end a cell whose last character is a backslash.
 */
final class BackslashQuotes {

    private BackslashQuotes() {}

    /** The text with such quotes doubled, as RFC 4180 has them. */
    static String doubled(String text, char delimiter) {
        char[] characters = text.toCharArray();
        boolean isInside = false;
        for (int at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) {
            if (!isInside) {
                isInside = isBoundary(text, at - 1, delimiter);
            } else if (text.charAt(at - 1) == '\\' && !closes(text, at, delimiter)) {
                characters[at - 1] = '"';
            } else {
                isInside = false;
            }
        }
        return new String(characters);
    }

    /** A quote ends its cell if it stands where one can end, and the next quote opens another. */
    private static boolean closes(String text, int quote, char delimiter) {
        int next = text.indexOf('"', quote + 1);
        return isBoundary(text, quote + 1, delimiter)
                && (next < 0 || (isBoundary(text, next - 1, delimiter) && !isBoundary(text, next + 1, delimiter)));
    }

    private static boolean isBoundary(String text, int at, char delimiter) {
        return at < 0 || at >= text.length() || text.charAt(at) == delimiter || "\r\n".indexOf(text.charAt(at)) >= 0;
    }
}
