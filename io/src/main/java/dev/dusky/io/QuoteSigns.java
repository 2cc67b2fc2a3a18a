package dev.dusky.io;

/**
 * What stands beside a text's quotes, found once for all the ways of splitting it that are tried.
 *
 * @param padded whether a space stands beside some quote
 * @param escaped whether a backslash stands before one
 */
record QuoteSigns(boolean padded, boolean escaped) {
    static QuoteSigns of(String text) {
        boolean padded = false;
        boolean escaped = false;
        for (int at = text.indexOf('"'); at >= 0 && !(padded && escaped); at = text.indexOf('"', at + 1)) {
            char before = at > 0 ? text.charAt(at - 1) : '"';
            padded |= before == ' ' || (at + 1 < text.length() && text.charAt(at + 1) == ' ');
            escaped |= before == '\\';
        }
        return new QuoteSigns(padded, escaped);
    }
}
