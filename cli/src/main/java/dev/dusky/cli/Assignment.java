package dev.dusky.cli;

import dev.dusky.InputException;

/** A flag's value of the form NAME=VALUE. */
record Assignment(String name, String value) {
    static Assignment parse(String flag, String text) {
        int split = text.indexOf('=');
        if (split < 1) {
            throw new InputException(flag + " takes NAME=VALUE, not '" + text + "'.");
        }
        return new Assignment(
                text.substring(0, split).strip(), text.substring(split + 1).strip());
    }
}
