package dev.dusky.formats.parquet;

import dev.dusky.formats.binary.Damage;
import java.util.ArrayList;
import java.util.List;

/**
 * A node of the schema. Only the leaves have values in the file.
 *
 * @param definition how many of the fields from the root to this one may be absent
 * @param repetition how many of them repeat
 * @param firstLeaf the place of its first leaf among all the file's
 */
record Field(Struct element, int definition, int repetition, int firstLeaf, List<Field> children) {
    static final int BOOLEAN = 0;
    static final int INT32 = 1;
    static final int INT64 = 2;
    static final int INT96 = 3;
    static final int FLOAT = 4;
    static final int DOUBLE = 5;
    static final int BYTES = 6;
    static final int FIXED_BYTES = 7;

    private static final int DEEPEST = 100;
    private static final int REPEATED = 2;

    /** The table's columns, from the schema's elements in depth-first order. */
    static List<Field> columns(List<Struct> schema) {
        Damage.unless(!schema.isEmpty(), "it has no schema");
        Walk walk = new Walk(schema);
        List<Field> columns = walk.children(schema.get(0), 0, 0, 0);
        Damage.unless(walk.next == schema.size(), "its schema has stray fields");
        return columns;
    }

    String name() {
        return element.text(4);
    }

    int type() {
        return (int) element.number(1);
    }

    /** The bytes of a value whose type fixes them. */
    int width() {
        long width = switch (type()) {
            case INT32, FLOAT -> 4;
            case INT64, DOUBLE -> 8;
            case INT96 -> 12;
            case FIXED_BYTES -> element.number(2);
            default -> 0;
        };
        Damage.unless(width > 0 && width <= Integer.MAX_VALUE, "a column's type and encoding do not agree");
        return (int) width;
    }

    boolean holdsBytes() {
        return type() == INT96 || type() >= BYTES;
    }

    boolean isRepeated() {
        return element.number(3, 0) == REPEATED;
    }

    /** Whether it is annotated as a list, or as a map, which is a list of pairs. */
    boolean isList() {
        int logical = element.struct(10).choice();
        long converted = element.number(6, -1);
        return (logical == 2 || logical == 3 || (converted >= 1 && converted <= 3))
                && children.size() == 1
                && children.get(0).isRepeated();
    }

    List<Field> leaves() {
        return children.isEmpty()
                ? List.of(this)
                : children.stream().flatMap(child -> child.leaves().stream()).toList();
    }

    private static final class Walk {
        private final List<Struct> schema;
        private int next = 1;
        private int leaves;

        Walk(List<Struct> schema) {
            this.schema = schema;
        }

        List<Field> children(Struct parent, int definition, int repetition, int depth) {
            List<Field> children = new ArrayList<>();
            for (long i = 0; i < parent.number(5, 0); i++) {
                Damage.unless(next < schema.size() && depth < DEEPEST, "its schema does not end");
                Struct element = schema.get(next++);
                long rule = element.number(3, 0);
                int defined = definition + (rule == 0 ? 0 : 1);
                int repeated = repetition + (rule == REPEATED ? 1 : 0);
                int first = leaves;
                List<Field> below = children(element, defined, repeated, depth + 1);
                if (below.isEmpty()) {
                    long type = element.number(1);
                    Damage.unless(type >= BOOLEAN && type <= FIXED_BYTES, "a column has an unknown type");
                    leaves++;
                }
                children.add(new Field(element, defined, repeated, first, below));
            }
            return children;
        }
    }
}
