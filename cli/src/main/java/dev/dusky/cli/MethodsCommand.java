package dev.dusky.cli;

import dev.dusky.report.Format;
import dev.dusky.report.Report;
import jakarta.inject.Inject;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "methods", description = "Lists the installed methods, families and covariance structures.")
final class MethodsCommand implements Callable<Integer> {
    private final Console console;
    private final jakarta.inject.Provider<Report> catalogue;

    @Mixin
    private FormatFlag format = new FormatFlag();

    @Inject
    MethodsCommand(Console console, jakarta.inject.Provider<Report> catalogue) {
        this.console = console;
        this.catalogue = catalogue;
    }

    @Override
    public Integer call() {
        format.writer(console, Format.TEXT).write(catalogue.get());
        return Main.DONE;
    }
}
