package dev.dusky.cli;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.dusky.Dusky;
import dev.dusky.inference.ReplicateRunner;

/** All that the commands are given. They and their flags declare what they need, and make none of it themselves. */
final class CommandModule extends AbstractModule {
    private final Console console;

    CommandModule(Console console) {
        this.console = console;
    }

    @Override
    protected void configure() {
        bind(Console.class).toInstance(console);
        bind(Runners.class).toInstance(ReplicateRunner::onThreads);
    }

    /** Commands are made before the plugins are loaded, so they must ask for these through a provider. */
    @Provides
    static Providers providers() {
        return new Providers(Dusky.estimators(), Dusky.models(), Dusky.structures());
    }

    @Provides
    static Writers writers(Console streams) {
        return format -> report -> report.write(format, streams.out());
    }

    @Provides
    static ProgressDisplay progress(Console streams) {
        return streams.isTerminal() ? new ProgressBar(streams.err(), System::nanoTime) : ProgressDisplay.NONE;
    }
}
