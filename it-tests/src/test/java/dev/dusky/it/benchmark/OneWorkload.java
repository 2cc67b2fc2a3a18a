package dev.dusky.it.benchmark;

import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.io.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Runs in a JVM of its own, and prints the first time, the peak megabytes by then, the log-likelihood and the warm
 * time.
 */
public final class OneWorkload {
    private OneWorkload() {}

    public static void main(String[] arguments) throws IOException {
        Workload workload = Workload.valueOf(arguments[0]);
        Table data = Tables.read(workload.file());
        long start = System.nanoTime();
        Fit fit = workload.analysis().fit(data);
        double first = (System.nanoTime() - start) / 1e9;
        if (!fit.converged()) {
            throw new IllegalStateException(workload.label() + ": " + fit.warnings());
        }
        double megabytes = Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("VmHWM"))
                .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
                .sum();
        System.out.println(first + " " + megabytes + " " + fit.logLikelihood().orElse(Double.NaN) + " "
                + (workload.isSmall()
                        ? Double.NaN
                        : Clock.warmSeconds(8, () -> workload.analysis().fit(data))));
    }
}
