package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.io.ReadOptions;
import dev.dusky.request.DataRequest;
import dev.dusky.request.Sources;
import jakarta.inject.Inject;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that say which table to read, and how. */
final class DataFlags {
    private final InputStream in;

    @CommandLine.Parameters(
            index = "0+",
            paramLabel = "DATA",
            description = "The table, with a header row; - for standard input.")
    private String file = "";

    @CommandLine.Option(
            names = "--where",
            paramLabel = "COLUMN=VALUE",
            description = "Use only the rows with this value. May be repeated.")
    private List<String> conditions = new ArrayList<>();

    @CommandLine.Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The file's encoding, such as windows-1250.")
    private @Nullable Charset encoding;

    @CommandLine.Option(
            names = "--delimiter",
            paramLabel = "CHARACTER",
            description = "What separates cells: one character, 'tab' or 'space'.")
    private @Nullable String delimiter;

    @CommandLine.Option(names = "--decimal", paramLabel = "MARK", description = "The decimal mark: a point or a comma.")
    private @Nullable Character decimalMark;

    @CommandLine.Option(names = "--skip", paramLabel = "LINES", description = "Ignore this many lines at the top.")
    private int skippedLines;

    @CommandLine.Option(names = "--sheet", paramLabel = "NAME|NUMBER", description = "The sheet of an .xlsx workbook.")
    private @Nullable String sheet;

    @Inject
    DataFlags(Console console) {
        in = console.in();
    }

    DataRequest request() {
        return new DataRequest(file, Flags.PARSER.conditions(conditions));
    }

    Sources sources() {
        return new FileSources(in, options());
    }

    private ReadOptions options() {
        ReadOptions options = ReadOptions.defaults().withSkippedLines(skippedLines);
        options = encoding == null ? options : options.withEncoding(encoding);
        options = decimalMark == null ? options : options.withDecimalMark(decimalMark);
        options = sheet == null ? options : options.withSheet(sheet);
        if (delimiter == null) {
            return options;
        }
        String character = Map.of("tab", "\t", "\\t", "\t", "space", " ").getOrDefault(delimiter, delimiter);
        if (character.length() != 1) {
            throw new InputException(
                    Code.SETTING, "--delimiter takes one character, 'tab' or 'space', not '" + delimiter + "'.");
        }
        return options.withDelimiter(character.charAt(0));
    }
}
