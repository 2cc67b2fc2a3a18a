package dev.dusky.io;

import dev.dusky.io.NumberFormat.Meaning;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes dates, times and durations as text, alike whether they are stored as counts of days or in ISO 8601. */
final class SheetDates {
    private static final long DAY = 86_400_000;
    /** The count of days in the year 10000. */
    private static final int LAST_DAY = 2_958_466;
    /** In the format of a time of day, a count below this (27 years) is a duration, and one above it a moment. */
    private static final int LONGEST_DURATION = 10_000;
    /** Excel counts a 29 February 1900 that never was. */
    private static final int LEAP_DAY = 60;

    private static final LocalDate ZERO_1900 = LocalDate.of(1899, 12, 30);
    private static final LocalDate ZERO_1904 = LocalDate.of(1904, 1, 1);
    private static final Pattern ISO = Pattern.compile("(?<date>\\d{4}-\\d\\d-\\d\\d)?[T ]?"
            + "(?:(?<hours>\\d{2,7}):(?<minutes>[0-5]\\d)(?::(?<seconds>[0-5]\\d(?:\\.\\d{1,40})?))?)?"
            + "(?:Z|[+-]00:00|(?<zone>[+-]\\d\\d:\\d\\d))?");
    /** Digits past nanoseconds, which Excel writes and the platform refuses. */
    private static final Pattern EXCESS = Pattern.compile("(\\.\\d{9})\\d+");

    private final Origin origin;

    /** Where a workbook counts its days from. */
    enum Origin {
        EXCEL_1900,
        /** Without the false leap day. */
        TRUE_1900,
        EXCEL_1904
    }

    SheetDates(Origin origin) {
        this.origin = origin;
    }

    /** The text of a count of days, unless no calendar reaches it. */
    Optional<String> ofDays(double days, Meaning meaning) {
        if (Math.abs(days) >= LAST_DAY) {
            return Optional.empty();
        }
        long millis = Math.round(days * DAY);
        if (isDuration(millis, meaning) || (millis >= 0 && millis < DAY)) {
            return Optional.of(duration(millis));
        }
        long day = Math.floorDiv(millis, DAY);
        boolean early = origin == Origin.EXCEL_1900 && day > 0 && day <= LEAP_DAY;
        LocalDate date = zero().plusDays(early ? day + 1 : day);
        if (date.getYear() < 1 || date.getYear() > 9999) {
            return Optional.empty();
        }
        return Optional.of(
                moment(early && day == LEAP_DAY ? "1900-02-29" : date.toString(), Math.floorMod(millis, DAY)));
    }

    /** The text of a date, time or duration in ISO 8601, unless it is none. */
    Optional<String> ofIso(String stored, Meaning meaning) {
        try {
            if (stored.startsWith("P") || stored.startsWith("-P")) {
                Duration length = Duration.parse(EXCESS.matcher(stored).replaceFirst("$1"));
                return ofDays(((double) length.toSeconds() * 1e3 + length.toNanosPart() / 1e6) / DAY, Meaning.DURATION);
            }
            Matcher parts = ISO.matcher(stored);
            return parts.matches() && (parts.group("date") != null || parts.group("hours") != null)
                    ? Optional.of(ofParts(parts, meaning))
                    : Optional.empty();
        } catch (DateTimeException impossible) {
            return Optional.empty();
        }
    }

    private String ofParts(Matcher parts, Meaning meaning) {
        long time = Math.round(
                1000 * (3600 * number(parts, "hours") + 60 * number(parts, "minutes") + number(parts, "seconds")));
        String zone = parts.group("zone") == null ? "" : parts.group("zone");
        if (parts.group("date") == null) {
            return duration(time) + zone;
        }
        LocalDate date = LocalDate.parse(parts.group("date"));
        long day = ChronoUnit.DAYS.between(zero(), date);
        long millis = DAY * (origin == Origin.EXCEL_1900 && day > 0 && day <= LEAP_DAY ? day - 1 : day) + time;
        // Some writers give a time or a duration the date from which days are counted.
        if (isDuration(millis, meaning)) {
            return duration(millis) + zone;
        }
        LocalDateTime moment = date.atStartOfDay().plus(Duration.ofMillis(time));
        return moment(moment.toLocalDate().toString(), time % DAY) + zone;
    }

    private LocalDate zero() {
        return origin == Origin.EXCEL_1904 ? ZERO_1904 : ZERO_1900;
    }

    private static double number(Matcher parts, String name) {
        return parts.group(name) == null ? 0 : Double.parseDouble(parts.group(name));
    }

    private static boolean isDuration(long millis, Meaning meaning) {
        return meaning == Meaning.DURATION || (meaning == Meaning.TIME && Math.abs(millis) < LONGEST_DURATION * DAY);
    }

    private static String moment(String date, long time) {
        return time == 0 ? date : date + "T" + duration(time);
    }

    /** Hours and minutes, with seconds and their thousandths if there are any. */
    private static String duration(long millis) {
        Duration length = Duration.ofMillis(Math.abs(millis));
        String clock = LocalTime.MIDNIGHT.plus(length).toString();
        return (millis < 0 ? "-" : "") + (length.toHours() < 10 ? "0" : "") + length.toHours() + clock.substring(2);
    }
}
