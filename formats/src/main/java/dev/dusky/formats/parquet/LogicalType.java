package dev.dusky.formats.parquet;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.variables.Encoding;
import dev.dusky.formats.variables.IsoTimes;
import dev.dusky.formats.variables.Spelling;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.UUID;

/**
 * What a leaf's values mean.
 *
 * @param scale the decimal places of a decimal, or of a count of seconds
 */
record LogicalType(Kind kind, int scale) {
    private static final long JULIAN_1970 = 2_440_588;
    private static final int LONGEST_DECIMAL = 512;

    /** The meanings that are told apart. */
    enum Kind {
        TRUTH,
        REAL,
        INTEGER,
        UNSIGNED,
        DECIMAL,
        DATE,
        TIME,
        DATE_TIME,
        TEXT,
        UUID,
        OTHER
    }

    /** From the annotation, or else from its older form. The numbers are those of parquet.thrift. */
    static LogicalType of(Field leaf) {
        Struct element = leaf.element();
        int choice = element.struct(10).choice();
        Struct details = element.struct(10).struct(choice);
        int type = leaf.type();
        LogicalType meaning = switch (choice) {
            case 1, 4, 12 -> new LogicalType(Kind.TEXT, 0);
            case 5 -> decimal(details.number(1));
            case 6 -> new LogicalType(Kind.DATE, 0);
            case 7, 8 ->
                new LogicalType(
                        choice == 7 ? Kind.TIME : Kind.DATE_TIME,
                        3 * details.struct(2).choice());
            case 10 -> new LogicalType(details.number(2) == 1 ? Kind.INTEGER : Kind.UNSIGNED, 0);
            case 14 -> new LogicalType(Kind.UUID, 0);
            case 15 -> new LogicalType(Kind.REAL, 0);
            case 0, 11 -> converted(element, type);
            default -> new LogicalType(Kind.OTHER, 0);
        };
        boolean integer = type == Field.INT32 || type == Field.INT64;
        boolean suits = switch (meaning.kind) {
            case TRUTH, OTHER -> true;
            case REAL ->
                type == Field.FLOAT || type == Field.DOUBLE || (type == Field.FIXED_BYTES && leaf.width() == 2);
            case INTEGER, UNSIGNED, DATE, TIME -> integer;
            case DECIMAL -> integer || type >= Field.BYTES;
            case DATE_TIME -> integer || type == Field.INT96;
            case TEXT -> type >= Field.BYTES;
            case UUID -> type == Field.FIXED_BYTES && leaf.width() == 16;
        };
        return suits ? meaning : new LogicalType(Kind.OTHER, 0);
    }

    private static LogicalType converted(Struct element, int type) {
        int converted = (int) element.number(6, -1);
        return switch (converted) {
            case -1 -> new LogicalType(bare(type), 0);
            case 0, 4, 19 -> new LogicalType(Kind.TEXT, 0);
            case 5 -> decimal(element.number(7, 0));
            case 6 -> new LogicalType(Kind.DATE, 0);
            case 7, 8 -> new LogicalType(Kind.TIME, converted == 7 ? 3 : 6);
            case 9, 10 -> new LogicalType(Kind.DATE_TIME, converted == 9 ? 3 : 6);
            case 11, 12, 13, 14 -> new LogicalType(Kind.UNSIGNED, 0);
            case 15, 16, 17, 18 -> new LogicalType(Kind.INTEGER, 0);
            default -> new LogicalType(Kind.OTHER, 0);
        };
    }

    private static Kind bare(int type) {
        return switch (type) {
            case Field.BOOLEAN -> Kind.TRUTH;
            case Field.INT32, Field.INT64 -> Kind.INTEGER;
            case Field.INT96 -> Kind.DATE_TIME;
            case Field.FLOAT, Field.DOUBLE -> Kind.REAL;
            default -> Kind.OTHER;
        };
    }

    private static LogicalType decimal(long scale) {
        return new LogicalType(Math.abs((double) scale) <= LONGEST_DECIMAL ? Kind.DECIMAL : Kind.OTHER, (int) scale);
    }

    /** A floating-point number's exact value. */
    static double real(Leaf leaf, int entry) {
        if (leaf.field.type() == Field.FIXED_BYTES) {
            int half = (int) new Cursor(leaf.values.bytes[entry]).unsignedAt(0, 2);
            int exponent = (half >> 10) & 0x1f;
            int fraction = half & 0x3ff;
            double size = exponent == 0x1f
                    ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                    : Math.scalb(fraction + (exponent == 0 ? 0.0 : 1024.0), Math.max(1, exponent) - 25);
            return half > 0x7fff ? -size : size;
        }
        long bits = leaf.values.bits[entry];
        return leaf.field.type() == Field.FLOAT ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    }

    /** An entry that is not null, with every digit. Bytes of no known meaning are in hexadecimal. */
    String text(Leaf leaf, int entry, Encoding encoding) {
        boolean holdsBytes = leaf.field.holdsBytes();
        byte[] bytes = holdsBytes ? leaf.values.bytes[entry] : new byte[0];
        long bits = holdsBytes ? 0 : leaf.values.bits[entry];
        return switch (kind) {
            case TRUTH -> bits == 0 ? "FALSE" : "TRUE";
            case REAL -> Spelling.exact(real(leaf, entry));
            case INTEGER -> Long.toString(bits);
            case UNSIGNED -> Long.toUnsignedString(leaf.field.type() == Field.INT32 ? bits & 0xffff_ffffL : bits);
            case DECIMAL -> {
                Damage.unless(bytes.length <= LONGEST_DECIMAL, "a decimal is too long");
                BigInteger digits = bytes.length > 0 ? new BigInteger(bytes) : BigInteger.valueOf(bits);
                yield new BigDecimal(digits, scale).stripTrailingZeros().toPlainString();
            }
            case DATE -> IsoTimes.date(BigDecimal.valueOf(bits).multiply(BigDecimal.valueOf(IsoTimes.DAY)));
            case TIME -> IsoTimes.time(BigDecimal.valueOf(bits, scale));
            case DATE_TIME ->
                IsoTimes.dateTime(holdsBytes ? julian(new Cursor(bytes)) : BigDecimal.valueOf(bits, scale));
            case TEXT -> encoding.lenient(bytes);
            case UUID ->
                new UUID(
                                ByteBuffer.wrap(bytes).getLong(0),
                                ByteBuffer.wrap(bytes).getLong(8))
                        .toString();
            case OTHER -> holdsBytes ? HexFormat.of().formatHex(bytes) : Long.toString(bits);
        };
    }

    /** An INT96 is the nanoseconds of a day, and the day's Julian number. */
    private static BigDecimal julian(Cursor value) {
        return BigDecimal.valueOf(value.signedAt(0, 8), 9)
                .add(BigDecimal.valueOf((value.signedAt(8, 4) - JULIAN_1970) * IsoTimes.DAY));
    }
}
