package dev.dusky.it.benchmark;

import dev.dusky.internal.arrays.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Times the command line from its start to its exit, beside a whole Rscript. */
final class WholeProcess {
    static final String HEADER = "| workload | text (s) | JSON (s) | Rscript (s) | ratio |\n|---|--:|--:|--:|--:|";

    private WholeProcess() {}

    /** The medians of runs that take turns, so that a slow spell of the machine falls on all alike. */
    static String row(Workload workload, Peer peer) {
        double[][] times = new double[3][workload.isSmall() ? 9 : 3];
        for (int run = 0; run < times[0].length; run++) {
            times[0][run] = seconds(workload, "text");
            times[1][run] = seconds(workload, "json");
            times[2][run] = peer.wholeProcess(workload);
        }
        double[] medians = Arrays.stream(times)
                .mapToDouble(own -> Quantiles.of(own, 0.5)[0])
                .toArray();
        return DoubleStream.concat(
                        Arrays.stream(medians), DoubleStream.of(medians[2] / Math.max(medians[0], medians[1])))
                .mapToObj(Benchmarks::figure)
                .collect(Collectors.joining(" | ", "| " + workload.label() + " | ", " |"));
    }

    private static double seconds(Workload workload, String format) {
        List<String> command = new ArrayList<>(List.of(
                "./dusky",
                "fit",
                workload.file().toString(),
                "--formula",
                workload.formula,
                "--family",
                workload.family,
                "--format",
                format));
        command.addAll(workload.flags());
        return Clock.seconds(() -> Programs.output(command.toArray(String[]::new)));
    }
}
