package dev.dusky.cli;

import dev.dusky.fit.Fit;
import dev.dusky.inference.Checks;
import dev.dusky.report.Format;
import dev.dusky.report.TableReport;
import dev.dusky.request.Request;
import dev.dusky.request.Wanted;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "check",
        description = "Fits a model, and checks whether it suits the data.",
        sortOptions = false,
        abbreviateSynopsis = true)
final class CheckCommand implements Callable<Integer> {
    private final Tasks tasks;

    @Mixin
    private ModelFlags model = new ModelFlags();

    @Mixin
    private MethodFlag method = new MethodFlag();

    @Mixin
    private final DataFlags data;

    @Mixin
    private final FormatFlag format;

    @Inject
    CheckCommand(Tasks tasks, DataFlags data, FormatFlag format) {
        this.tasks = tasks;
        this.data = data;
        this.format = format;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(Format.TEXT);
        Request<Wanted.Fitting> request =
                model.request(data, method.methods(), Wanted.Fitting.of(List.of(), Optional.empty()));
        Fit fit = tasks.fit(request.analysis(data.sources()), request.data().read(data.sources()));
        Outcomes.tellOf(List.of(fit));
        writer.write(TableReport.ofTests(Checks.of(fit).table()));
        return Outcomes.status(fit);
    }
}
