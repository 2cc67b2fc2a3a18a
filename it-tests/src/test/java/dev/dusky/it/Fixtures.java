package dev.dusky.it;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.inference.Interval;
import dev.dusky.io.Tables;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The data sets that tests share. Tests run in this module's folder. */
public final class Fixtures {
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    public static final Path SALAMANDER = ROOT.resolve("examples/salamander.csv");
    /** Simulated, with a response for every family; oracle/make.R writes it. */
    public static final Path TRIAL = ROOT.resolve("it-tests/src/test/resources/oracle/trial.csv");

    public static final String BY_CROSS = "mate ~ 0 + cross + (1|female) + (1|male)";

    private Fixtures() {}

    public static Table salamander() {
        return Tables.read(SALAMANDER);
    }

    /** One experiment, or all three if it is 0. */
    public static Table salamander(int experiment) {
        return experiment == 0 ? salamander() : salamander().where("experiment", Integer.toString(experiment));
    }

    public static Table trial() {
        return Tables.read(TRIAL);
    }

    /** A data set that is not part of the repository; the test is skipped where it is absent. */
    public static Path reference(String name) {
        Path file = ROOT.resolveSibling("shared/reference/data").resolve(name + ".csv");
        assumeTrue(Files.exists(file), "The reference data set " + name + " is not beside the checkout.");
        return file;
    }

    /** The table with a column added or replaced. */
    public static Table with(Table table, Column column) {
        return Table.of(Stream.concat(
                        table.columnNames().stream()
                                .filter(name -> !name.equals(column.name()))
                                .map(table::column),
                        Stream.of(column))
                .toList());
    }

    /** Numbers written as {@code phi=2 power=1.5}. */
    public static Map<String, Double> numbers(String text) {
        return Stream.of(text.split(" ", -1))
                .map(pair -> pair.split("=", -1))
                .collect(Collectors.toMap(pair -> pair[0], pair -> Double.valueOf(pair[1])));
    }

    public static double[] estimates(Fit fit) {
        return fit.fixedEffects().stream().mapToDouble(Estimate::estimate).toArray();
    }

    public static double[] standardErrors(Fit fit) {
        return fit.fixedEffects().stream()
                .mapToDouble(effect -> effect.standardError().orElseThrow())
                .toArray();
    }

    /** The first variance of each random term. */
    public static double[] variances(Fit fit) {
        return fit.randomEffects().stream()
                .mapToDouble(term -> term.covariance()[0][0])
                .toArray();
    }

    public static List<String> warningCodes(Fit fit) {
        return fit.warnings().stream().map(Warning::code).toList();
    }

    /** Each interval's lower and upper limit in turn. */
    public static double[] limits(List<Interval> intervals) {
        return intervals.stream()
                .flatMapToDouble(interval -> DoubleStream.of(interval.lower(), interval.upper()))
                .toArray();
    }
}
