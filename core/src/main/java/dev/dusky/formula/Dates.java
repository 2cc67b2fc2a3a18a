package dev.dusky.formula;

import dev.dusky.data.Column;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates as numbers: days since 1 January 1970, as in R. */
final class Dates {
    private static final double SECONDS_PER_DAY = 86_400;
    /** Until the year 2243, and short of any date that is written as six digits from 2010 on. */
    private static final double MOST_DAYS = 100_000;

    private static final Pattern ISO =
            Pattern.compile("(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)(?:[T ](\\d\\d):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?Z?)?");
    private static final Map<Character, String> FIELDS = Map.of(
            'Y',
            "uuuu",
            'm',
            "M",
            'd',
            "d",
            'b',
            "[MMMM][MMM]",
            'B',
            "[MMMM][MMM]",
            'j',
            "D",
            'H',
            "H",
            'M',
            "m",
            'S',
            "s");
    /** As in POSIX, two digits are a year from here on. */
    private static final int FIRST_SHORT_YEAR = 1969;

    private Dates() {}

    /** Whether a column is text, with a date that starts with its year in every cell that is not missing. */
    static boolean areIso(Column column) {
        return !column.isNumeric()
                && !column.levels().isEmpty()
                && column.levels().stream().noneMatch(level -> Double.isNaN(iso(level)));
    }

    /** With the fraction of a day, if there is a time; NaN for anything else. */
    static double iso(String text) {
        Matcher match = ISO.matcher(text);
        if (!match.matches()) {
            return Double.NaN;
        }
        IntToDoubleFunction part = group -> match.group(group) == null ? 0 : Double.parseDouble(match.group(group));
        try {
            long day = LocalDate.of(
                            (int) part.applyAsDouble(1), (int) part.applyAsDouble(2), (int) part.applyAsDouble(3))
                    .toEpochDay();
            return (double) day
                    + (3600 * part.applyAsDouble(4) + 60 * part.applyAsDouble(5) + part.applyAsDouble(6))
                            / SECONDS_PER_DAY;
        } catch (DateTimeException impossible) {
            return Double.NaN;
        }
    }

    static String text(double days) {
        return LocalDate.ofEpochDay(Math.round(days)).toString();
    }

    static double[] days(Column factor, ToDoubleFunction<String> reader) {
        double[] ofLevels = factor.levels().stream().mapToDouble(reader).toArray();
        return Arrays.stream(factor.codes())
                .mapToDouble(code -> code < 0 ? Double.NaN : ofLevels[code])
                .toArray();
    }

    /** {@code as.Date()}. A date that starts with its year is understood whatever the format. */
    static Column asDate(Arguments given) {
        Column column = given.column("x");
        if (column.isNumeric() && !given.has("format")) {
            if (Arrays.stream(column.numbers()).anyMatch(value -> Math.abs(value) > MOST_DAYS)) {
                throw given.error("'" + column.name()
                        + "' holds numbers too large to count days. For dates such as 20200229, give"
                        + " format = \"%Y%m%d\".");
            }
            double origin = iso(given.label("origin", "1970-01-01"));
            return given.map(column.numbers(), value -> value + origin);
        }
        Optional<DateTimeFormatter> format =
                given.optional("format").map(node -> formatter(given, given.label("format", "")));
        double[] days = days(
                column.asFactor(),
                cell -> format.flatMap(formatter -> parse(formatter, cell)).orElseGet(() -> Math.floor(iso(cell))));
        for (int row = 0; row < days.length; row++) {
            if (Double.isNaN(days[row]) && !column.isMissing(row)) {
                throw given.error("'" + column.name() + "' is '" + column.cell(row) + "' in row "
                        + given.evaluator.table.rowNumber(row) + ", which is no date "
                        + (format.isPresent()
                                ? "in this format."
                                : "such as 2020-02-29. Give its format, as in format = \"%d/%m/%Y\"."));
            }
        }
        return Column.numeric("", given.evaluator.asDays(given.required("x"), days));
    }

    private static Optional<Double> parse(DateTimeFormatter formatter, String cell) {
        try {
            return Optional.of((double) LocalDate.parse(cell, formatter).toEpochDay());
        } catch (DateTimeException unlike) {
            return Optional.empty();
        }
    }

    /** From the codes of C's strptime. Numbers that touch have two digits. */
    private static DateTimeFormatter formatter(Arguments given, String format) {
        DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
        boolean isPacked = Pattern.compile("%[Yymd]%[Yymd]").matcher(format).find();
        Matcher piece = Pattern.compile("%(.)|.").matcher(format);
        while (piece.find()) {
            String code = piece.group(1);
            String field = code == null ? null : FIELDS.get(code.charAt(0));
            if (code == null) {
                builder.appendLiteral(piece.group());
            } else if (code.equals("y")) {
                builder.appendValueReduced(ChronoField.YEAR, 2, 2, FIRST_SHORT_YEAR);
            } else if (field == null) {
                throw given.error(
                        "A date's format may hold %Y, %y, %m, %b, %B, %d, %j, %H, %M and %S, but not %" + code + ".");
            } else {
                builder.appendPattern(isPacked && "md".contains(code) ? field + field : field);
            }
        }
        return builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
    }
}
