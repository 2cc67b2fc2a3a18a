package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.resources.Room;

/** The sizes past which a file is refused, whatever the heap. */
final class FileLimits {
    /** Text is held as one string, which cannot be much longer. */
    static final int BYTES = 1_000_000_000;

    static final int WORKBOOK_BYTES = 2_000_000_000;
    static final int LINE = 10_000_000;
    static final int CELL = 1_000_000;
    static final int COLUMNS = 100_000;

    private FileLimits() {}

    /** Refuses a count of things, such as "characters", that is past its limit. */
    static void require(long count, int limit, String things, long line, String name) {
        if (count > limit) {
            throw new InputException(
                    Code.TOO_LARGE,
                    "Line " + line + " of " + name + " has " + count + " " + things + ", and the limit is " + limit
                            + ".");
        }
    }

    /** Refuses a source that is too large in itself, or for the heap if each of its bytes needs so many. */
    static void requireSize(double bytes, int limit, int growth, String description) {
        if (bytes > limit) {
            throw new InputException(
                    Code.TOO_LARGE, "Cannot read " + description + ": the limit is " + Room.megabytes(limit) + ".");
        }
        Room.require(growth * bytes, "Reading " + description);
    }
}
