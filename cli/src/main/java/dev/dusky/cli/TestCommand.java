package dev.dusky.cli;

import dev.dusky.fit.Fit;
import dev.dusky.inference.Tests;
import dev.dusky.io.SavedFits;
import dev.dusky.report.Format;
import dev.dusky.report.Report;
import dev.dusky.report.TableReport;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "test", description = "Tests two nested, saved fits by their likelihood ratio.")
final class TestCommand implements Callable<Integer> {

    @CommandLine.Parameters(arity = "2", paramLabel = "SAVED_FIT", description = "Two files written by fit --save.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private final FormatFlag format;

    @Inject
    TestCommand(FormatFlag format) {
        this.format = format;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(Format.TEXT);
        List<Fit> fits = List.of(SavedFits.load(files.get(0)), SavedFits.load(files.get(1)));
        Report test = TableReport.ofLikelihoodRatio(Tests.likelihoodRatio(fits.get(0), fits.get(1)));
        Outcomes.tellOf(fits);
        writer.write(test);
        return Main.DONE;
    }
}
