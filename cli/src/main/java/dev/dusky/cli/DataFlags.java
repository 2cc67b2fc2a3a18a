package dev.dusky.cli;

import dev.dusky.io.ReadOptions;
import dev.dusky.request.DataRequest;
import dev.dusky.request.Sources;
import jakarta.inject.Inject;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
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
            paramLabel = "CONDITION",
            description = "Use only the rows with COLUMN=VALUE, or where an expression such as 'age >= 18' is true."
                    + " May be repeated.")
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

    @CommandLine.Option(
            names = "--skip-rows",
            paramLabel = "N",
            description = "Ignore this many rows below the header.")
    private int skippedRows;

    @CommandLine.Option(
            names = "--missing",
            paramLabel = "CODE",
            description = "A further code for a missing value, such as -999. May be repeated.")
    private List<String> missingCodes = new ArrayList<>();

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
        ReadOptions options = ReadOptions.defaults()
                .withSkippedLines(skippedLines)
                .withSkippedRows(skippedRows)
                .withMissingCodes(missingCodes.toArray(String[]::new));
        options = encoding == null ? options : options.withEncoding(encoding);
        options = decimalMark == null ? options : options.withDecimalMark(decimalMark);
        options = sheet == null ? options : options.withSheet(sheet);
        return delimiter == null ? options : options.withDelimiter(Flags.PARSER.character("--delimiter", delimiter));
    }
}
