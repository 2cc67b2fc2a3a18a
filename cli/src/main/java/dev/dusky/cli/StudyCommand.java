package dev.dusky.cli;

import dev.dusky.inference.Simulator;
import dev.dusky.inference.Study;
import dev.dusky.report.Format;
import dev.dusky.report.TableReport;
import dev.dusky.request.Request;
import dev.dusky.request.Wanted;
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
    private final Tasks tasks;
    private final Simulators simulators;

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
    private final DataFlags data;

    @Mixin
    private TruthFlags truth = new TruthFlags();

    @CommandLine.Option(
            names = "--replicates",
            paramLabel = "N",
            description = "The number of data sets; 1000 by default.")
    private int replicates = Wanted.USUAL_REPLICATES;

    @Mixin
    private final FormatFlag format;

    @Inject
    StudyCommand(Tasks tasks, Simulators simulators, DataFlags data, FormatFlag format) {
        this.tasks = tasks;
        this.simulators = simulators;
        this.data = data;
        this.format = format;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(Format.TEXT);
        Request<Wanted.Study> request = model.request(data, methods, new Wanted.Study(truth.simulation(replicates)));
        Wanted.Simulation wanted = request.wanted().simulation();
        Settings settings = request.model().settings();
        Simulator simulator = simulators.of(
                request.model(),
                request.analysis(data.sources()),
                request.data().read(data.sources()),
                wanted.truth());
        Study study = tasks.withRunner(
                settings.threads(),
                runner -> Study.run(
                        simulator,
                        request.methods(),
                        settings.options(),
                        wanted.replicates(),
                        settings.seed(),
                        runner));
        Outcomes.warnOfFailures(study.failures());
        writer.write(TableReport.of(study.summary()));
        return Main.DONE;
    }
}
