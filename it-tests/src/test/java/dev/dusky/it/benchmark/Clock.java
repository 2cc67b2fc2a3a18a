package dev.dusky.it.benchmark;

import dev.dusky.internal.arrays.Quantiles;
import java.util.ArrayList;
import java.util.List;

/** Times tasks that are long enough to time one by one. */
final class Clock {
    private Clock() {}

    static double seconds(Runnable task) {
        long start = System.nanoTime();
        task.run();
        return (System.nanoTime() - start) / 1e9;
    }
    /** The median of the later half of the runs that fill a period; the earlier half warms up. */
    static double warmSeconds(double period, Runnable task) {
        List<Double> times = new ArrayList<>();
        for (double spent = 0; spent < period; spent += times.get(times.size() - 1)) {
            times.add(seconds(task));
        }
        return Quantiles.of(
                times.stream().skip(times.size() / 2).mapToDouble(time -> time).toArray(), 0.5)[0];
    }
}
