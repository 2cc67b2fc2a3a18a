package dev.dusky.cli;

import java.io.PrintWriter;

/** Draws a long task's progress on a terminal, and wipes it afterwards. */
final class ProgressBar implements ProgressDisplay {
    private static final long QUIET_NANOS = 500_000_000;
    private static final int WIDTH = 30;
    private static final String WIPE = "\r\033[K";

    private final PrintWriter err;
    private final Thread onInterrupt = new Thread(this::wipe);
    private long nextDraw = System.nanoTime() + QUIET_NANOS;
    private boolean drawn;
    private boolean closed;

    ProgressBar(PrintWriter err) {
        this.err = err;
        Runtime.getRuntime().addShutdownHook(onInterrupt);
    }

    @Override
    public synchronized void report(String task, double share) {
        if (!closed && System.nanoTime() - nextDraw > 0) {
            int filled = (int) (WIDTH * Math.max(0, Math.min(1, share)));
            err.print(WIPE + "[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + task);
            err.flush();
            drawn = true;
            nextDraw = System.nanoTime() + QUIET_NANOS / 5;
        }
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
