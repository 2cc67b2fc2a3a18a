package dev.dusky.internal.text;

import java.util.stream.DoubleStream;

/** Reads numbers as they are written in data files, which is stricter than Java's own syntax (no "1d" or "0x1p3"). */
public final class Decimals {
    /** The powers of ten that a double holds exactly. */
    private static final double[] POWERS =
            DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();
    /** Any digit can be appended to a smaller number within a long. */
    private static final long FULL = 100_000_000_000_000_000L;

    private Decimals() {}

    /** Returns the value, or NaN if the text is not a number. */
    public static double parse(String text) {
        // Most cells are short and have no exponent, and the platform's parser is several times slower on them.
        boolean negative = text.startsWith("-");
        int start = negative ? 1 : 0;
        int point = -1;
        long digits = 0;
        for (int at = start; at < text.length(); at++) {
            char character = text.charAt(at);
            if (character >= '0' && character <= '9' && digits < FULL) {
                digits = 10 * digits + (character - '0');
            } else if (character == '.' && point < 0) {
                point = at;
            } else {
                return parseAny(text);
            }
        }
        int places = point < 0 ? 0 : text.length() - point - 1;
        boolean hasDigit = text.length() > start + (point < 0 ? 0 : 1);
        double value = hasDigit && places < POWERS.length ? quotient(digits, POWERS[places]) : Double.NaN;
        if (Double.isNaN(value)) {
            return parseAny(text);
        }
        return negative ? -value : value;
    }

    /** The correctly rounded quotient, or NaN if it is too near halfway between two doubles to be sure. */
    private static double quotient(long digits, double power) {
        double leading = (double) digits;
        double estimate = leading / power;
        long rest = digits - (long) leading;
        if (rest == 0) {
            return estimate;
        }
        double correction = (Math.fma(-estimate, power, leading) + (double) rest) / power;
        double value = estimate + correction * (1 - 1e-9);
        return value == estimate + correction * (1 + 1e-9) ? value : Double.NaN;
    }

    private static double parseAny(String text) {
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

    /** Whether a number's value gives back its spelling. */
    public static boolean isPlainInteger(String number) {
        int start = number.charAt(0) == '-' ? 1 : 0;
        return skipDigits(number, start) == number.length()
                && number.length() <= 15
                && (number.length() == 1 || number.charAt(start) != '0');
    }
}
