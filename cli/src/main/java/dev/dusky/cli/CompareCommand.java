package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.cli.output.Comparison;
import dev.dusky.cli.output.ResultWriter;
import dev.dusky.data.Table;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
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
        ResultWriter writer = format.writer(console, "text");
        Analysis analysis = model.analysis();
        OutputFiles.check(report.files(), List.of(data.files(), model.files()));
        Table table = data.read(console);
        Comparison comparison = new Comparison(console.withProgress(progress -> methods.isEmpty()
                ? analysis.progress(progress).compare(table)
                : analysis.progress(progress)
                        .compare(table, methods.stream().map(String::strip).toList())));
        if (comparison.fitted().isEmpty()) {
            throw new InputException("No method could fit this model."
                    + comparison.refused().stream()
                            .map(refused -> "\n  " + refused.method() + ": " + refused.reason())
                            .collect(Collectors.joining()));
        }
        writer.write(comparison);
        report.write(comparison.attempts(), Optional.empty());
        return comparison.fitted().stream().allMatch(attempt -> attempt.fit().converged())
                ? Main.DONE
                : Main.NOT_CONVERGED;
    }
}
