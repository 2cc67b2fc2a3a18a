package dev.dusky.it.benchmark;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Prints the tables of the performance page. The arguments name workloads, or "other"; with none, everything runs. */
public final class Benchmarks {
    private Benchmarks() {}

    public static void main(String[] arguments) throws RunnerException {
        Predicate<String> wanted =
                name -> arguments.length == 0 || List.of(arguments).contains(name);
        System.out.println("| workload | first (s) | warm (s) | peak MB | faster peer | its time (s) | ratio | "
                + "log-likelihood less the peer's |\n|---|--:|--:|--:|---|--:|--:|--:|");
        List<String> processes = new ArrayList<>(List.of("", WholeProcess.HEADER));
        for (Workload workload : Workload.values()) {
            if (wanted.test(workload.label())) {
                Peer peer = Peer.fastest(workload);
                System.out.println(row(workload, peer));
                if (!workload.peers().isEmpty() && workload.refinement.isEmpty()) {
                    processes.add(WholeProcess.row(workload, peer));
                }
            }
        }
        processes.forEach(System.out::println);
        if (wanted.test("other")) {
            OtherFigures.print();
        }
    }

    static String figure(double value) {
        return Double.isNaN(value) ? "" : new BigDecimal(value, new MathContext(3)).toPlainString();
    }

    private static String row(Workload workload, Peer peer) throws RunnerException {
        // Without a limit the collector takes what memory the machine has, needed or not.
        double[] own = Programs.numbers(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                Set.of(Workload.CROSSED_1M, Workload.CROSSED_1M_EP, Workload.WIDE_500K)
                                .contains(workload)
                        ? "-Xmx1600m"
                        : "-Xmx800m",
                "-cp",
                System.getProperty("java.class.path"),
                OneWorkload.class.getName(),
                workload.name());
        double warm = workload.isSmall() ? byJmh(workload) : own[3];
        double gain = workload.refinement.isPresent() ? Double.NaN : own[2] - peer.logLikelihood();
        boolean isWorse = gain < (workload == Workload.NESTED_1M ? -0.05 : -0.001);
        return "| "
                + String.join(
                        " | ",
                        workload.label(),
                        figure(own[0]),
                        figure(warm),
                        figure(own[1]),
                        peer.name(),
                        figure(peer.seconds()),
                        isWorse ? "void" : figure(peer.seconds() / warm),
                        Double.isNaN(gain) ? "" : String.format(Locale.ROOT, "%.5f", Math.round(gain * 1e5) / 1e5))
                + " |";
    }

    private static double byJmh(Workload workload) throws RunnerException {
        return new Runner(new OptionsBuilder()
                        .include(SmallFits.class.getName())
                        .param("workload", workload.name())
                        .verbosity(VerboseMode.SILENT)
                        .shouldFailOnError(true)
                        .build())
                .runSingle()
                .getPrimaryResult()
                .getScore();
    }
}
