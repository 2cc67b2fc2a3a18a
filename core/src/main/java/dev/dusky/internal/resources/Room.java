package dev.dusky.internal.resources;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;

/** Refuses input that the heap has no room for, before the memory is asked for. */
public final class Room {
    private static final double MEGABYTE = 1e6;
    /** A collector cannot fill the whole heap with large arrays. */
    private static final double USABLE = 0.8;

    private Room() {}

    /**
     * Checks that so many more bytes can be allocated.
     *
     * @param what the subject of the message, such as "Reading a.csv"
     * @throws InputException with the size needed, if they cannot
     */
    public static void require(double bytes, String what) {
        long heap = Runtime.getRuntime().maxMemory();
        // A small request is not worth a collection, however full the host application keeps the heap.
        if (bytes < heap / 200.0 || isAmple(bytes)) {
            return;
        }
        // Garbage counts as used until it is collected.
        System.gc();
        double needed = (bytes + used()) / USABLE;
        if (needed > heap) {
            throw new InputException(
                    Code.TOO_LARGE,
                    what + " needs about " + megabytes(needed) + " of memory, and Java may use "
                            + megabytes((double) heap) + ". Allow more, as with JAVA_OPTS=-Xmx"
                            + (long) Math.ceil(1.5 * needed / 1e9) + "g.");
        }
    }

    /** Whether so many more bytes fit even with no garbage collected. */
    public static boolean isAmple(double bytes) {
        return bytes + used() <= USABLE * Runtime.getRuntime().maxMemory();
    }

    /** A size for a message, rounded up. */
    public static String megabytes(double bytes) {
        return (long) Math.ceil(bytes / MEGABYTE) + " MB";
    }

    private static long used() {
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
