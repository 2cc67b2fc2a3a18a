package dev.dusky.formula;

import dev.dusky.InputException;

/** A formula's text, for errors that point into it. */
record Source(String text) {
    InputException error(int position, String message) {
        String line = text.replaceAll("\\s", " ");
        return new InputException(message + "\n  " + line + "\n  " + " ".repeat(position) + "^");
    }
}
