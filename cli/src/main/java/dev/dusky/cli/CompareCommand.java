package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.data.Table;
import dev.dusky.fit.Attempt;
import dev.dusky.report.ComparisonReport;
import dev.dusky.report.Format;
import dev.dusky.request.Request;
import dev.dusky.request.Wanted;
import jakarta.inject.Inject;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "compare",
        description = "Fits one model by every method that applies, side by side.",
        sortOptions = false,
        abbreviateSynopsis = true)
final class CompareCommand implements Callable<Integer> {
    private final Tasks tasks;
    private final PrintWriter err;

    @Mixin
    private ModelFlags model = new ModelFlags();

    @CommandLine.Option(
            names = "--methods",
            split = ",",
            paramLabel = "METHOD",
            description = "Only these methods, in this order.")
    private List<String> methods = new ArrayList<>();

    @Mixin
    private final DataFlags data;

    @Mixin
    private ReportFlag report = new ReportFlag();

    @Mixin
    private final FormatFlag format;

    @Inject
    CompareCommand(Tasks tasks, DataFlags data, FormatFlag format, Console console) {
        err = console.err();
        this.tasks = tasks;
        this.data = data;
        this.format = format;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(Format.TEXT);
        Request<Wanted.Comparison> request = model.request(data, methods, new Wanted.Comparison(report.location()));
        OutputFiles.check(request);
        Analysis analysis = request.analysis(data.sources());
        Table rows = request.data().read(data.sources());
        List<Attempt> attempts =
                tasks.withProgress(progress -> request.methods().isEmpty()
                        ? analysis.progress(progress).compare(rows)
                        : analysis.progress(progress).compare(rows, request.methods()));
        List<String> faults = attempts.stream()
                .flatMap(attempt -> attempt instanceof Attempt.Refused refused && refused.isFault()
                        ? Stream.of(refused.method() + ": " + refused.reason())
                        : Stream.empty())
                .toList();
        faults.forEach(fault -> err.println("dusky: " + fault));
        if (!faults.isEmpty() && attempts.stream().noneMatch(Attempt.Fitted.class::isInstance)) {
            return Main.FAULT;
        }
        ComparisonReport comparison = ComparisonReport.of(attempts);
        writer.write(comparison);
        request.wanted().report().ifPresent(location -> OutputFiles.write(location, comparison.html()));
        return faults.isEmpty() ? status(attempts) : Main.FAULT;
    }

    private static int status(List<Attempt> attempts) {

        for (Attempt attempt : attempts) {
            if (attempt instanceof Attempt.Fitted fitted && !fitted.fit().converged()) {
                return Main.NOT_CONVERGED;
            }
        }
        return Main.DONE;
    }
}
