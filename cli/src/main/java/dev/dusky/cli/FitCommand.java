package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.cli.output.ResultWriter;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import jakarta.inject.Inject;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "fit", description = "Fits one model by one method.", sortOptions = false, abbreviateSynopsis = true)
final class FitCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    private ModelFlags model = new ModelFlags();

    @CommandLine.Option(
            names = "--method",
            paramLabel = "METHOD",
            description = "One of 'dusky methods'; the best suited by default.")
    private @Nullable String method;

    @Mixin
    private DataFlags data = new DataFlags();

    @Mixin
    private ExtractFlags extract = new ExtractFlags();

    @Mixin
    private FormatFlag format = new FormatFlag();

    @Inject
    FitCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(console);
        Analysis analysis = method == null ? model.analysis() : model.analysis().method(method);
        extract.check();
        Table rows = data.read(console);
        Fit fit = console.withProgress(progress -> analysis.progress(progress).fit(rows));
        extract.extract(fit)
                .ifPresentOrElse(
                        table -> {
                            fit.warnings()
                                    .forEach(warning -> LoggerFactory.getLogger(FitCommand.class)
                                            .warn("{}", warning.message()));
                            writer.write(table);
                        },
                        () -> writer.write(fit));
        return fit.converged() ? Main.DONE : Main.NOT_CONVERGED;
    }
}
