package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;

/** A formula's text, for errors that point into it. */
record Source(String text) {
    private static final int CONTEXT = 200;

    InputException error(int position, String message) {
        int from = Math.max(0, position - CONTEXT);
        int to = Math.min(text.length(), position + CONTEXT);
        String before = (from > 0 ? "..." : "") + text.substring(from, position);
        String line = before + text.substring(position, to) + (to < text.length() ? "..." : "");
        return new InputException(
                Code.FORMULA,
                message + "\n  " + line.replaceAll("\\s", " ") + "\n  " + " ".repeat(before.length()) + "^");
    }
}
