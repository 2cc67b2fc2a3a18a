package dev.dusky.io;

import dev.dusky.internal.text.Decimals;
import java.util.regex.Pattern;

/** How numbers are written: with a decimal point or a decimal comma, the other perhaps between thousands. */
enum NumberStyle {
    POINT('.', ','),
    COMMA(',', '.');

    /** What a number may hold that a plain one does not. */
    static final String UNUSUAL = ", '\u00a0\u202f\u2212";

    private static final String SPACERS = " '\u00a0\u202f";
    private static final char MINUS = '\u2212';
    /** The pattern recurses on each group of thousands. */
    private static final int LONGEST = 100;

    private final char decimalMark;
    private final char thousandsMark;
    private final Pattern number;
    private final Pattern separators;

    NumberStyle(char decimalMark, char thousandsMark) {
        this.decimalMark = decimalMark;
        this.thousandsMark = thousandsMark;
        String between = "[" + thousandsMark + SPACERS + "]";
        separators = Pattern.compile(between);
        number = Pattern.compile("[-+\\u2212]?(?=.?\\d)(?:[1-9]\\d{0,2}(?:" + between + "\\d{3})+|\\d*)(?:["
                + decimalMark + "]\\d*)?(?:[eE][-+]?\\d+)?");
    }

    /** A number in the plain style; any other cell as it is. */
    String plain(String cell) {
        if (isUngrouped(cell)) {
            return cell.replace(decimalMark, '.');
        }
        return reads(cell)
                ? separators
                        .matcher(cell)
                        .replaceAll("")
                        .replace(decimalMark, '.')
                        .replace(MINUS, '-')
                : cell;
    }

    boolean readsMost(Cells cells) {
        return 2 * cells.sample().stream().filter(this::reads).count()
                > cells.sample().size();
    }

    /** Whether a column of numbers has one that the other style cannot read. */
    boolean isProvedBy(Cells cells) {
        NumberStyle other = this == POINT ? COMMA : POINT;
        return cells.holdAny(".,")
                && readsMost(cells)
                && cells.spelt().anyMatch(cell -> reads(cell) && !other.reads(cell));
    }

    /** A quick test that spares most numbers the pattern. */
    private boolean isUngrouped(String cell) {
        return cell.indexOf(thousandsMark) < 0 && Double.isFinite(Decimals.parse(cell.replace(decimalMark, '.')));
    }

    boolean reads(String cell) {
        return isUngrouped(cell)
                || (cell.length() <= LONGEST && number.matcher(cell).matches());
    }
}
