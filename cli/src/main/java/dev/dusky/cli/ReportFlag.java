package dev.dusky.cli;

import dev.dusky.internal.AtomicFiles;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flag that asks for an HTML report. */
final class ReportFlag {
    @CommandLine.Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a self-contained page of tables and plots.")
    private @Nullable Path file;

    /** The file to be written, if there is one. */
    List<Path> files() {
        return Stream.ofNullable(file).toList();
    }

    void write(Supplier<String> page) {
        if (file != null) {
            AtomicFiles.write(file, page.get().getBytes(StandardCharsets.UTF_8));
        }
    }
}
