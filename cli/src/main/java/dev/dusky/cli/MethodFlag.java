package dev.dusky.cli;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flag that chooses one method. */
final class MethodFlag {
    @CommandLine.Option(
            names = "--method",
            paramLabel = "METHOD",
            description = "One of 'dusky methods'; the best suited by default.")
    private @Nullable String method;

    /** The one that is named, or none. */
    List<String> methods() {
        return Stream.ofNullable(method).toList();
    }
}
