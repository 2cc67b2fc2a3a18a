package dev.dusky.cli;

import java.time.Duration;
import java.util.Optional;

/** Extrapolates the pace of the present task. A share that falls back, or another task, starts it afresh. */
final class TimeLeft {
    /** Over less time than this, the pace is mostly noise. */
    private static final long LEAST_NANOS = 300_000_000;

    private String task = "";
    private double firstShare;
    private double share;
    private long start;

    void note(String name, double done, long now) {
        if (!name.equals(task) || done < share) {
            task = name;
            firstShare = done;
            start = now;
        }
        share = done;
    }

    Optional<Duration> at(long now) {
        return share > firstShare && share < 1 && now - start >= LEAST_NANOS
                ? Optional.of(Duration.ofNanos(Math.round((now - start) * (1 - share) / (share - firstShare))))
                : Optional.empty();
    }
}
