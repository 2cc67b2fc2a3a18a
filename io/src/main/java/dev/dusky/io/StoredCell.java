package dev.dusky.io;

import org.jspecify.annotations.Nullable;

/**
 * A cell as its sheet stores it.
 *
 * @param row from one
 * @param column from zero
 * @param type the letter or word of ECMA-376; "n", a number, if none is given
 * @param value null if it has none, which differs from an empty one
 * @param calculated whether a formula gives its value: its own, or that of an array that covers it
 */
record StoredCell(
        int row,
        int column,
        String type,
        int style,
        @Nullable String value,
        boolean calculated) {
    /** As a spreadsheet shows it: B7. */
    String address() {
        StringBuilder letters = new StringBuilder();
        for (int rest = column + 1; rest > 0; rest = (rest - 1) / 26) {
            letters.append((char) ('A' + (rest - 1) % 26));
        }
        return letters.reverse().toString() + row;
    }

    boolean isNumber() {
        return type.equals("n");
    }

    boolean isEmpty() {
        return value == null || (isNumber() ? value.isBlank() : value.isEmpty());
    }

    /** Whether it holds what writers that cannot calculate put for a formula's result: nothing, or zero. */
    boolean mayBePlaceholder() {
        return isEmpty() || ((isNumber() || type.equals("str")) && ("0".equals(value) || "0.0".equals(value)));
    }
}
