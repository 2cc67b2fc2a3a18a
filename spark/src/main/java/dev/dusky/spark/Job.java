package dev.dusky.spark;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.inference.Bootstrap;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.inference.Study;
import dev.dusky.inference.Truth;
import dev.dusky.internal.tables.TableBuilder;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;

/** The entry point for spark-submit. Its commands and flags are the API; this class is not. */
public final class Job {
    private final JobFlags flags;
    private final Analysis analysis;
    private final JobFiles files;
    private final ReplicateRunner runner;

    private Job(JobFlags flags, Analysis analysis, SparkSession session) throws IOException {
        this.flags = flags;
        this.analysis = analysis;
        files = new JobFiles(session, flags);
        runner = DuskySpark.runner(session);
    }

    public static void main(String[] arguments) throws IOException {
        try {
            JobFlags flags = new JobFlags(arguments);
            Analysis analysis = flags.analysis();
            try (SparkSession session = SparkSession.builder().getOrCreate()) {
                new Job(flags, analysis, session).run();
            }
        } catch (Exception failure) {
            // Spark throws its checked exception for a missing file without declaring it.
            if (!(failure instanceof InputException || failure instanceof AnalysisException)) {
                throw failure;
            }
            System.err.println("dusky: " + failure.getMessage());
            System.exit(2);
        }
    }

    private void run() {
        switch (flags.command) {
            case "fit" -> files.write(DuskySpark.fitBy(files.read(), flags.list("by"), analysis));
            case "bootstrap" -> bootstrap();
            default -> study();
        }
    }

    private void bootstrap() {
        Bootstrap bootstrap = Intervals.bootstrap(
                usable(analysis.fit(files.table())),
                flags.number("level", Double::parseDouble, 0.95),
                replicates(),
                flags.seed(),
                runner);
        double failed = report(bootstrap.failures());
        TableBuilder table = new TableBuilder(List.of("name"), "estimate", "lower", "upper", "failedReplicates");
        bootstrap
                .intervals()
                .forEach(interval -> table.add(
                        List.of(interval.name()), interval.estimate(), interval.lower(), interval.upper(), failed));
        files.write(table.build());
    }

    private void study() {
        List<String> methods = flags.list("methods");
        Truth truth = Truth.of(analysis.firstOf(methods), files.table(), flags.assignments("set", Double::parseDouble));
        tell(truth.notes(), truth.warnings());
        Study study = Study.run(
                truth.simulator(),
                methods,
                flags.assignments("option", text -> text),
                replicates(),
                flags.seed(),
                runner);
        report(study.failures());
        files.write(study.summary());
    }

    private int replicates() {
        return flags.number("replicates", Integer::parseInt, 1000);
    }

    private static void tell(List<String> notes, List<Warning> warnings) {
        Stream.concat(notes.stream(), warnings.stream().map(Warning::message))
                .forEach(sentence -> System.err.println("dusky: " + sentence));
    }

    private static Fit usable(Fit fit) {
        tell(fit.notes(), fit.warnings());
        if (!fit.converged()) {
            throw new InputException("The fit to simulate from did not converge.");
        }
        return fit;
    }
    /** Prints the failed replicates, and returns their number. */
    private static double report(Table failures) {
        IntStream.range(0, failures.rowCount())
                .forEach(row ->
                        System.err.println("dusky: " + failures.column("method").cell(row) + " failed in "
                                + failures.column("replicates").cell(row) + " replicates: "
                                + failures.column("reason").cell(row)));
        return Arrays.stream(failures.column("replicates").numbers()).sum();
    }
}
