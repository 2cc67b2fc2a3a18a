package dev.dusky.io;

/** What a reader has to say of one cell. It counts only if the cell's column is used. */
sealed interface Remark {
    /** The cell has no value that can be trusted, so its column is refused. */
    record Fault(String message) implements Remark {}

    /** The cell's value is read, with a warning. */
    record Doubt(String message) implements Remark {}

    /** A whole number is shown with leading zeros, to so many digits. */
    record Padded(int digits) implements Remark {}
}
