package dev.dusky.cli;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.inference.Simulator;
import dev.dusky.internal.tables.StoredTables;
import dev.dusky.report.Format;
import dev.dusky.report.TableReport;
import dev.dusky.request.Request;
import dev.dusky.request.Wanted;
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
    private final Simulators simulators;

    @Mixin
    private ModelFlags model = new ModelFlags();

    @Mixin
    private MethodFlag method = new MethodFlag();

    @Mixin
    private final DataFlags data;

    @Mixin
    private TruthFlags truth = new TruthFlags();

    @CommandLine.Option(
            names = "--replicates",
            paramLabel = "N",
            description = "How many columns sim1, sim2 ... to add; 1 by default.")
    private int replicates = 1;

    @Mixin
    private final FormatFlag format;

    @Inject
    SimulateCommand(Simulators simulators, DataFlags data, FormatFlag format) {
        this.simulators = simulators;
        this.data = data;
        this.format = format;
    }

    @Override
    public Integer call() {
        ResultWriter writer = format.writer(Format.CSV);
        Request<Wanted.Simulation> request = model.request(data, method.methods(), truth.simulation(replicates));
        Table rows = request.data().read(data.sources());
        Table numbered = StoredTables.of(StoredTables.columns(rows));
        Simulator simulator = simulators.of(
                request.model(),
                request.analysis(data.sources()),
                numbered,
                request.wanted().truth());
        SimulatedRows layout = new SimulatedRows(numbered, simulator.design());
        long seed = request.model().settings().seed();
        List<Column> drawn = IntStream.range(0, request.wanted().replicates())
                .mapToObj(replicate -> layout.place(
                        "sim" + (replicate + 1),
                        simulator.responses(seed, replicate).get(0)))
                .toList();
        Table given = request.model().weights().map(layout::untabulated).orElse(rows);
        List<String> used = simulator.design().recipe().referenceValues().stream()
                .map(Column::name)
                .toList();
        writer.write(TableReport.of(
                Joined.beside(Joined.withNumbers(given, used, format.chosen(Format.CSV)), Table.of(drawn))));
        return Main.DONE;
    }
}
