package dev.dusky.cli;

import dev.dusky.request.Wanted;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;

/** The flags that say what to simulate from. */
final class TruthFlags {
    @CommandLine.Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "A parameter's value. Those not set are estimated from the data. May be repeated.")
    private List<String> given = new ArrayList<>();

    Wanted.Simulation simulation(int replicates) {
        return new Wanted.Simulation(Flags.PARSER.truth(given), replicates);
    }
}
