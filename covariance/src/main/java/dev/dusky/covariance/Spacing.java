package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.fit.Warning;
import dev.dusky.internal.Names;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds occasions whose labels say that they are not equally spaced: 1, 2, 4, or week1, week2, week4, or dates. */
final class Spacing {
    private static final Pattern NUMBERED = Pattern.compile("(\\D*?)(-?\\d+(?:\\.\\d+)?(?:e[-+]?\\d+)?)(\\D*)");
    /** Thirds that were rounded to a few digits are still equal steps. */
    private static final double TOLERANCE = 1e-3;

    private Spacing() {}

    static Optional<Warning> check(String structure, TermColumns columns) {
        List<String> labels = columns.occasions();
        if (isEven(steps(labels)) && hasEvenDates(labels)) {
            return Optional.empty();
        }
        String levels = labels.stream().allMatch(label -> label.matches("-?\\d+"))
                ? labels.get(0) + ":" + labels.get(labels.size() - 1)
                : "c(...)";
        return Optional.of(new Warning(
                "uneven-occasions",
                structure + columns.label() + " takes its occasions as equally spaced, but they are "
                        + Names.list(labels)
                        + ". Declare every step, with or without data, as in factor(time, levels = "
                        + levels + ")."));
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

    /** Dates are even in days or, if they keep their place in the month, in months. Other labels pass. */
    private static boolean hasEvenDates(List<String> labels) {
        List<LocalDate> dates;
        try {
            dates = labels.stream().map(LocalDate::parse).toList();
        } catch (DateTimeParseException notDates) {
            return true;
        }
        boolean monthly =
                dates.stream().map(LocalDate::getDayOfMonth).distinct().count() == 1
                        || dates.stream().allMatch(date -> date.getDayOfMonth() == date.lengthOfMonth());
        double[] times = dates.stream()
                .mapToDouble(
                        date -> monthly ? 12.0 * date.getYear() + date.getMonthValue() : (double) date.toEpochDay())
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
