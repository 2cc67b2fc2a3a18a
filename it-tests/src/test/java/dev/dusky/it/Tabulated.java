package dev.dusky.it;

import dev.dusky.data.Table;
import dev.dusky.io.ReadOptions;
import dev.dusky.io.Tables;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Simulated rows with a frequency {@code n} that depends on {@code x}, and a response for every family. */
final class Tabulated {
    static final String CSV = csv();
    static final Table TABLE = read(CSV);

    /** The same observations, one to a row and in the same order. */
    static final Table ROWS = untabulated();

    private Tabulated() {}

    static Table read(String csv) {
        return Tables.read(new ByteArrayInputStream(csv.getBytes(StandardCharsets.UTF_8)), ReadOptions.defaults());
    }

    /** Runs a command on the table; the flags are split at spaces. */
    static Run run(String command, String formula, String flags) {
        return run(CSV, command, formula, flags);
    }

    /** As {@link Run#withInput}, with what is logged added to standard error. */
    static Run run(String csv, String command, String formula, String flags) {
        String[] arguments = Stream.concat(
                        Stream.of(command, "-", "--formula", formula),
                        Stream.of(flags.split(" "))
                                .filter(word -> !word.isEmpty())
                                .map(word -> word.replace('_', ' ')))
                .toArray(String[]::new);
        return logged(() -> Run.withInput(csv, arguments));
    }

    static Run logged(Supplier<Run> command) {
        PrintStream usual = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
        try {
            Run run = command.get();
            return new Run(run.status(), run.out(), run.err() + log.toString(StandardCharsets.UTF_8));
        } finally {
            System.setErr(usual);
        }
    }

    private static Table untabulated() {
        double[] frequencies = TABLE.column("n").numbers();
        return TABLE.select(IntStream.range(0, frequencies.length)
                .flatMap(row -> IntStream.generate(() -> row).limit((long) frequencies[row]))
                .toArray());
    }

    private static String csv() {
        Random random = new Random(4);
        StringBuilder csv = new StringBuilder("g,a,b,x,n,binary,answer,count,amount,share,grade,status\n");
        for (int group = 0; group < 12; group++) {
            double effect = 0.6 * random.nextGaussian();
            double slope = 0.3 + 0.3 * random.nextGaussian();
            for (int row = 0; row < 12; row++) {
                double x = random.nextGaussian();
                double mean = Math.exp(effect + slope * x);
                double amount = mean * Math.exp(0.5 * random.nextGaussian());
                boolean success = random.nextDouble() < mean / (1 + mean);
                csv.append(String.format(
                        Locale.ROOT,
                        "%d,a%d,b%d,%.3f,%d,%d,%s,%d,%.4f,%.4f,%d,%d\n",
                        group,
                        row % 2,
                        row % 3,
                        x,
                        1 + random.nextInt(2) + (x > 0.5 ? 2 : 0),
                        success ? 1 : 0,
                        success ? "dead" : "alive",
                        (int) (3 * amount),
                        amount,
                        amount / (1 + amount),
                        Math.min(2, (int) (1.3 * amount)),
                        success ? 2 : 1));
            }
        }
        return csv.toString();
    }
}
