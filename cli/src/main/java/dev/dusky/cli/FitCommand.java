package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Tests;
import dev.dusky.io.SavedFits;
import dev.dusky.report.FitReport;
import dev.dusky.report.Format;
import dev.dusky.report.TableReport;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "fit", description = "Fits one model by one method.", sortOptions = false, abbreviateSynopsis = true)
final class FitCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    private ModelFlags model = new ModelFlags();

    @Mixin
    private MethodFlag method = new MethodFlag();

    @Mixin
    private DataFlags data = new DataFlags();

    @Mixin
    private IntervalFlags intervals = new IntervalFlags();

    @CommandLine.Option(
            names = "--against",
            paramLabel = "FORMULA",
            description = "Write the likelihood-ratio test against this nested model.")
    private @Nullable String against;

    @Mixin
    private GroupFlag groups = new GroupFlag();

    @Mixin
    private ExtractFlags extract = new ExtractFlags();

    @CommandLine.Option(names = "--save", paramLabel = "FILE", description = "Also save the fit, for predict and test.")
    private @Nullable Path save;

    @Mixin
    private ReportFlag report = new ReportFlag();

    @Mixin
    private FormatFlag format = new FormatFlag();

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec command = CommandLine.Model.CommandSpec.create();

    @Inject
    FitCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(console, Format.TEXT);
        Analysis analysis = method.apply(model.analysis());
        extract.check(against != null);
        if (groups.isGiven()) {
            if (Stream.of("--intervals", "--against", "--table", "--units", "--save", "--report")
                    .anyMatch(command.commandLine().getParseResult()::hasMatchedOption)) {
                throw new InputException(
                        "--by cannot go with --intervals, --against, --table, --units, --save or --report.");
            }
            writer.write(TableReport.of(
                    groups.fit(analysis, data.read(console), model.settings().threads(), console)));
            return Main.DONE;
        }
        OutputFiles.check(
                Stream.concat(Stream.ofNullable(save), report.files().stream()).toList(),
                List.of(data.files(), model.files(), extract.files()));
        Table rows = data.read(console);
        long start = System.nanoTime();
        Fit fit = console.withProgress(progress -> analysis.progress(progress).fit(rows));
        Duration time = Duration.ofNanos(System.nanoTime() - start);
        // Saved first, so that a later refusal does not cost a long fit.
        if (save != null) {
            SavedFits.save(fit, save);
        }
        Optional<Fit> other = Optional.ofNullable(against).map(formula -> otherFit(formula, fit, rows));
        Optional<TableReport> table = other.map(
                        nested -> TableReport.ofLikelihoodRatio(Tests.likelihoodRatio(fit, nested)))
                .or(() -> extract.extract(fit));
        FitReport summary = intervals.report(fit, console).withTime(time);
        if (table.isPresent()) {
            Outcomes.tellOf(Stream.concat(Stream.of(fit), other.stream()).toList());
        }
        writer.write(table.isPresent() ? table.get() : summary);
        report.write(summary::html);
        return Outcomes.status(fit);
    }

    /** By the same method if that can fit it, which one that needs a random term may not. */
    private Fit otherFit(String formula, Fit fit, Table rows) {
        Analysis other = model.analysis(formula);
        Design design = other.design(rows);
        boolean plain = design.randomTerms().isEmpty()
                && Dusky.estimators().stream()
                        .anyMatch(same -> same.name().equals(fit.method())
                                && same.refusal(design).isPresent());
        return console.withProgress(progress ->
                (plain ? other : other.method(fit.method())).progress(progress).fit(rows));
    }
}
