package dev.dusky.spark;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.inference.Bootstrap;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.inference.Study;
import dev.dusky.inference.Truth;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.request.IntervalRequest;
import dev.dusky.request.Request;
import dev.dusky.request.Wanted;
import dev.dusky.spi.Settings;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;

/** The entry point for spark-submit. Its commands and flags are the API; this class is not. */
public final class Job {
    private final JobFiles files;
    private final ReplicateRunner runner;

    private Job(JobFlags flags, SparkSession session) throws IOException {
        files = new JobFiles(session, flags);
        runner = DuskySpark.runner(session);
    }

    public static void main(String[] arguments) throws IOException {
        try {
            run(arguments);
        } catch (Exception failure) {
            // Spark throws its checked exception for a missing file without declaring it.
            if (!(failure instanceof InputException || failure instanceof AnalysisException)) {
                throw failure;
            }
            System.err.println("dusky: " + failure.getMessage()
                    + (failure instanceof InputException refused ? JobFlags.pointTo(refused.settings()) : ""));
            System.exit(2);
        }
    }

    /** The request is checked first, because a session takes many seconds to start. */
    static void run(String... arguments) throws IOException {
        JobFlags flags = new JobFlags(arguments);
        Consumer<Job> command = switch (flags.command) {
            case "fit" -> bound(Job::fit, flags.fit());
            case "bootstrap" -> bound(Job::bootstrap, flags.bootstrap());
            default -> bound(Job::study, flags.study());
        };
        try (SparkSession session = SparkSession.builder().getOrCreate()) {
            command.accept(new Job(flags, session));
        }
    }

    private static <W extends Wanted> Consumer<Job> bound(BiConsumer<Job, Request<W>> command, Request<W> request) {
        return job -> command.accept(job, request);
    }

    private void fit(Request<Wanted.Fitting> request) {
        Analysis analysis = request.analysis(files);
        List<String> keys = request.wanted().by();
        files.write(DuskySpark.fitBy(
                files.read(request.data().location(), columns -> RowTables.needed(columns, keys, analysis)),
                keys,
                analysis));
    }

    private void bootstrap(Request<Wanted.Fitting> request) {
        IntervalRequest wanted = request.wanted().intervals().orElseThrow();
        Analysis analysis = request.analysis(files);
        Fit fit = usable(analysis.fit(files.data(request.data().location(), analysis::columnsAmong)));
        Bootstrap bootstrap = Intervals.bootstrap(
                fit, wanted.level(), wanted.replicates(), fit.settings().seed(), runner);
        double failed = report(bootstrap.failures());
        TableBuilder table = new TableBuilder(List.of("name"), "estimate", "lower", "upper", "failedReplicates");
        bootstrap
                .intervals()
                .forEach(interval -> table.add(
                        List.of(interval.name()), interval.estimate(), interval.lower(), interval.upper(), failed));
        files.write(table.build());
    }

    private void study(Request<Wanted.Study> request) {
        Wanted.Simulation wanted = request.wanted().simulation();
        Settings settings = request.model().settings();
        Analysis analysis = request.analysis(files);
        Truth truth = Truth.of(analysis, files.data(request.data().location(), analysis::columnsAmong), wanted.truth());
        tell(truth.notes(), truth.warnings());
        Study study = Study.run(
                truth.simulator(), request.methods(), settings.options(), wanted.replicates(), settings.seed(), runner);
        report(study.failures());
        files.write(study.summary());
    }

    private static void tell(List<String> notes, List<Warning> warnings) {
        Stream.concat(notes.stream(), warnings.stream().map(Warning::message))
                .forEach(sentence -> System.err.println("dusky: " + sentence));
    }

    private static Fit usable(Fit fit) {
        tell(fit.notes(), fit.warnings());
        if (!fit.converged()) {
            throw new InputException(Code.SETTING, "The fit to simulate from did not converge.");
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
