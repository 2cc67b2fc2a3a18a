package dev.dusky.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Module;
import com.google.inject.util.Modules;
import dev.dusky.Dusky;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.report.Format;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.Serializable;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each part can be replaced in the module, so no command makes its own. */
class CommandModuleTest {
    private static final String DATA = "y,g,k\n1,a,p\n3,a,q\n5,b,p\n7,b,q\n9,c,p\n12,c,q\n";

    private final StringWriter out = new StringWriter();
    private final List<String> events = new CopyOnWriteArrayList<>();

    private void run(Module replacement, String arguments) {
        StringWriter err = new StringWriter();
        Console console = new Console(
                new ByteArrayInputStream(DATA.getBytes(StandardCharsets.UTF_8)),
                new PrintWriter(out),
                new PrintWriter(err),
                false);
        int status = Main.run(Modules.override(new CommandModule(console)).with(replacement), arguments.split(" +"));
        assertThat(status).as(err.toString()).isZero();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            fit - --formula y~(1|g) --intervals bootstrap --replicates 4,  4
            fit - --formula y~1 --by k,                                    2
            study - --formula y~(1|g) --methods reml --replicates 5,       5
            """)
    void replicatesGoToTheBoundRunner(String arguments, int count) {
        Runners recording = (threads, progress) -> new ReplicateRunner() {
            @Override
            public <T extends Serializable> List<T> run(Task<T> task, int replicates) {
                events.add(replicates + " on " + threads);
                return IntStream.range(0, replicates).mapToObj(task::run).toList();
            }
        };
        run(binder -> binder.bind(Runners.class).toInstance(recording), arguments + " --threads 3");
        assertThat(events).containsExactly(count + " on 3");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            fit - --formula y~k,                      TEXT
            compare - --formula y~k --methods reml,   TEXT
            means - --formula y~k --format json,      JSON
            simulate - --formula y~k,                 CSV
            methods,                                  TEXT
            """)
    void resultsGoToTheBoundWriter(String arguments, Format format) {
        Writers recording = chosen -> report -> events.add(chosen.name());
        run(binder -> binder.bind(Writers.class).toInstance(recording), arguments);
        assertThat(events).containsExactly(format.name());
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void progressGoesToTheBoundDisplayWhichIsThenClosed() {
        ProgressDisplay recording = new ProgressDisplay() {
            @Override
            public void report(String task, double share) {
                events.add("reported");
            }

            @Override
            public void close() {
                events.add("closed");
            }
        };
        run(
                binder -> binder.bind(ProgressDisplay.class).toInstance(recording),
                "fit - --formula y~(1|g) --intervals bootstrap --replicates 4");
        assertThat(events).endsWith("reported", "closed");
    }

    @Test
    void methodsListsTheBoundServices() {
        Providers families = new Providers(List.of(), Dusky.models(), List.of());
        run(binder -> binder.bind(Providers.class).toInstance(families), "methods --format csv");
        assertThat(out.toString()).contains("families,poisson,").doesNotContain("methods,", "structures,");
    }
}
