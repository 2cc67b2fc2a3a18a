package dev.dusky.numerics.linear;

import dev.dusky.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;

/** Runs numbered tasks on up to a given number of threads. Work is divided without regard to that number. */
public final class Workers {
    public static final Workers SERIAL = new Workers(1);

    /** Fixed, so that sums are the same on any number of threads, and small enough for the cache. */
    private static final int ROWS_PER_TASK = 2048;

    private final int threads;

    /** A sum over the rows from one index up to another. */
    public interface RowSum {
        double over(int from, int to);
    }

    /** Work on the rows from one index up to another. */
    public interface RowTask {
        void over(int from, int to);
    }

    public Workers(int threads) {
        this.threads = threads;
    }

    /** Stops a fit whose thread has been interrupted. */
    public static void checkInterrupt() {
        checkInterrupt(Thread.currentThread());
    }

    /** Stops a task on any thread if the thread that owns the fit has been interrupted. */
    public static void checkInterrupt(Thread owner) {
        if (owner.isInterrupted()) {
            throw new CancellationException("The fit was interrupted.");
        }
    }

    /** These workers for a light pass over many rows, and none where waking a thread would cost more than the pass. */
    public Workers forRows(int rows) {
        return rows < 10 * ROWS_PER_TASK ? SERIAL : this;
    }

    public void run(int tasks, IntConsumer task) {
        AtomicInteger next = new AtomicInteger();
        Runnable worker = () -> {
            for (int index = next.getAndIncrement(); index < tasks; index = next.getAndIncrement()) {
                task.accept(index);
            }
        };
        List<ForkJoinTask<?>> helpers = new ArrayList<>();
        for (int helper = 1; helper < Math.min(threads, tasks); helper++) {
            helpers.add(ForkJoinTask.adapt(worker).fork());
        }
        try {
            worker.run();
        } finally {
            next.set(tasks);
            // A helper that never started is withdrawn, so that a busy pool cannot hold up the caller.
            for (int helper = helpers.size() - 1; helper >= 0; helper--) {
                if (!helpers.get(helper).tryUnfork()) {
                    helpers.get(helper).quietlyJoin();
                }
            }
        }
        helpers.stream().filter(ForkJoinTask::isCompletedAbnormally).forEach(ForkJoinTask::join);
    }

    /** Shares out ranges of rows. */
    public void split(int rows, RowTask part) {
        sum(rows, (from, to) -> {
            part.over(from, to);
            return 0;
        });
    }
    /** Adds partial sums in a fixed order, so that the total is the same on any number of threads. */
    public double sum(int rows, RowSum part) {
        if (rows <= ROWS_PER_TASK) {
            return part.over(0, rows);
        }
        double[] parts = new double[(rows + ROWS_PER_TASK - 1) / ROWS_PER_TASK];
        run(
                parts.length,
                task -> parts[task] = part.over(task * ROWS_PER_TASK, Math.min(rows, (task + 1) * ROWS_PER_TASK)));
        return Arrays.stream(parts).sum();
    }

    /** The same for several sums at once. */
    public double[] sums(int rows, BiFunction<Integer, Integer, double[]> part) {
        double[][] parts = new double[(rows + ROWS_PER_TASK - 1) / ROWS_PER_TASK][];
        run(
                parts.length,
                task -> parts[task] = part.apply(task * ROWS_PER_TASK, Math.min(rows, (task + 1) * ROWS_PER_TASK)));
        for (int task = 1; task < parts.length; task++) {
            Vectors.add(parts[0], 1, parts[task]);
        }
        return parts[0];
    }
}
