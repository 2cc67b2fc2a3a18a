package dev.dusky.inference;

import dev.dusky.spi.Progress;
import dev.dusky.spi.Settings;
import java.io.Serializable;
import java.util.List;

/** Runs numbered replicates, anywhere and in any order. Each depends on its number alone, so it may be run again. */
public interface ReplicateRunner {
    /** One computation for each number. It can be sent to another JVM, and is safe for use by several threads. */
    interface Task<T extends Serializable> extends Serializable {
        T run(int replicate);
    }

    /** The results of replicates 0 to count - 1, in order. */
    <T extends Serializable> List<T> run(Task<T> task, int count);

    /** Runs on threads of this JVM. Interrupting the calling thread stops it. */
    static ReplicateRunner onThreads(int threads, Progress progress) {
        return new ThreadRunner(Settings.defaults().withThreads(threads).threads(), progress);
    }
}
