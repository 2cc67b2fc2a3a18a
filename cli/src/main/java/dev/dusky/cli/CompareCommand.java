package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.data.Table;
import dev.dusky.fit.Attempt;
import dev.dusky.report.ComparisonReport;
import dev.dusky.report.Format;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "compare",
        description = "Fits one model by every method that applies, side by side.",
        sortOptions = false,
        abbreviateSynopsis = true)
final class CompareCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    private ModelFlags model = new ModelFlags();

    @CommandLine.Option(
            names = "--methods",
            split = ",",
            paramLabel = "METHOD",
            description = "Only these methods, in this order.")
    private List<String> methods = new ArrayList<>();

    @Mixin
    private DataFlags data = new DataFlags();

    @Mixin
    private ReportFlag report = new ReportFlag();

    @Mixin
    private FormatFlag format = new FormatFlag();

    @Inject
    CompareCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(console, Format.TEXT);
        Analysis analysis = model.analysis();
        OutputFiles.check(report.files(), List.of(data.files(), model.files()));
        Table table = data.read(console);
        List<Attempt> attempts = console.withProgress(progress -> methods.isEmpty()
                ? analysis.progress(progress).compare(table)
                : analysis.progress(progress)
                        .compare(table, methods.stream().map(String::strip).toList()));
        ComparisonReport comparison = ComparisonReport.of(attempts);
        writer.write(comparison);
        report.write(comparison::html);
        return attempts.stream()
                        .anyMatch(attempt -> attempt instanceof Attempt.Fitted fitted
                                && !fitted.fit().converged())
                ? Main.NOT_CONVERGED
                : Main.DONE;
    }
}
