package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.fit.Warning;
import dev.dusky.internal.text.Names;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds occasions whose labels say that they are not equally spaced: 1, 2, 4, or week1, week2, week4, or dates and
 * times, or the English names of months or weekdays.
 */
final class Spacing {
    private static final Pattern NUMBERED = Pattern.compile("(\\D*?)(-?\\d+(?:\\.\\d+)?(?:e[-+]?\\d+)?)(\\D*)");
    /** Thirds that were rounded to a few digits are still equal steps. */
    private static final double TOLERANCE = 1e-3;

    private Spacing() {}

    static Optional<Warning> check(String structure, TermColumns columns) {
        List<String> labels = columns.occasions();
        if (isEven(steps(labels))
                && hasEvenDates(labels)
                && hasEvenNames(labels, Month.values())
                && hasEvenNames(labels, DayOfWeek.values())) {
            return Optional.empty();
        }

        return Optional.of(new Warning(
                "uneven-occasions",
                structure + columns.label() + " takes its occasions as equally spaced, but they are "
                        + Names.list(labels)
                        + ". Declare every step, with or without data, as in factor(time, levels = "
                        + allSteps(labels) + ")."));
    }

    /** A range if the labels are whole numbers of which some are neighbours. */
    private static String allSteps(List<String> labels) {
        long[] numbers = labels.stream()
                .filter(label -> label.matches("-?\\d{1,9}"))
                .mapToLong(Long::parseLong)
                .sorted()
                .toArray();
        return numbers.length == labels.size()
                        && IntStream.range(1, numbers.length).anyMatch(j -> numbers[j] == numbers[j - 1] + 1)
                ? numbers[0] + ":" + numbers[numbers.length - 1]
                : "c(...)";
    }

    /** Names in a cycle, whole or cut to three letters or more, must go round it in equal steps. Other labels pass. */
    private static boolean hasEvenNames(List<String> labels, Enum<?>[] cycle) {
        int[] places = labels.stream()
                .flatMap(label -> Arrays.stream(cycle)
                        .filter(name -> label.length() >= 3 && name.name().startsWith(label.toUpperCase(Locale.ROOT))))
                .mapToInt(Enum::ordinal)
                .toArray();
        return places.length < labels.size()
                || isEven(IntStream.range(1, places.length)
                        .mapToDouble(j -> Math.floorMod(places[j] - places[j - 1], cycle.length))
                        .toArray());
    }

    /** An ISO month, date, or date and time. */
    private static LocalDateTime moment(String label) {
        String date = label.matches("\\d{4}-\\d\\d") ? label + "-01" : label;
        return date.length() > 10
                ? LocalDateTime.parse(date.replace(' ', 'T').replaceFirst("Z$", ""))
                : LocalDate.parse(date).atStartOfDay();
    }

    /** The differences between neighbours that are numbered alike. */
    private static double[] steps(List<String> labels) {
        return IntStream.range(1, labels.size())
                .mapToDouble(j -> {
                    Matcher before = NUMBERED.matcher(labels.get(j - 1));
                    Matcher after = NUMBERED.matcher(labels.get(j));
                    return before.matches()
                                    && after.matches()
                                    && before.group(1).equals(after.group(1))
                                    && before.group(3).equals(after.group(3))
                            ? Double.parseDouble(after.group(2)) - Double.parseDouble(before.group(2))
                            : Double.NaN;
                })
                .filter(step -> !Double.isNaN(step))
                .toArray();
    }

    /** Dates are even in seconds or, if they keep their place in the month, in months. Other labels pass. */
    private static boolean hasEvenDates(List<String> labels) {
        List<LocalDateTime> dates;
        try {
            dates = labels.stream().map(Spacing::moment).toList();
        } catch (DateTimeParseException notDates) {
            return true;
        }
        boolean monthly = dates.stream()
                                .map(LocalDateTime::toLocalTime)
                                .distinct()
                                .count()
                        == 1
                && (dates.stream().map(LocalDateTime::getDayOfMonth).distinct().count() == 1
                        || dates.stream().allMatch(date -> date.plusDays(1).getDayOfMonth() == 1));
        double[] times = dates.stream()
                .mapToDouble(date -> monthly
                        ? 12.0 * date.getYear() + date.getMonthValue()
                        : (double) date.toEpochSecond(ZoneOffset.UTC))
                .toArray();
        return isEven(IntStream.range(1, times.length)
                .mapToDouble(j -> times[j] - times[j - 1])
                .toArray());
    }

    private static boolean isEven(double[] steps) {
        return IntStream.range(1, steps.length)
                .allMatch(j -> Math.abs(steps[j] - steps[0]) <= TOLERANCE * Math.abs(steps[0]));
    }
}
