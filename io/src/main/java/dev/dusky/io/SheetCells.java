package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes a spreadsheet's cells as the text that a CSV file would hold, but with numbers at full precision. */
final class SheetCells {
    private static final Logger LOG = LoggerFactory.getLogger(SheetCells.class);
    private static final int SECONDS_PER_DAY = 86_400;
    /** The serial number of the year 10000. */
    private static final int LAST_DAY = 2_958_466;

    private static final int LONGEST_FORMAT = 255;
    /** Quoted and escaped text, padding, colours and locales, whose letters are not parts of a date. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]|general");

    private static final Pattern DATE_PART = Pattern.compile("[dmyhs]");

    private final String name;
    private final boolean from1904;
    private final Map<String, Boolean> dateFormats = new HashMap<>();
    private final Set<String> warned = new HashSet<>();

    SheetCells(String name, boolean from1904) {
        this.name = name;
        this.from1904 = from1904;
    }

    /** A formula gives its stored result, and an error its name, such as #DIV/0!. */
    String text(Cell cell, char decimalMark) {
        Object value = cell.getValue();
        if (value instanceof BigDecimal number) {
            return number(cell, number.doubleValue(), decimalMark);
        }
        if (value instanceof Boolean truth) {
            return truth ? "TRUE" : "FALSE";
        }
        if (value == null && cell.getType() == CellType.FORMULA) {
            String advice = "Open the workbook in a spreadsheet program and save it, to store its formulas' results.";
            if (cell.getRawValue() == null) {
                throw new InputException(
                        Code.FILE,
                        "Cell " + cell.getAddress() + " of " + name + " has a formula with no result. " + advice);
            }
            warnOnce(cell, "has a formula with an empty result, which is read as missing. If that is wrong: " + advice);
        }
        return Objects.requireNonNullElse(cell.getRawValue(), "");
    }

    private String number(Cell cell, double value, char decimalMark) {
        String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
        if (value >= 0 && value < LAST_DAY && isDate(cell.getDataFormatId(), format)) {
            return date(value);
        }
        String stored = cell.getRawValue();
        if (stored.chars().allMatch(Character::isDigit)) {
            // A format of zeros shows 7 as 007.
            boolean padded =
                    format.chars().allMatch(character -> character == '0') && format.length() <= LONGEST_FORMAT;
            return "0".repeat(padded ? Math.max(0, format.length() - stored.length()) : 0) + stored;
        }
        if (Math.abs(value) >= 1e15) {
            warnOnce(
                    cell,
                    "has a number of over 15 digits, and spreadsheets round those. Store long identifiers as text.");
        }
        // Excel stores 1.1 as 1.1000000000000001.
        String brief = Names.number(value);
        return (Decimals.parse(brief) == value ? brief : stored).replace('.', decimalMark);
    }

    private boolean isDate(@Nullable Integer id, String format) {
        if (format.isEmpty()) {
            // The built-in formats of ECMA-376, part 1, section 18.8.30, which a workbook need not spell out.
            return id != null
                    && ((id >= 14 && id <= 22)
                            || (id >= 27 && id <= 36)
                            || (id >= 45 && id <= 47)
                            || (id >= 50 && id <= 58));
        }
        return format.length() <= LONGEST_FORMAT
                && dateFormats.computeIfAbsent(
                        format,
                        code -> DATE_PART
                                .matcher(LITERALS.matcher(code.toLowerCase(Locale.ROOT))
                                        .replaceAll(""))
                                .find());
    }

    private String date(double serial) {
        // Excel counts a 29 February 1900 that never was.
        LocalDate origin = from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, serial < 61 ? 31 : 30);
        LocalDateTime moment =
                origin.atStartOfDay().plus(Duration.ofMillis(Math.round(serial * SECONDS_PER_DAY * 1000)));
        if (serial < 1) {
            return moment.toLocalTime().toString();
        }
        return moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? moment.toLocalDate().toString()
                : moment.toString();
    }

    private void warnOnce(Cell cell, String predicate) {
        if (warned.add(predicate)) {
            LOG.warn("Cell {} of {} {}", cell.getAddress(), name, predicate);
        }
    }
}
