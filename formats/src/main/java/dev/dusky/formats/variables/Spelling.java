package dev.dusky.formats.variables;

import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;

/** Writes numbers so that they read back the same. */
public final class Spelling {
    /** From here on, a number's usual fifteen digits no longer tell whole numbers apart. */
    static final double LONG_IDENTIFIER = 1e15;

    private Spelling() {}

    public static String exact(double value) {
        if (isWhole(value)) {
            return Long.toString((long) value);
        }
        String usual = Names.number(value);
        return !Double.isFinite(value) || Decimals.parse(usual) == value ? usual : Double.toString(value);
    }

    static boolean isWhole(double value) {
        return value == Math.rint(value) && Math.abs(value) < 0x1p63;
    }
}
