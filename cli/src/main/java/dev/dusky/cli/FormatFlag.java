package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.internal.Names;
import dev.dusky.report.Format;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flag that chooses how results are written. */
final class FormatFlag {
    @CommandLine.Option(names = "--format", paramLabel = "text|json|csv", description = "How to write the result.")
    private @Nullable String chosen;

    ResultWriter writer(Console console, Format usual) {
        Format format = chosen == null ? usual : named(chosen);
        return report -> report.write(format, console.out());
    }

    private static Format named(String name) {
        Map<String, Format> formats = new LinkedHashMap<>();
        Stream.of(Format.values()).forEach(format -> formats.put(format.name().toLowerCase(Locale.ROOT), format));
        Format format = formats.get(name);
        if (format == null) {
            throw new InputException(Names.unknown("format", name, formats.keySet()));
        }
        return format;
    }
}
