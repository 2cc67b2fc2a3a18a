package dev.dusky.formats.binary;

/** Bytes that break their format's rules. {@link Source} words it for the user. */
public final class Damage extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The reason is a clause, such as "it ends too soon". */
    public Damage(String reason) {
        super(reason);
    }

    public Damage(String reason, Throwable cause) {
        super(reason, cause);
    }

    public static void unless(boolean sound, String reason) {
        if (!sound) {
            throw new Damage(reason);
        }
    }

    /** Requires as many rows as the file declares: fewer would give a wrong fit in silence. */
    public static void unlessRows(long found, long declared) {
        if (found != declared) {
            throw new Damage("it declares " + declared + " rows and holds " + found);
        }
    }
}
