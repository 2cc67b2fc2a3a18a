package dev.dusky.internal;

/** Reads numbers as they are written in data files, which is stricter than Java's own syntax (no "1d" or "0x1p3"). */
public final class Decimals {
    private Decimals() {}

    /** Returns the value, or NaN if the text is not a number. */
    public static double parse(String text) {
        int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
        int end = skipDigits(text, start);
        int digits = end - start;
        if (end < text.length() && text.charAt(end) == '.') {
            int fractionEnd = skipDigits(text, end + 1);
            digits += fractionEnd - end - 1;
            end = fractionEnd;
        }
        if (digits == 0) {
            if (!text.substring(start).equals("Inf")) {
                return Double.NaN;
            }
            return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return end == text.length() || isExponent(text, end) ? Double.parseDouble(text) : Double.NaN;
    }

    private static boolean isExponent(String text, int at) {
        if (text.charAt(at) != 'e' && text.charAt(at) != 'E') {
            return false;
        }
        int start = text.startsWith("-", at + 1) || text.startsWith("+", at + 1) ? at + 2 : at + 1;
        return start < text.length() && skipDigits(text, start) == text.length();
    }

    private static int skipDigits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }
}
