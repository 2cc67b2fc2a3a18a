package dev.dusky.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Draws a long task's progress on a terminal, and wipes it afterwards. */
final class ProgressBar implements ProgressDisplay {
    private static final long QUIET_NANOS = 500_000_000;
    private static final int WIDTH = 20;
    private static final String WIPE = "\r\033[K";

    private final PrintWriter err;
    private final LongSupplier clock;
    private final Thread onInterrupt = new Thread(this::wipe);
    private final TimeLeft timeLeft = new TimeLeft();
    private long nextDraw;
    private boolean drawn;
    private boolean closed;

    /** The clock is in nanoseconds. */
    ProgressBar(PrintWriter err, LongSupplier clock) {
        this.clock = clock;
        nextDraw = clock.getAsLong() + QUIET_NANOS;
        this.err = err;
        Runtime.getRuntime().addShutdownHook(onInterrupt);
    }

    @Override
    public void report(String task, double share) {
        draw(task, share, () -> (int) (100 * share) + "%");
    }

    @Override
    public void report(String task, long done, long total) {
        draw(task, (double) done / total, () -> done + "/" + total);
    }

    private synchronized void draw(String task, double share, Supplier<String> count) {
        long now = clock.getAsLong();
        timeLeft.note(task, share, now);
        if (!closed && now - nextDraw > 0) {
            int filled = (int) (WIDTH * Math.max(0, Math.min(1, share)));
            err.print(WIPE + "[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + task + " " + count.get()
                    + timeLeft.at(now)
                            .map(left -> ", " + inWords(left) + " left")
                            .orElse(""));
            err.flush();
            drawn = true;
            nextDraw = now + QUIET_NANOS / 5;
        }
    }

    private static String inWords(Duration time) {
        if (time.toHours() > 0) {
            return time.toHours() + " h " + time.toMinutesPart() + " min";
        }
        return time.toMinutes() > 0
                ? time.toMinutes() + " min " + time.toSecondsPart() + " s"
                : Math.max(1, time.toSeconds()) + " s";
    }

    @Override
    public void close() {
        wipe();
        Runtime.getRuntime().removeShutdownHook(onInterrupt);
    }

    private synchronized void wipe() {
        closed = true;
        err.print(drawn ? WIPE : "");
        err.flush();
    }
}
