package dev.dusky.formats.parquet;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A structure in Thrift's compact protocol, whose fields are known by the numbers in parquet.thrift. */
final class Struct {
    /** The most that a byte of it takes when it is read. */
    static final int GROWTH = 60;

    private static final int DEEPEST = 16;
    private static final int HIGHEST_FIELD = 24;
    private static final Struct EMPTY = new Struct();

    private @Nullable Object[] fields = {};

    private Struct() {}

    static Struct read(Cursor bytes) {
        return read(bytes, 0);
    }

    /** Seven bits in each byte, the lowest first. */
    static long varint(Cursor bytes) {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = bytes.nextByte();
            value |= (long) (next & 0x7f) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        throw new Damage("a number does not end");
    }

    static long zigzag(Cursor bytes) {
        long value = varint(bytes);
        return (value >>> 1) ^ -(value & 1);
    }

    boolean has(int field) {
        return get(field) != null;
    }

    /** Which field of a union is set, or zero. */
    int choice() {
        return Math.max(0, fields.length - 1);
    }

    long number(int field) {
        if (get(field) instanceof Long value) {
            return value;
        }
        throw new Damage("a description lacks a number");
    }

    /** A truth is 1 or 0. */
    long number(int field, long otherwise) {
        return has(field) ? number(field) : otherwise;
    }

    String text(int field) {
        return get(field) instanceof Cursor bytes ? new String(bytes.copy(), StandardCharsets.UTF_8) : "";
    }

    Struct struct(int field) {
        return get(field) instanceof Struct struct ? struct : EMPTY;
    }

    List<Struct> structs(int field) {
        return get(field) instanceof List<?> list
                ? list.stream()
                        .map(item -> item instanceof Struct struct ? struct : EMPTY)
                        .toList()
                : List.of();
    }

    private @Nullable Object get(int field) {
        return field < fields.length ? fields[field] : null;
    }

    private static Struct read(Cursor bytes, int depth) {
        Struct struct = new Struct();
        long field = 0;
        for (int head = bytes.nextByte(); head != 0; head = bytes.nextByte()) {
            int type = head & 0xf;
            field = head >> 4 == 0 ? zigzag(bytes) : field + (head >> 4);
            // A field that is a truth has its value in its type.
            Object value = type == 1 || type == 2 ? Long.valueOf(2 - type) : value(bytes, type, depth + 1);
            if (field > 0 && field <= HIGHEST_FIELD) {
                struct.fields = Arrays.copyOf(struct.fields, Math.max(struct.fields.length, (int) field + 1));
                struct.fields[(int) field] = value;
            }
        }
        return struct.fields.length == 0 ? EMPTY : struct;
    }

    private static Object value(Cursor bytes, int type, int depth) {
        Damage.unless(depth <= DEEPEST, "a description is nested too deeply");
        return switch (type) {
            case 1, 2, 3 -> (long) bytes.nextByte();
            case 4, 5, 6 -> zigzag(bytes);
            case 7 -> bytes.take(Double.BYTES);
            case 8 -> bytes.take(varint(bytes));
            case 9, 10 -> list(bytes, depth);
            case 12 -> read(bytes, depth);
            default -> throw new Damage("a description has a field of an unknown type");
        };
    }

    private static List<Object> list(Cursor bytes, int depth) {
        int head = bytes.nextByte();
        long size = head >> 4 == 15 ? varint(bytes) : head >> 4;
        List<Object> items = new ArrayList<>();
        for (long i = 0; i < size; i++) {
            items.add(value(bytes, head & 0xf, depth + 1));
        }
        return items;
    }
}
