package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.text.Names;
import dev.dusky.report.Format;
import jakarta.inject.Inject;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flag that chooses how results are written. */
final class FormatFlag {
    private final Writers writers;

    @CommandLine.Option(
            names = "--format",
            paramLabel = "text|markdown|json|csv",
            description = "How to write the result.")
    private @Nullable String chosen;

    @Inject
    FormatFlag(Writers writers) {
        this.writers = writers;
    }

    ResultWriter writer(Format usual) {
        return writers.of(chosen(usual));
    }

    Format chosen(Format usual) {
        return chosen == null ? usual : named(chosen);
    }

    private static Format named(String name) {
        Map<String, Format> formats = new LinkedHashMap<>();
        Stream.of(Format.values()).forEach(format -> formats.put(format.name().toLowerCase(Locale.ROOT), format));
        Format format = formats.get(name);
        if (format == null) {
            throw new InputException(Code.SETTING, Names.unknown("format", name, formats.keySet()));
        }
        return format;
    }
}
