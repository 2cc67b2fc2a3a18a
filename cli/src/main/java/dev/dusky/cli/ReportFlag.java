package dev.dusky.cli;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flag that asks for an HTML report. */
final class ReportFlag {
    @CommandLine.Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a self-contained page of tables and plots.")
    private @Nullable String file;

    Optional<String> location() {
        return Optional.ofNullable(file);
    }
}
