package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Bootstrap;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.NestedTest;
import dev.dusky.inference.Ratios;
import dev.dusky.inference.Tests;
import dev.dusky.internal.providers.BuiltInMethods;
import dev.dusky.internal.providers.Refusals;
import dev.dusky.io.SavedFits;
import dev.dusky.report.FitReport;
import dev.dusky.report.Format;
import dev.dusky.report.TableReport;
import dev.dusky.request.IntervalRequest;
import dev.dusky.request.Request;
import dev.dusky.request.Sources;
import dev.dusky.request.Wanted;
import dev.dusky.spi.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "fit", description = "Fits one model by one method.", sortOptions = false, abbreviateSynopsis = true)
final class FitCommand implements Callable<Integer> {
    private final Tasks tasks;
    private final GroupTable groups;
    private final Provider<Providers> providers;

    @Mixin
    private ModelFlags model = new ModelFlags();

    @Mixin
    private MethodFlag method = new MethodFlag();

    @Mixin
    private final DataFlags data;

    @Mixin
    private IntervalFlags intervals = new IntervalFlags();

    @CommandLine.Option(
            names = "--against",
            paramLabel = "FORMULA",
            description = "Write the likelihood-ratio test against this nested model. If the fixed effects differ,"
                    + " REML fits are made again by maximum likelihood.")
    private @Nullable String against;

    @CommandLine.Option(
            names = "--by",
            split = ",",
            paramLabel = "COLUMN",
            description = "Fit the rows of each value of these columns apart, and write a tidy table.")
    private List<String> by = new ArrayList<>();

    @Mixin
    private ExtractFlags extract = new ExtractFlags();

    @CommandLine.Option(names = "--save", paramLabel = "FILE", description = "Also save the fit, for predict and test.")
    private @Nullable String save;

    @Mixin
    private ReportFlag report = new ReportFlag();

    @Mixin
    private final FormatFlag format;

    @Inject
    FitCommand(Tasks tasks, GroupTable groups, Provider<Providers> providers, DataFlags data, FormatFlag format) {
        this.tasks = tasks;
        this.groups = groups;
        this.providers = providers;
        this.data = data;
        this.format = format;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(Format.TEXT);
        Request<Wanted.Fitting> request = model.request(
                data,
                method.methods(),
                new Wanted.Fitting(
                        by,
                        intervals.request(),
                        Optional.ofNullable(against),
                        intervals.exponentiate(),
                        extract.request(),
                        Optional.ofNullable(save),
                        report.location()));
        if (request.wanted().by().isEmpty()) {
            return fitAll(request, data.sources(), writer);
        }
        Table fits = groups.fit(request, data.sources());
        writer.write(TableReport.of(fits));
        return GroupTable.faults(fits).isEmpty() ? Main.DONE : Main.FAULT;
    }

    private int fitAll(Request<Wanted.Fitting> request, Sources sources, ResultWriter writer) {
        Wanted.Fitting wanted = request.wanted();
        OutputFiles.check(request);
        Analysis analysis = request.analysis(sources);
        Table rows = request.data().read(sources);
        long start = System.nanoTime();
        Fit fit = tasks.fit(analysis, rows);
        Duration time = Duration.ofNanos(System.nanoTime() - start);
        // Saved first, so that a later refusal does not cost a long fit.
        wanted.save().ifPresent(location -> SavedFits.save(fit, FileSources.path(location)));
        wanted.exponentiate().ifPresent(level -> Ratios.require(fit));
        Optional<NestedTest> test = wanted.against()
                .map(formula -> Tests.against(
                        fit, otherFit(request.model().withFormula(formula).analysis(sources), fit, rows)));
        Optional<TableReport> extracted =
                test.map(TableReport::ofNestedTest).or(() -> FitTables.extract(fit, wanted.extract(), sources));
        FitReport summary = wanted.intervals()
                .map(limits -> withIntervals(fit, limits))
                .orElseGet(() -> FitReport.of(fit))
                .withTime(time);
        Optional<TableReport> table = extracted.or(() ->
                wanted.exponentiate().stream().mapToObj(summary::exponentiated).findFirst());
        if (table.isPresent()) {
            test.ifPresentOrElse(Outcomes::tellOf, () -> Outcomes.tellOf(List.of(fit)));
        }
        tellOfIdleFlags(wanted, fit, extracted.isPresent());
        writer.write(table.isPresent() ? table.get() : summary);
        wanted.report().ifPresent(location -> OutputFiles.write(location, summary.html()));
        return Outcomes.status(fit);
    }

    /** Scripts may pass them, so they are not refused. */
    private void tellOfIdleFlags(Wanted.Fitting wanted, Fit fit, boolean isExtracted) {
        if (intervals.hasIdleLevel()) {
            Outcomes.note(List.of("--level has no effect without --intervals or --exponentiate."));
        }
        if (isExtracted && wanted.intervals().isPresent() && wanted.report().isEmpty()) {
            Outcomes.note(
                    List.of("The intervals are not part of this table; only the summary and --report have them."));
        }
        if (wanted.against().isPresent() && fit.settings().options().containsKey("df")) {
            Outcomes.note(List.of("A likelihood ratio does not use --df. For F tests, give --table term-tests."));
        }
    }

    /** Refits would start from estimates that are not final, so a fit that has not converged gets only Wald's. */
    private FitReport withIntervals(Fit fit, IntervalRequest wanted) {
        FitReport plain = FitReport.of(fit);
        return switch (wanted.kind()) {
            case WALD -> plain.withWaldIntervals(wanted.level());
            case PROFILE -> fit.converged() ? plain.withProfileIntervals(wanted.level()) : plain;
            case BOOTSTRAP ->
                fit.converged() ? plain.withBootstrapIntervals(wanted.level(), bootstrap(fit, wanted)) : plain;
        };
    }

    private Bootstrap bootstrap(Fit fit, IntervalRequest wanted) {
        Settings settings = fit.settings();
        Bootstrap bootstrap = tasks.withRunner(
                settings.threads(),
                runner -> Intervals.bootstrap(fit, wanted.level(), wanted.replicates(), settings.seed(), runner));
        Outcomes.warnOfFailures(bootstrap.failures());
        return bootstrap;
    }

    /**
     * By the same method if that can fit it. One that needs a random term may not, and one that was chosen for some
     * groups' own distribution may not fit other groups.
     */
    private Fit otherFit(Analysis other, Fit fit, Table rows) {
        Design design = other.design(rows);
        boolean ofLevels = fit.effectsDistribution().kind() == EffectsDistribution.Kind.PER_LEVEL;
        boolean plain = (design.randomTerms().isEmpty() || ofLevels)
                && providers.get().methods().stream()
                        .anyMatch(same -> same.name().equals(fit.method())
                                && Refusals.of(same, design).isPresent());
        // The default for a linear normal model would be restricted.
        Analysis usual = ofLevels && design.effectsDistribution().groups().isEmpty()
                ? other.method(BuiltInMethods.maximumLikelihood())
                : other;
        return tasks.fit(plain ? usual : other.method(fit.method()), rows);
    }
}
