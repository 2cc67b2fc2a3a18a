package dev.dusky.internal.text;

import java.util.Set;

/** What the text of a cell means to those who save tables and open them. */
public final class TextCells {
    private static final Set<String> MISSING = Set.of("NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", ".");

    private TextCells() {}

    public static boolean isMissing(String cell) {
        return cell.isEmpty() || (cell.length() <= 4 && !Character.isDigit(cell.charAt(0)) && MISSING.contains(cell));
    }
    /** Puts an apostrophe before text that a spreadsheet would evaluate. A number is left as it is. */
    public static String neutralised(String text) {
        String start = text.stripLeading();
        boolean active = !text.isEmpty()
                && ("\t\r".indexOf(text.charAt(0)) >= 0 || (!start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0));
        return active && !Double.isFinite(Decimals.parse(text)) ? "'" + text : text;
    }
}
