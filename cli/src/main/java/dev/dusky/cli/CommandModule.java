package dev.dusky.cli;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.dusky.Dusky;
import dev.dusky.cli.output.Catalogue;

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
    Catalogue catalogue() {
        return new Catalogue(Dusky.estimators(), Dusky.models(), Dusky.structures());
    }
}
