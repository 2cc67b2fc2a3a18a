package dev.dusky.spark;

import dev.dusky.inference.ReplicateRunner;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** Runs replicates as Spark tasks. What they share is broadcast, so each executor receives and prepares it once. */
record ClusterRunner(JavaSparkContext context, int partitions) implements ReplicateRunner {
    @Override
    public <T extends Serializable> List<T> run(Task<T> task, int count) {
        Broadcast<Parcel<Task<T>>> shared = context.broadcast(new Parcel<>(task));
        try {
            return context
                    .parallelize(IntStream.range(0, count).boxed().toList(), Math.max(1, Math.min(count, partitions)))
                    .map(replicate -> new Parcel<>(shared.value().open().run(replicate)))
                    .collect()
                    .stream()
                    .map(Parcel::open)
                    .toList();
        } finally {
            shared.destroy();
        }
    }
}
