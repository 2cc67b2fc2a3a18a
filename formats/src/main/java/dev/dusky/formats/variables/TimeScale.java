package dev.dusky.formats.variables;

import java.math.BigDecimal;
import java.time.LocalDate;

/**
 * What a variable's numbers count, where its format shows them as dates or times.
 *
 * @param unit the seconds in one of them
 * @param origin the day, counted from 1970, on which they are zero
 */
public record TimeScale(Shown shown, double unit, long origin) {
    public static final TimeScale NONE = new TimeScale(Shown.NUMBER, 1, 0);
    public static final TimeScale SECONDS = new TimeScale(Shown.TIME, 1, 0);

    /** The origin of SAS and Stata. */
    public static final long YEAR_1960 = LocalDate.of(1960, 1, 1).toEpochDay();

    public static final TimeScale DAYS_FROM_1960 = new TimeScale(Shown.DATE, IsoTimes.DAY, YEAR_1960);

    /** What the numbers stand for. */
    public enum Shown {
        NUMBER,
        DATE,
        DATE_TIME,
        TIME
    }

    String text(double value) {
        if (shown == Shown.NUMBER || !Double.isFinite(value)) {
            return Spelling.exact(value);
        }
        // By way of its shortest decimal, so that half past a second gains no stray nanoseconds.
        BigDecimal seconds = BigDecimal.valueOf(value)
                .multiply(BigDecimal.valueOf(unit))
                .add(BigDecimal.valueOf(origin * IsoTimes.DAY));
        return switch (shown) {
            case DATE -> IsoTimes.date(seconds);
            case TIME -> IsoTimes.time(seconds);
            default -> IsoTimes.dateTime(seconds);
        };
    }
}
