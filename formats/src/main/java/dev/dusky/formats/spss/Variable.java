package dev.dusky.formats.spss;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.variables.TimeScale;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One variable, as the dictionary's records describe it bit by bit. */
final class Variable {
    private static final long GREGORIAN_EVE = LocalDate.of(1582, 10, 14).toEpochDay();

    /** Zero for a number. */
    final int width;

    /** Its place in a row, in bytes. */
    final int offset;

    final List<Cursor> missing = new ArrayList<>();
    byte[] name;

    /** The width of a string that goes on in the next variables, and otherwise zero. */
    int fullWidth;

    @Nullable
    LabelSet labels;

    private final int formatType;
    private double lowestMissing = Double.NaN;
    private double highestMissing = Double.NaN;

    /** Reads a variable record, from after its width. */
    Variable(Cursor file, int width, int offset) {
        this.width = width;
        this.offset = offset;
        int hasLabel = file.nextInt();
        int missingCount = file.nextInt();
        Damage.unless(
                (hasLabel == 0 || hasLabel == 1) && missingCount >= -3 && missingCount <= 3 && missingCount != -1,
                "a variable's description is not valid");
        formatType = (file.nextInt() >> 16) & 0xff;
        file.skip(4);
        name = file.take(8).unpadded();
        if (hasLabel == 1) {
            file.skip((file.unsigned(4) + 3) / 4 * 4);
        }
        if (missingCount < 0) {
            // Some writers give an open end as NaN.
            double low = file.take(8).doubleAt(0);
            double high = file.take(8).doubleAt(0);
            lowestMissing = Double.isNaN(low) ? Double.NEGATIVE_INFINITY : low;
            highestMissing = Double.isNaN(high) ? Double.POSITIVE_INFINITY : high;
        }
        for (int i = missingCount < 0 ? 2 : 0; i < Math.abs(missingCount); i++) {
            missing.add(file.take(8));
        }
    }

    boolean isDeclaredMissing(double value) {
        for (Cursor code : missing) {
            if (code.doubleAt(0) == value) {
                return true;
            }
        }
        return value >= lowestMissing && value <= highestMissing;
    }

    TimeScale scale() {
        return switch (formatType) {
            // DATE, ADATE, JDATE, MOYR, QYR, WKYR, EDATE and SDATE
            case 20, 23, 24, 28, 29, 30, 38, 39 -> new TimeScale(TimeScale.Shown.DATE, 1, GREGORIAN_EVE);
            // DATETIME and YMDHMS
            case 22, 41 -> new TimeScale(TimeScale.Shown.DATE_TIME, 1, GREGORIAN_EVE);
            // TIME, DTIME and MTIME
            case 21, 25, 40 -> TimeScale.SECONDS;
            default -> TimeScale.NONE;
        };
    }
}
