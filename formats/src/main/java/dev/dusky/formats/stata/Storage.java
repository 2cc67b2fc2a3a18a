package dev.dusky.formats.stata;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;

/** Stata's storage types, by their numbers from format 117 on. A string's type is its width. */
final class Storage {
    static final int LONGEST_STRING = 2045;
    static final int LONG_STRING = 32768;
    static final int DOUBLE = 65526;
    static final int FLOAT = 65527;
    static final int LONG = 65528;
    static final int INT = 65529;
    static final int BYTE = 65530;

    private static final int LETTERS = 26;

    private Storage() {}

    static int width(int type) {
        return switch (type) {
            case LONG_STRING, DOUBLE -> 8;
            case FLOAT, LONG -> 4;
            case INT -> 2;
            case BYTE -> 1;
            default -> {
                Damage.unless(type > 0 && type <= LONGEST_STRING, "a variable has an unknown type");
                yield type;
            }
        };
    }

    static double value(int type, Cursor cell) {
        long bits = cell.signedAt(0, cell.size());
        if (bits >= firstMissing(type)) {
            return Double.NaN;
        }
        return switch (type) {
            case DOUBLE -> Double.longBitsToDouble(bits);
            case FLOAT -> Float.intBitsToFloat((int) bits);
            default -> (double) bits;
        };
    }

    /** One of .a to .z, or empty for the system's missing value. */
    static String missingCode(int type, Cursor cell) {
        long bits = cell.signedAt(0, cell.size());
        int step = type == DOUBLE ? 40 : type == FLOAT ? 11 : 0;
        long letter = bits < firstMissing(type) ? 0 : (bits - firstMissing(type)) >> step;
        return letter >= 1 && letter <= LETTERS ? "." + (char) ('a' + letter - 1) : "";
    }

    /** The top of each type's range is kept for the missing values. */
    static long firstMissing(int type) {
        return switch (type) {
            case DOUBLE -> 0x7fe0_0000_0000_0000L;
            case FLOAT -> 0x7f00_0000;
            case LONG -> Integer.MAX_VALUE - LETTERS;
            case INT -> Short.MAX_VALUE - LETTERS;
            default -> Byte.MAX_VALUE - LETTERS;
        };
    }
}
