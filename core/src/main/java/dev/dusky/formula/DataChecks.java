package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Warning;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.tables.StoredTables;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import dev.dusky.internal.text.TextCells;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the cells and levels that would make a fit silently wrong. */
public final class DataChecks {

    /** A rating scale has up to about ten values; more are a measurement. */
    private static final int FEW_NUMBERS = 10;

    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}\\u200b]");

    private DataChecks() {}

    /** Explains why a factor cannot serve as numbers, naming the first row that holds a word. */
    static String notNumeric(Column factor, IntUnaryOperator rowNumber) {
        int row = firstWord(factor);
        return "'" + factor.name() + "' must be numeric, but "
                + (row < 0
                        ? factor.levels().stream()
                                .filter(DataChecks::isWord)
                                .findFirst()
                                .map(word -> "a row that is left out holds '" + word + "'.")
                                .orElse("it is a factor.")
                        : "row " + rowNumber.applyAsInt(row) + " holds '" + factor.cell(row) + "'.");
    }

    /** The first row of a factor that holds something other than a number; -1 if there is none. */
    public static int firstWord(Column factor) {
        for (int row = 0; row < factor.size(); row++) {
            String cell = factor.cell(row);
            if (cell != null && Double.isNaN(Decimals.parse(cell))) {
                return row;
            }
        }
        return -1;
    }

    /** Whether a text column looks like numbers with stray words, and not like categories such as 0, 1, 2 and 3+. */
    static boolean isSpoiledNumbers(Column factor) {
        List<String> levels = factor.levels();
        boolean[] isNumber = new boolean[levels.size()];
        int numberLevels = 0;
        for (int code = 0; code < isNumber.length; code++) {
            isNumber[code] = !Double.isNaN(Decimals.parse(levels.get(code)));
            numberLevels += isNumber[code] ? 1 : 0;
        }
        if (factor.hasMeaningfulOrder() || numberLevels == 0 || numberLevels == levels.size()) {
            return false;
        }
        long wordRows = Arrays.stream(factor.codes())
                .filter(code -> code >= 0 && !isNumber[code])
                .count();
        return numberLevels > FEW_NUMBERS || wordRows <= Math.max(1, factor.size() / 20);
    }

    /** Refuses a column that is text only for a word in a row that is not used, such as a row of units. */
    static void requireNoUnusedWord(Table rows, String name, Column used) {
        Column column = rows.column(name);
        if (column.isNumeric()
                || PackedColumns.isDeclared(column)
                || used.levels().stream().anyMatch(DataChecks::isWord)) {
            return;
        }
        Table whole = StoredTables.whole(rows);
        column.levels().stream().filter(DataChecks::isWord).findFirst().ifPresent(word -> {
            int row = firstWord(whole.column(name));
            throw strayWord(
                    name,
                    row < 0 ? "a row that is left out" : "row " + whole.rowNumber(row),
                    row < 0 ? word : String.valueOf(whole.column(name).cell(row)),
                    "wrap the name in factor()");
        });
    }

    static InputException strayWord(String column, String place, String word, String asFactor) {
        return new InputException(
                        Code.DATA,
                        "'" + column + "' holds numbers, but " + place + " holds '" + word
                                + "'. Correct the cell, or name it as a code for a missing value; if these are"
                                + " categories, "
                                + asFactor + ".")
                .withSettings("missing");
    }

    /** Warns of a word such as NULL that is a level beside numbers. */
    static Optional<Warning> placeholder(Column factor, IntUnaryOperator rowNumber) {
        List<String> words = factor.levels().stream().filter(DataChecks::isWord).toList();
        int numbers = factor.levels().size() - words.size();
        if (numbers == 0 || factor.hasMeaningfulOrder()) {
            return Optional.empty();
        }
        // A word in one row among many numbered levels is a slip, whatever it is.
        boolean isLone = words.size() == 1
                && numbers >= FEW_NUMBERS / 2
                && IntStream.range(0, factor.size())
                                .filter(row -> words.get(0).equals(factor.cell(row)))
                                .count()
                        == 1;
        List<String> placeholders = words.stream()
                .filter(word -> isLone || TextCells.isPlaceholder(word))
                .toList();
        if (placeholders.isEmpty() || words.size() - placeholders.size() > numbers) {
            return Optional.empty();
        }
        int row = IntStream.range(0, factor.size())
                .filter(at -> placeholders.contains(factor.cell(at)))
                .findFirst()
                .orElseThrow();
        return Optional.of(new Warning(
                "numbers-as-text",
                "'" + factor.name() + "' holds numbers, but row " + rowNumber.applyAsInt(row) + " holds '"
                        + factor.cell(row)
                        + "', which was taken for a level, as each number was. If it stands for a"
                        + " missing value, name it as a code for one."));
    }

    private static boolean isWord(String cell) {
        return Double.isNaN(Decimals.parse(cell));
    }

    static void requireFinite(Column column, IntUnaryOperator rowNumber) {
        double[] values = column.isNumeric() ? column.numbers() : new double[0];
        for (int row = 0; row < values.length; row++) {
            if (Double.isInfinite(values[row])) {
                throw new InputException(
                        Code.DATA,
                        "'" + column.name() + "' is " + Names.number(values[row]) + " in row "
                                + rowNumber.applyAsInt(row) + ". Values must be finite.");
            }
        }
    }

    /** Warns of two levels that differ only in case, spacing or the spelling of a number. */
    static Optional<Warning> similarLevels(Column factor) {
        Map<String, String> seen = new HashMap<>();
        for (String level : factor.levels()) {
            boolean isDecimal = level.indexOf('.') >= 0 && !Double.isNaN(Decimals.parse(level));
            String key =
                    isDecimal ? Names.number(Decimals.parse(level)) : withoutSpaces(level.toLowerCase(Locale.ROOT));
            String other = seen.put(key, level);
            // Single letters often run a to z and then A to Z.
            if (other != null && (level.length() > 1 || factor.levels().size() <= 26)) {
                return Optional.of(new Warning(
                        "similar-levels",
                        "'" + factor.name() + "' has both '" + other + "' and '" + level
                                + "', which are treated as different levels."));
            }
        }
        return Optional.empty();
    }

    private static String withoutSpaces(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (text.charAt(at) <= ' ' || text.charAt(at) > '~') {
                return SPACE.matcher(text).replaceAll("");
            }
        }
        return text;
    }
}
