package dev.dusky.cli;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.dusky.Dusky;
import dev.dusky.report.Report;

/** What the commands are given: the streams and the installed providers. */
final class CommandModule extends AbstractModule {
    private final Console console;

    CommandModule(Console console) {
        this.console = console;
    }

    @Override
    protected void configure() {
        bind(Console.class).toInstance(console);
    }

    @Provides
    Report catalogue() {
        return Report.ofProviders(Dusky.estimators(), Dusky.models(), Dusky.structures());
    }
}
