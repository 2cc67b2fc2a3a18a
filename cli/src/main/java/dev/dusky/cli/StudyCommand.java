package dev.dusky.cli;

import dev.dusky.inference.ReplicateRunner;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Study;
import dev.dusky.report.Format;
import dev.dusky.report.TableReport;
import dev.dusky.spi.Settings;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "study",
        description = "Fits many simulated data sets by several methods, and reports bias, spread and coverage.",
        sortOptions = false,
        abbreviateSynopsis = true)
final class StudyCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    private ModelFlags model = new ModelFlags();

    @CommandLine.Option(
            names = "--methods",
            required = true,
            split = ",",
            paramLabel = "METHOD",
            description = "The methods to study. The first also estimates what is not set.")
    private List<String> methods = new ArrayList<>();

    @Mixin
    private DataFlags data = new DataFlags();

    @Mixin
    private TruthFlags truth = new TruthFlags();

    @CommandLine.Option(
            names = "--replicates",
            paramLabel = "N",
            description = "The number of data sets; 1000 by default.")
    private int replicates = 1000;

    @Mixin
    private FormatFlag format = new FormatFlag();

    @Inject
    StudyCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(console, Format.TEXT);
        Settings settings = model.settings();
        Simulator simulator = truth.simulator(model, model.analysis().firstOf(methods), data.read(console), console);
        Study study = console.withProgress(progress -> Study.run(
                simulator,
                methods,
                settings.options(),
                replicates,
                settings.seed(),
                ReplicateRunner.onThreads(settings.threads(), progress)));
        Outcomes.warnOfFailures(study.failures());
        writer.write(TableReport.of(study.summary()));
        return Main.DONE;
    }
}
