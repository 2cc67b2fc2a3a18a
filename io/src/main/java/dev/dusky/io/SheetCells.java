package dev.dusky.io;

import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import dev.dusky.io.NumberFormat.Meaning;
import dev.dusky.io.Remark.Doubt;
import dev.dusky.io.Remark.Fault;
import dev.dusky.io.Remark.Padded;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Writes a sheet's cells as the text that a CSV file would hold, but with numbers at full precision. */
final class SheetCells {
    /** A cell with a fault holds a word, so that it can never pass for a number, a missing value or a blank row. */
    private static final String UNCALCULATED = "#UNCALCULATED";

    private static final String UNREADABLE = "#UNREADABLE";
    private static final int DIGITS_KEPT = 15;

    private final Workbook workbook;
    private final String name;
    private final SheetDates dates;
    private final FormulaResults results;

    private record Reading(
            String text, boolean isNumber, @Nullable Remark remark) {
        static Reading of(String text) {
            return new Reading(text, false, null);
        }
    }

    SheetCells(Workbook workbook, String part, String name) {
        this.workbook = workbook;
        this.name = name;
        dates = new SheetDates(workbook.origin());
        results = new FormulaResults(workbook, part, name);
    }

    /**
     * The row of some cells, of which there is at least one.
     *
     * @param lengths is told the length of each text, so that it can stop a row that the heap has no room for
     */
    Row row(List<StoredCell> stored, IntConsumer lengths) throws IOException {
        List<String> texts = new ArrayList<>();
        BitSet filled = new BitSet();
        BitSet numbers = new BitSet();
        Map<Integer, Remark> remarks = new HashMap<>();
        for (StoredCell cell : stored) {
            Reading reading = filled.get(cell.column()) ? unreadable(cell, "is stored twice") : read(cell);
            lengths.accept(reading.text().length());
            while (texts.size() <= cell.column()) {
                texts.add("");
            }
            texts.set(cell.column(), reading.text());
            filled.set(cell.column());
            numbers.set(cell.column(), reading.isNumber());
            if (reading.remark() != null) {
                remarks.put(cell.column(), reading.remark());
            }
        }
        return Row.ofSheet(stored.get(0).row(), texts, numbers, remarks, name);
    }

    private Reading read(StoredCell cell) throws IOException {
        Remark remark = cell.calculated() ? results.remark(cell) : null;
        if (remark instanceof Fault) {
            return new Reading(UNCALCULATED, false, remark);
        }
        Reading reading = cell.isEmpty() ? Reading.of("") : value(cell, Objects.requireNonNull(cell.value()));
        return remark == null ? reading : new Reading(reading.text(), reading.isNumber(), remark);
    }

    /** An error gives its name, such as #DIV/0!. */
    private Reading value(StoredCell cell, String stored) throws IOException {
        if (stored.length() > FileLimits.CELL) {
            return text(cell, stored);
        }
        return switch (cell.type()) {
            case "n" -> number(cell, stored.strip(), format(cell).meaning());
            case "s" -> shared(cell, XmlPart.index(stored));
            case "str" -> Reading.of(SheetStrings.unescaped(stored));
            case "inlineStr", "e" -> Reading.of(stored);
            case "b" -> truth(cell, stored.strip());
            case "d" -> date(cell, stored.strip());
            default -> unreadable(cell, "is of an unknown type");
        };
    }

    private Reading text(StoredCell cell, String text) {
        return text.length() > FileLimits.CELL
                ? unreadable(cell, "has more characters than the limit of " + FileLimits.CELL)
                : Reading.of(text);
    }

    private Reading shared(StoredCell cell, int index) throws IOException {
        if (workbook.strings().isEmpty()) {
            throw new IOException("the text of its cells is missing");
        }
        return index >= 0 && index < workbook.strings().size()
                ? text(cell, workbook.strings().get(index))
                : unreadable(cell, "refers to a text that the workbook lacks");
    }

    private Reading truth(StoredCell cell, String stored) {
        if (stored.equals("1") || stored.equalsIgnoreCase("true")) {
            return Reading.of("TRUE");
        }
        return stored.equals("0") || stored.equalsIgnoreCase("false")
                ? Reading.of("FALSE")
                : unreadable(cell, "should hold TRUE or FALSE, and does not");
    }

    private Reading date(StoredCell cell, String stored) {
        Meaning meaning = format(cell).meaning();
        double days = Decimals.parse(stored);
        return (Double.isNaN(days) ? dates.ofIso(stored, meaning) : dates.ofDays(days, meaning))
                .map(Reading::of)
                .orElseGet(() -> unreadable(cell, "should hold a date or a time, and does not"));
    }

    private Reading number(StoredCell cell, String stored, Meaning meaning) {
        double value = Decimals.parse(stored);
        if (!Double.isFinite(value)) {
            return unreadable(cell, "should hold a number, and does not");
        }
        Optional<String> date = meaning == Meaning.NUMBER ? Optional.empty() : dates.ofDays(value, meaning);
        if (date.isPresent()) {
            return Reading.of(date.get());
        }
        String text = digits(stored, value);
        return new Reading(text, true, remark(cell, text, value));
    }

    private static String digits(String stored, double value) {
        if (isWhole(stored)) {
            int start = 0;
            while (start < stored.length() - 1 && stored.charAt(start) == '0') {
                start++;
            }
            return stored.substring(start);
        }
        // Excel stores 1.1 as 1.1000000000000001, and Google Sheets stores 7 as 7.0.
        String brief = Names.number(value);
        return Decimals.parse(brief) == value ? brief : stored;
    }

    private @Nullable Remark remark(StoredCell cell, String text, double value) {
        // A long number with a digit past the fifteenth has not been through a spreadsheet's rounding.
        if (Math.abs(value) >= 1e15
                && (!isWhole(text) || text.chars().skip(DIGITS_KEPT).allMatch(digit -> digit == '0'))) {
            return new Doubt(subject(cell)
                    + "has a number of over 15 digits, and spreadsheets round those. Store long identifiers as text.");
        }
        if (cell.style() > 0 && cell.style() >= workbook.formats().size()) {
            return new Doubt(subject(cell) + "has a format that the workbook lacks, and is read as a plain number."
                    + " If it is a date, format it as one again.");
        }
        int zeros = format(cell).zeros();
        return zeros > 0 && isWhole(text) ? new Padded(zeros) : null;
    }

    private static boolean isWhole(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (text.charAt(at) < '0' || text.charAt(at) > '9') {
                return false;
            }
        }
        return true;
    }

    private NumberFormat format(StoredCell cell) {
        return cell.style() < workbook.formats().size() ? workbook.formats().get(cell.style()) : NumberFormat.GENERAL;
    }

    private Reading unreadable(StoredCell cell, String predicate) {
        return new Reading(
                UNREADABLE, false, new Fault(subject(cell) + predicate + ". Enter it again, and save the workbook."));
    }

    private String subject(StoredCell cell) {
        return "Cell " + cell.address() + " of " + name + " ";
    }
}
