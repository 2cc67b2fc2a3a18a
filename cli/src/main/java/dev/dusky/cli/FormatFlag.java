package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.cli.output.CsvResultWriter;
import dev.dusky.cli.output.JsonWriter;
import dev.dusky.cli.output.ResultWriter;
import dev.dusky.cli.output.TextWriter;
import dev.dusky.internal.text.Names;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flag that chooses how results are written. */
final class FormatFlag {
    @CommandLine.Option(names = "--format", paramLabel = "text|json|csv", description = "How to write the result.")
    private @Nullable String chosen;

    ResultWriter writer(Console console, String usual) {
        String format = Objects.requireNonNullElse(chosen, usual);
        return switch (format) {
            case "text" -> new TextWriter(console.out());
            case "json" -> new JsonWriter(console.out());
            case "csv" -> new CsvResultWriter(console.out());
            default -> throw new InputException(Names.unknown("format", format, List.of("text", "json", "csv")));
        };
    }
}
