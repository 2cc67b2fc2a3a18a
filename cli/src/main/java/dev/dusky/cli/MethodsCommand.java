package dev.dusky.cli;

import dev.dusky.report.Format;
import dev.dusky.report.Report;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "methods", description = "Lists the installed methods, families and covariance structures.")
final class MethodsCommand implements Callable<Integer> {
    private final Provider<Providers> providers;

    @Mixin
    private final FormatFlag format;

    @Inject
    MethodsCommand(Provider<Providers> providers, FormatFlag format) {
        this.providers = providers;
        this.format = format;
    }

    @Override
    public Integer call() {
        Providers installed = providers.get();
        format.writer(Format.TEXT)
                .write(Report.ofProviders(installed.methods(), installed.families(), installed.structures()));
        return Main.DONE;
    }
}
