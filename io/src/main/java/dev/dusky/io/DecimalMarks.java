package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Settles each column's decimal mark. Its own cells decide if they can, so that no other column has a say. Only for
 * one whose marks are all like that of 1.128 or 1,128 is the rest of the file consulted.
 */
final class DecimalMarks {
    private static final Logger LOG = LoggerFactory.getLogger(DecimalMarks.class);
    private static final Pattern HUNDREDS = Pattern.compile("-?[1-9]\\d\\d");

    private final String name;
    private final Optional<Character> delimiter;
    private final @Nullable Character given;
    private final Supplier<Optional<Cells>> withPoints;
    private final Supplier<Optional<Cells>> withCommas;

    DecimalMarks(List<Cells> columns, Rows source, ReadOptions options) {
        name = source.name();
        delimiter = source.delimiter();
        given = options.decimalMark;
        withPoints = new Lazy<>(
                () -> columns.stream().filter(NumberStyle.POINT::isProvedBy).findFirst());
        withCommas = new Lazy<>(
                () -> columns.stream().filter(NumberStyle.COMMA::isProvedBy).findFirst());
    }

    /** The style in which to read a column; empty if it is text, or plain numbers as it stands. */
    Optional<NumberStyle> styleOf(Cells cells) {
        if (!cells.holdAny(NumberStyle.UNUSUAL + '.')
                || !(NumberStyle.POINT.readsMost(cells) || NumberStyle.COMMA.readsMost(cells))) {
            return Optional.empty();
        }
        NumberStyle style = given == null ? detect(cells) : given == '.' ? NumberStyle.POINT : NumberStyle.COMMA;
        boolean isPlain = !cells.holdAny(NumberStyle.UNUSUAL)
                && (style == NumberStyle.POINT || NumberStyle.POINT.isProvedBy(cells));
        return isPlain || !style.readsMost(cells) ? Optional.empty() : Optional.of(style);
    }

    private NumberStyle detect(Cells cells) {
        boolean point = NumberStyle.POINT.isProvedBy(cells);
        if (point && !cells.holdAny(",")) {
            return NumberStyle.POINT;
        }
        boolean comma = NumberStyle.COMMA.isProvedBy(cells);
        if (point && comma) {
            throw ambiguous(cells, ',');
        }
        if (comma && !isDelimitedBy(';')) {
            withPoints
                    .get()
                    .ifPresent(other -> LOG.warn(
                            "In {}, '{}' was read with decimal commas, as in '{}', though '{}' has decimal points.",
                            name,
                            cells.title(),
                            example(cells, ',').orElse(""),
                            other.title()));
        }
        if (point
                && cells.spelt().mapToDouble(Decimals::parse).noneMatch(value -> Math.abs(value) >= 100)
                && example(cells, ',').isPresent()) {
            // Among small numbers, a thousand and more is as likely a slip of the decimal mark.
            return announced(cells, ',', NumberStyle.POINT);
        }
        if (point || comma) {
            return point ? NumberStyle.POINT : NumberStyle.COMMA;
        }
        if (example(cells, ',').isPresent()) {
            return ofCommas(cells);
        }
        return example(cells, '.').isPresent() ? ofPoints(cells) : NumberStyle.POINT;
    }

    /** For cells such as 1,128. */
    private NumberStyle ofCommas(Cells cells) {
        if (withPoints.get().isPresent() == withCommas.get().isPresent()) {
            throw ambiguous(cells, ',');
        }
        NumberStyle style = withPoints.get().isPresent() ? NumberStyle.POINT : NumberStyle.COMMA;
        // Unless the delimiter agrees: the other column may be no number at all, but a version or a list.
        return isDelimitedBy(style == NumberStyle.POINT ? ',' : ';') ? style : announced(cells, ',', style);
    }

    /** For cells such as 1.128, which are fractions unless something suggests thousands. */
    private NumberStyle ofPoints(Cells cells) {
        boolean point = withPoints.get().isPresent();
        boolean comma = withCommas.get().isPresent();
        boolean suggestsThousands =
                isDelimitedBy(';') || cells.sample().stream().anyMatch(HUNDREDS.asMatchPredicate());
        if (point == comma && suggestsThousands) {
            throw ambiguous(cells, '.');
        }
        if (point || !comma) {
            return NumberStyle.POINT;
        }
        return announced(cells, '.', suggestsThousands || !isDelimitedBy(',') ? NumberStyle.COMMA : NumberStyle.POINT);
    }

    private NumberStyle announced(Cells cells, char mark, NumberStyle style) {
        String example = example(cells, mark).orElseThrow();
        // A cell that is not read as a number at all is refused where it is used.
        if (!style.reads(example)) {
            return style;
        }
        LOG.warn(
                "In {}, '{}' in column '{}' was read as {}. If that is wrong, set the decimal mark.",
                name,
                example,
                cells.title(),
                Names.number(Decimals.parse(style.plain(example))));
        return style;
    }

    private boolean isDelimitedBy(char character) {
        return delimiter.equals(Optional.of(character));
    }

    private static Optional<String> example(Cells cells, char mark) {
        return cells.spelt()
                .filter(cell -> cell.indexOf(mark) >= 0)
                .filter(cell -> NumberStyle.POINT.reads(cell) || NumberStyle.COMMA.reads(cell))
                .findFirst();
    }

    private InputException ambiguous(Cells cells, char mark) {
        return new InputException(
                        Code.FILE,
                        "In " + name + ", column '" + cells.title() + "' holds '"
                                + example(cells, mark).orElse("")
                                + "', and the file does not show whether a " + (mark == ',' ? "comma" : "point")
                                + " marks decimals or thousands. "
                                + "Set the decimal mark to ',' or '.' to settle it.")
                .withSettings("decimal");
    }
}
