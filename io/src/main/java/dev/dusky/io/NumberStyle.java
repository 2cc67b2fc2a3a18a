package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.text.Decimals;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** How a file writes its numbers: with a decimal point or a decimal comma, the other perhaps between thousands. */
enum NumberStyle {
    POINT('.', ','),
    COMMA(',', '.');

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

    /** The style that the file's own numbers prove. */
    static NumberStyle of(List<String> header, List<Cells> columns, String name, ReadOptions options) {
        if (options.decimalMark != null) {
            return options.decimalMark == '.' ? POINT : COMMA;
        }
        List<Cells> withCommas = columns.stream()
                .filter(cells -> cells.holdAny(",") && (POINT.readsMost(cells) || COMMA.readsMost(cells)))
                .toList();
        if (withCommas.isEmpty()) {
            return POINT;
        }
        boolean point = columns.stream().anyMatch(cells -> POINT.isProvedBy(cells, COMMA));
        boolean comma = columns.stream().anyMatch(cells -> COMMA.isProvedBy(cells, POINT));
        if (point != comma) {
            return point ? POINT : COMMA;
        }
        Cells doubtful = withCommas.get(0);
        throw new InputException(
                        Code.FILE,
                        "In " + name + ", column '" + header.get(columns.indexOf(doubtful)) + "' holds '"
                                + doubtful.present()
                                        .filter(cell -> cell.indexOf(',') >= 0)
                                        .findFirst()
                                        .orElseThrow()
                                + "', and the file does not show whether a comma marks decimals or thousands. "
                                + "Set the decimal mark to ',' or '.' to settle it.")
                .withSettings("decimal");
    }

    /** Rewrites a mostly numeric column's numbers in the plain style, and leaves any other column alone. */
    Optional<UnaryOperator<String>> reading(Cells cells) {
        if (!cells.holdAny(SPACERS + MINUS + thousandsMark + ',') || !readsMost(cells)) {
            return Optional.empty();
        }
        return Optional.of(cell -> {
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
        });
    }

    /** A quick test that spares most numbers the pattern. */
    private boolean isUngrouped(String cell) {
        return cell.indexOf(thousandsMark) < 0 && Double.isFinite(Decimals.parse(cell.replace(decimalMark, '.')));
    }

    private boolean reads(String cell) {
        return isUngrouped(cell)
                || (cell.length() <= LONGEST && number.matcher(cell).matches());
    }

    private boolean readsMost(Cells cells) {
        return 2 * cells.sample().stream().filter(this::reads).count()
                > cells.sample().size();
    }

    private boolean isProvedBy(Cells cells, NumberStyle other) {
        return cells.holdAny(".,")
                && readsMost(cells)
                && cells.present().anyMatch(cell -> reads(cell) && !other.reads(cell));
    }
}
