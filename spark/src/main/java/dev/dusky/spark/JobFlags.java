package dev.dusky.spark;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.io.ReadOptions;
import dev.dusky.request.DataRequest;
import dev.dusky.request.IntervalRequest;
import dev.dusky.request.ModelRequest;
import dev.dusky.request.Request;
import dev.dusky.request.RequestParser;
import dev.dusky.request.Spelling;
import dev.dusky.request.Wanted;
import dev.dusky.spi.Settings;
import java.nio.charset.Charset;
import java.util.EnumMap;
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
            "formula",
            "zero-inflation",
            "dispersion",
            "residual",
            "df",
            "family",
            "link",
            "weights",
            "factor",
            "ordered",
            "contrasts",
            "option",
            "effects",
            "seed",
            "output",
            "format",
            "input-format",
            "ties",
            "members",
            "pedigree",
            "relationship",
            "relationship-inverse");
    private static final List<String> READING =
            List.of("encoding", "delimiter", "decimal", "skip", "skip-rows", "missing", "sheet");
    private static final Map<String, List<String>> BY_COMMAND = Map.of(
            "fit",
            List.of("by", "method"),
            "bootstrap",
            List.of("method", "replicates", "level"),
            "study",
            List.of("methods", "replicates", "set"));
    private static final Spelling SPELLING = setting -> "--" + setting.key();
    private static final RequestParser PARSER = new RequestParser(SPELLING);

    final String command;
    private final String data;
    private final CommandLine line;

    JobFlags(String... arguments) {
        command = arguments.length == 0 ? "" : arguments[0];
        List<String> own = BY_COMMAND.get(command);
        if (own == null) {
            throw new InputException(Code.SETTING, USAGE);
        }
        Options options = new Options();
        Stream.of(COMMON, READING, own).flatMap(List::stream).forEach(name -> options.addOption(null, name, true, ""));
        try {
            line = DefaultParser.builder()
                    .setAllowPartialMatching(false)
                    .setStripLeadingAndTrailingQuotes(false)
                    .get()
                    .parse(options, arguments);
        } catch (ParseException failure) {
            throw new InputException(Code.SETTING, failure.getMessage() + ". " + USAGE, failure);
        }
        if (line.getArgList().size() != 2) {
            throw new InputException(Code.SETTING, USAGE);
        }
        data = line.getArgList().get(1);
    }

    /** A sentence that names those of the settings that a job has. */
    static String pointTo(List<String> settings) {
        List<String> own = settings.stream()
                .filter(name -> READING.contains(name) || COMMON.contains(name))
                .map(name -> "--" + name)
                .toList();
        return own.isEmpty() ? "" : " See " + String.join(" and ", own) + ".";
    }

    ReadOptions reading() {
        ReadOptions options = ReadOptions.defaults()
                .withSkippedLines(number("skip", Integer::parseInt, 0))
                .withSkippedRows(number("skip-rows", Integer::parseInt, 0))
                .withMissingCodes(all("missing").toArray(String[]::new));
        options = optional("sheet").map(options::withSheet).orElse(options);
        options = optional("encoding")
                .map(JobFlags::charset)
                .map(options::withEncoding)
                .orElse(options);
        options = optional("decimal")
                .map(text -> PARSER.character("--decimal", text))
                .map(options::withDecimalMark)
                .orElse(options);
        return optional("delimiter")
                .map(text -> PARSER.character("--delimiter", text))
                .map(options::withDelimiter)
                .orElse(options);
    }

    /** Refuses the flags that only the driver's reader has. */
    void requireNoReading(String cause) {
        READING.stream().filter(line::hasOption).findFirst().ifPresent(name -> {
            throw new InputException(Code.SETTING, cause + ", so --" + name + " cannot be used.");
        });
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new InputException(Code.SETTING, "There is no encoding '" + name + "'.", unknown);
        }
    }

    Optional<String> optional(String name) {
        if (all(name).size() > 1) {
            throw new InputException(Code.SETTING, "--" + name + " is given twice.");
        }
        return all(name).stream().findFirst();
    }

    String required(String name) {
        return optional(name)
                .orElseThrow(
                        () -> new InputException(Code.SETTING, "The command " + command + " needs --" + name + "."));
    }
    /** A list that may be given with commas, or by repeating the flag. */
    private List<String> list(String name) {
        return (all(name).isEmpty() ? Stream.of(required(name)) : all(name).stream())
                .flatMap(value -> Stream.of(value.split(",")))
                .toList();
    }

    private <T> T number(String name, Function<String, T> parser, T otherwise) {
        return optional(name).map(text -> parse(name, parser, text)).orElse(otherwise);
    }

    /** The format that a flag names, or else the one that the path ends in. */
    String format(String flag, String path) {
        String format = optional(flag).orElse(JobFiles.isParquet(path) ? "parquet" : "csv");
        if (!List.of("csv", "parquet").contains(format)) {
            throw new InputException(Code.SETTING, "--" + flag + " takes csv or parquet, not '" + format + "'.");
        }
        return format;
    }

    Request<Wanted.Fitting> fit() {
        return request(optional("method").stream().toList(), Wanted.Fitting.of(list("by"), Optional.empty()));
    }

    Request<Wanted.Fitting> bootstrap() {
        IntervalRequest intervals = new IntervalRequest(
                IntervalRequest.Kind.BOOTSTRAP, number("level", Double::parseDouble, Wanted.USUAL_LEVEL), replicates());
        return request(optional("method").stream().toList(), Wanted.Fitting.of(List.of(), Optional.of(intervals)));
    }

    Request<Wanted.Study> study() {
        return request(
                list("methods"), new Wanted.Study(new Wanted.Simulation(PARSER.truth(all("set")), replicates())));
    }

    private <W extends Wanted> Request<W> request(List<String> methods, W wanted) {
        Settings settings = Settings.defaults();
        settings = settings.withSeed(number("seed", Long::parseLong, settings.seed()))
                .withOptions(optional("ties").map(ties -> Map.of("ties", ties)).orElse(Map.of()))
                .withOptions(optional("df").map(method -> Map.of("df", method)).orElse(Map.of()))
                .withOptions(PARSER.options(all("option")));
        Map<Predictor, String> further = new EnumMap<>(Predictor.class);
        Stream.of(Predictor.ZERO_INFLATION, Predictor.DISPERSION)
                .forEach(predictor -> optional(predictor.label()).ifPresent(text -> further.put(predictor, text)));
        ModelRequest model = new ModelRequest(
                required("formula"),
                further,
                optional("residual"),
                optional("family"),
                optional("link"),
                optional("weights"),
                EffectsDistribution.parse(all("effects").isEmpty() ? "normal" : String.join(",", all("effects"))),
                PARSER.groupInputs(kind -> all(kind.setting().key())),
                PARSER.declarations(kind -> all(kind.key())),
                settings);
        return Request.of(new DataRequest(data, List.of()), model, methods, wanted, SPELLING);
    }

    private int replicates() {
        return number("replicates", Integer::parseInt, Wanted.USUAL_REPLICATES);
    }

    private List<String> all(String name) {
        return line.hasOption(name) ? List.of(line.getOptionValues(name)) : List.of();
    }

    private static <T> T parse(String name, Function<String, T> parser, String text) {
        try {
            return parser.apply(text);
        } catch (NumberFormatException failure) {
            throw new InputException(Code.SETTING, "--" + name + " cannot take '" + text + "' as its number.", failure);
        }
    }
}
