package dev.dusky.inference;

import dev.dusky.numerics.linear.Workers;
import dev.dusky.spi.Progress;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** Runs replicates on this JVM's threads. */
record ThreadRunner(int threads, Progress progress) implements ReplicateRunner {
    @Override
    public <T extends Serializable> List<T> run(Task<T> task, int count) {
        Map<Integer, T> results = new ConcurrentHashMap<>();
        Thread owner = Thread.currentThread();
        new Workers(threads).run(count, replicate -> {
            Workers.checkInterrupt(owner);
            // Providers are found through this loader, and a pool's thread has another.
            Thread worker = Thread.currentThread();
            ClassLoader own = worker.getContextClassLoader();
            worker.setContextClassLoader(owner.getContextClassLoader());
            try {
                results.put(replicate, task.run(replicate));
            } finally {
                worker.setContextClassLoader(own);
            }
            if (Thread.currentThread().equals(owner)) {
                progress.report("replicates", results.size(), count);
            }
        });
        return List.copyOf(new TreeMap<>(results).values());
    }
}
