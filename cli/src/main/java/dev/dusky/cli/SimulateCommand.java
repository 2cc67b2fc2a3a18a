package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.inference.Simulator;
import dev.dusky.report.Format;
import dev.dusky.report.TableReport;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "simulate",
        description = "Adds new responses, drawn from a fit or from given parameters, to a table's rows.",
        sortOptions = false,
        abbreviateSynopsis = true)
final class SimulateCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    private ModelFlags model = new ModelFlags();

    @Mixin
    private MethodFlag method = new MethodFlag();

    @Mixin
    private DataFlags data = new DataFlags();

    @Mixin
    private TruthFlags truth = new TruthFlags();

    @CommandLine.Option(
            names = "--replicates",
            paramLabel = "N",
            description = "How many columns sim1, sim2 ... to add; 1 by default.")
    private int replicates = 1;

    @Mixin
    private FormatFlag format = new FormatFlag();

    @Inject
    SimulateCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(console, Format.CSV);
        if (replicates < 1) {
            throw new InputException("There must be at least 1 replicate.");
        }
        Table rows = data.read(console);
        Table numbered = Table.of(rows.columnNames().stream().map(rows::column).toList());
        Simulator simulator = truth.simulator(model, method.apply(model.analysis()), numbered, console);
        SimulatedRows layout = new SimulatedRows(numbered, simulator.design());
        List<Column> drawn = IntStream.range(0, replicates)
                .mapToObj(replicate -> layout.place(
                        "sim" + (replicate + 1),
                        simulator.responses(model.settings().seed(), replicate).get(0)))
                .toList();
        writer.write(TableReport.of(
                Joined.beside(model.weights().map(layout::untabulated).orElse(rows), Table.of(drawn))));
        return Main.DONE;
    }
}
