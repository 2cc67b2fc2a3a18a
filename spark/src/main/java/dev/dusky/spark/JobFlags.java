package dev.dusky.spark;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.design.EffectsDistribution;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/** The arguments of a submitted job. */
final class JobFlags {
    private static final String USAGE =
            "Give fit, bootstrap or study; then DATA --formula F --output FOLDER and that command's flags.";
    private static final List<String> COMMON = List.of(
            "formula", "family", "link", "weights", "option", "effects", "seed", "output", "format", "input-format");
    private static final Map<String, List<String>> BY_COMMAND = Map.of(
            "fit",
            List.of("by", "method"),
            "bootstrap",
            List.of("method", "replicates", "level"),
            "study",
            List.of("methods", "replicates", "set"));
    final String command;
    final String data;
    private final CommandLine line;

    JobFlags(String... arguments) {
        command = arguments.length == 0 ? "" : arguments[0];
        List<String> own = BY_COMMAND.get(command);
        if (own == null) {
            throw new InputException(USAGE);
        }
        Options options = new Options();
        Stream.concat(COMMON.stream(), own.stream()).forEach(name -> options.addOption(null, name, true, ""));
        try {
            line = DefaultParser.builder()
                    .setAllowPartialMatching(false)
                    .setStripLeadingAndTrailingQuotes(false)
                    .get()
                    .parse(options, arguments);
        } catch (ParseException failure) {
            throw new InputException(failure.getMessage() + ". " + USAGE, failure);
        }
        if (line.getArgList().size() != 2) {
            throw new InputException(USAGE);
        }
        data = line.getArgList().get(1);
    }

    Optional<String> optional(String name) {
        if (all(name).size() > 1) {
            throw new InputException("--" + name + " is given twice.");
        }
        return all(name).stream().findFirst();
    }

    String required(String name) {
        return optional(name)
                .orElseThrow(() -> new InputException("The command " + command + " needs --" + name + "."));
    }
    /** A list that may be given with commas, or by repeating the flag. */
    List<String> list(String name) {
        return (all(name).isEmpty() ? Stream.of(required(name)) : all(name).stream())
                .flatMap(value -> Stream.of(value.split(",")))
                .toList();
    }

    <T> T number(String name, Function<String, T> parser, T otherwise) {
        return optional(name).map(text -> parse(name, parser, text)).orElse(otherwise);
    }
    /** What the repeats of a NAME=VALUE flag give. */
    <T> Map<String, T> assignments(String name, Function<String, T> parser) {
        Map<String, T> values = new LinkedHashMap<>();
        for (String text : all(name)) {
            int split = name.equals("set") ? text.lastIndexOf('=') : text.indexOf('=');
            if (split < 1) {
                throw new InputException("--" + name + " takes NAME=VALUE, not '" + text + "'.");
            }
            values.put(text.substring(0, split).strip(), parse(name, parser, text.substring(split + 1)));
        }
        return values;
    }
    /** The format that a flag names, or else the one that the path ends in. */
    String format(String flag, String path) {
        String format = optional(flag).orElse(path.matches(".*\\.parquet/?") ? "parquet" : "csv");
        if (!List.of("csv", "parquet").contains(format)) {
            throw new InputException("--" + flag + " takes csv or parquet, not '" + format + "'.");
        }
        return format;
    }

    long seed() {
        return number("seed", Long::parseLong, 1L);
    }

    Analysis analysis() {
        Analysis analysis = Dusky.formula(required("formula"))
                .effects(EffectsDistribution.parse(optional("effects").orElse("normal")))
                .seed(seed());
        analysis = optional("family").map(analysis::family).orElse(analysis);
        analysis = optional("link").map(analysis::link).orElse(analysis);
        analysis = optional("weights").map(analysis::weights).orElse(analysis);
        analysis = optional("method").map(analysis::method).orElse(analysis);
        for (Map.Entry<String, String> option :
                assignments("option", text -> text).entrySet()) {
            analysis = analysis.option(option.getKey(), option.getValue());
        }
        return analysis;
    }

    private List<String> all(String name) {
        return line.hasOption(name) ? List.of(line.getOptionValues(name)) : List.of();
    }

    private static <T> T parse(String name, Function<String, T> parser, String text) {
        try {
            return parser.apply(text);
        } catch (NumberFormatException failure) {
            throw new InputException("--" + name + " cannot take '" + text + "' as its number.", failure);
        }
    }
}
