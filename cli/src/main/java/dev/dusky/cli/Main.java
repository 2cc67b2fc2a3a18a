package dev.dusky.cli;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.ProvisionException;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.internal.providers.Faults;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Runs a command and turns its outcome into an exit status. */
@Command(
        name = "dusky",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        description = "Fits generalized linear mixed models.",
        synopsisSubcommandLabel = "COMMAND")
public final class Main {
    static final int DONE = 0;
    static final int FAULT = 1;
    static final int BAD_INPUT = 2;
    static final int NOT_CONVERGED = 3;
    private static final List<Class<?>> COMMANDS = List.of(
            FitCommand.class,
            CompareCommand.class,
            CheckCommand.class,
            MeansCommand.class,
            PredictCommand.class,
            TestCommand.class,
            SimulateCommand.class,
            StudyCommand.class,
            MethodsCommand.class);

    @CommandLine.Option(
            names = "--plugins",
            paramLabel = "JAR|FOLDER",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Also use the providers in this jar, or in this folder's jars.")
    private @Nullable Path plugins;

    private Main() {}

    public static void main(String[] arguments) {
        prepare(List.of(arguments));
        System.exit(runOnStandardStreams(arguments));
    }

    /** Spares a process of its own what pays only in a long life. */
    static void prepare(List<String> arguments) {
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        System.setProperty("guice_include_stack_traces", "OFF");
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        for (String argument : arguments) {
            if (argument.startsWith("--verbose")) {
                return;
            }
        }
        DeferredLogging.install();
        Rehearsal.start(arguments);
    }

    static int runOnStandardStreams(String[] arguments) {
        return run(System.in, utf8(FileDescriptor.out), utf8(FileDescriptor.err), arguments);
    }

    /** Runs a command on the given streams, and returns its exit status. */
    public static int run(InputStream in, PrintWriter out, PrintWriter err, String... arguments) {
        return run(new CommandModule(new Console(in, out, err, Boolean.getBoolean("dusky.terminal"))), arguments);
    }

    /** Runs a command with the parts that a module gives it. */
    static int run(com.google.inject.Module parts, String... arguments) {
        // The providers and the log take as long to load as the arguments to parse, so the two go on side by side.
        CompletableFuture<?> loading = CompletableFuture.supplyAsync(Dusky::estimators);
        Injector injector = Guice.createInjector(parts);
        Console console = injector.getInstance(Console.class);
        PrintWriter out = console.out();
        PrintWriter err = console.err();
        CommandLine.IFactory factory = new CommandLine.IFactory() {
            @Override
            public <K> K create(Class<K> type) throws Exception {
                return Callable.class.isAssignableFrom(type)
                        ? injector.getInstance(type)
                        : CommandLine.defaultFactory().create(type);
            }
        };
        Main main = new Main();
        CommandLine line = withCommands(new CommandLine(main, factory), arguments)
                .setExecutionStrategy(parsed -> {
                    // A failure is met again, and reported, when the command looks for its providers.
                    loading.exceptionally(failure -> null).join();
                    return main.execute(parsed, err);
                })
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((failure, given) -> misused(failure, err))
                .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, err));
        int status;
        try {
            status = line.execute(arguments);
        } catch (OutOfMemoryError exhausted) {
            err.println("dusky: Java ran out of memory. Allow more, as with JAVA_OPTS=-Xmx8g.");
            status = FAULT;
        }
        if (out.checkError()) {
            err.println("dusky: The result could not be written in full.");
            status = FAULT;
        }
        err.flush();
        return status;
    }

    /** Reading every command's flags is slow, so a command that is named first is added alone. */
    private static CommandLine withCommands(CommandLine line, String[] arguments) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> arguments.length > 0
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        return named.isEmpty() ? line.addSubcommand(picocli.AutoComplete.GenerateCompletion.class) : line;
    }

    private int execute(CommandLine.ParseResult parsed, PrintWriter err) {
        // A fault is reported while the plugins are still loaded, so that it can be traced to one.
        IntSupplier command = () -> {
            try {
                return new CommandLine.RunLast().execute(parsed);
            } catch (CommandLine.ExecutionException failure) {
                return failed(Objects.requireNonNullElse(failure.getCause(), failure), err);
            } catch (LinkageError | AssertionError | StackOverflowError fault) {
                return failed(fault, err);
            }
        };
        try {
            return plugins == null ? command.getAsInt() : Plugins.runWith(plugins, command);
        } catch (InputException failure) {
            return failed(failure, err);
        }
    }

    private static int misused(CommandLine.ParameterException failure, PrintWriter err) {
        err.println("dusky: " + failure.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(failure, err);
        err.println("See '" + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return BAD_INPUT;
    }

    private static int failed(Throwable failure, PrintWriter err) {
        Throwable cause = failure instanceof ProvisionException ? failure.getCause() : failure;
        if (cause instanceof InputException input) {
            err.println("dusky: " + input.getMessage() + Flags.pointTo(input.settings()));
            return BAD_INPUT;
        }
        err.println("dusky: This is a fault in " + Faults.plugin(failure).orElse("Dusky")
                + ", not in your input. Please report it to its authors with what follows.");
        failure.printStackTrace(err);
        return FAULT;
    }

    private static PrintWriter utf8(FileDescriptor descriptor) {
        return new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new StandardStream(descriptor), StandardCharsets.UTF_8)));
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Dusky " + Dusky.version()};
        }
    }
}
