package dev.dusky.formats.variables;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;

/** Writes dates and times as ISO 8601 does, leaving out seconds that are zero. */
public final class IsoTimes {
    public static final long DAY = 86_400;

    /** About 300,000 years: a count beyond it is no date, and is written as the number that it is. */
    private static final BigDecimal FARTHEST = BigDecimal.TEN.pow(13);

    private static final int NANOS = 9;

    private IsoTimes() {}

    /** The date so many seconds after 1970 began, with the time if it is not midnight. */
    public static String date(BigDecimal seconds) {
        String moment = dateTime(seconds);
        return moment.endsWith("T00:00") ? moment.substring(0, moment.indexOf('T')) : moment;
    }

    public static String dateTime(BigDecimal seconds) {
        if (seconds.abs().compareTo(FARTHEST) > 0) {
            return seconds.toString();
        }
        BigDecimal rounded = seconds.setScale(NANOS, RoundingMode.HALF_EVEN);
        BigDecimal whole = rounded.setScale(0, RoundingMode.FLOOR);
        int nanos = rounded.subtract(whole).movePointRight(NANOS).intValue();
        return LocalDateTime.ofEpochSecond(whole.longValue(), nanos, ZoneOffset.UTC)
                .toString();
    }

    /** A time of day, or a duration, whose hours may pass 24 or be negative. */
    public static String time(BigDecimal seconds) {
        if (seconds.abs().compareTo(FARTHEST) > 0) {
            return seconds.toString();
        }
        BigDecimal[] hoursAndRest =
                seconds.abs().setScale(NANOS, RoundingMode.HALF_EVEN).divideAndRemainder(BigDecimal.valueOf(3600));
        long hours = hoursAndRest[0].longValue();
        LocalTime rest =
                LocalTime.ofNanoOfDay(hoursAndRest[1].movePointRight(NANOS).longValue());
        return (seconds.signum() < 0 ? "-" : "")
                + (hours < 10 ? "0" : "")
                + hours
                + rest.toString().substring(2);
    }
}
