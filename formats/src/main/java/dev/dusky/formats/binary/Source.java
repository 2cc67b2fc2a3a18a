package dev.dusky.formats.binary;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.resources.Room;
import dev.dusky.io.spi.FileKind;
import java.util.function.Supplier;

/** The file being read: what messages call it, and the limits on what it may declare. */
public final class Source {
    private static final int COLUMNS = 100_000;
    private static final int UNPACKED_BYTES = 2_000_000_000;

    /** A column's description and the functions that read it. */
    private static final int BYTES_PER_COLUMN = 1000;

    /** The least that a model needs: a typed column, its copy, and the rows' numbers. */
    private static final int BYTES_PER_ROW = 24;

    private final String name;
    private final FileKind kind;

    /** The memory asked for since the heap was last looked at. */
    private double unchecked;

    Source(String name, FileKind kind) {
        this.name = name;
        this.kind = kind;
    }

    public String name() {
        return name;
    }

    /** Runs a step of reading, so that whatever is wrong with the bytes becomes one message. */
    public <T> T reading(Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException refusal) {
            throw refusal;
        } catch (RuntimeException fault) {
            String reason = fault instanceof Damage ? fault.getMessage() : "its parts do not agree";
            throw new InputException(
                    Code.FILE,
                    name + " is " + kind.description() + " that is damaged or cut short: " + reason
                            + ". Copy or export it again.",
                    fault);
        }
    }

    /** Refuses a sound file for what it uses. The words follow the file's name. */
    public InputException refusal(String words) {
        return new InputException(Code.FILE, name + " " + words);
    }

    public int columns(long count) {
        Damage.unless(count > 0, "it has no columns");
        if (count > COLUMNS) {
            throw new InputException(
                    Code.TOO_LARGE, name + " has " + count + " columns, and the limit is " + COLUMNS + ".");
        }
        room((double) BYTES_PER_COLUMN * count);
        return (int) count;
    }

    public int rows(long count) {
        Damage.unless(count >= 0, "its number of rows is negative");
        if (count > UNPACKED_BYTES / Double.BYTES) {
            throw new InputException(
                    Code.TOO_LARGE,
                    name + " has " + count + " rows, and the limit is " + UNPACKED_BYTES / Double.BYTES + ".");
        }
        room((double) BYTES_PER_ROW * count);
        return (int) count;
    }

    /** Limits what compressed data unpack to, and so the time that they take. */
    public void limitUnpacked(double bytes) {
        if (bytes > UNPACKED_BYTES) {
            throw new InputException(
                    Code.TOO_LARGE,
                    "Cannot read " + name + " (" + Room.megabytes(bytes) + " unpacked, unless it is damaged): the "
                            + "limit is " + Room.megabytes(UNPACKED_BYTES) + ".");
        }
    }

    /** Space for unpacked data, if the limit and the heap allow it. */
    public byte[] allocate(long bytes) {
        Damage.unless(bytes >= 0, "a size is negative");
        limitUnpacked((double) bytes);
        room((double) bytes);
        return new byte[(int) bytes];
    }

    /** Requires room in the heap. Small requests are added up, since thousands of pages could fill it too. */
    public synchronized void room(double bytes) {
        unchecked += bytes;
        if (unchecked >= Runtime.getRuntime().maxMemory() / 100.0) {
            double wanted = unchecked;
            unchecked = 0;
            Room.require(wanted, "Reading " + name);
        }
    }
}
