package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Relationship;
import dev.dusky.formula.Formula;
import dev.dusky.io.Relationships;
import dev.dusky.io.Tables;
import dev.dusky.spi.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that describe a model and the resources for fitting it. */
final class ModelFlags {
    @CommandLine.Option(
            names = "--formula",
            required = true,
            paramLabel = "FORMULA",
            description = "The model, as in 'y ~ x + (1|group)'.")
    private String formula = "";

    @CommandLine.Option(
            names = "--family",
            paramLabel = "FAMILY",
            description = "The kind of response; gaussian by default.")
    private @Nullable String family;

    @CommandLine.Option(names = "--link", paramLabel = "LINK", description = "The link; the family's first by default.")
    private @Nullable String link;

    @CommandLine.Option(names = "--weights", paramLabel = "COLUMN", description = "The column of the rows' weights.")
    private @Nullable String weights;

    @CommandLine.Option(
            names = "--option",
            paramLabel = "NAME=VALUE",
            description = "An option of the family or method. May be repeated.")
    private List<String> options = new ArrayList<>();

    @CommandLine.Option(
            names = "--effects",
            paramLabel = "normal|t:DF|t|mixture:P",
            description = "The distribution of the random effects.")
    private String effects = "normal";

    @CommandLine.Option(
            names = "--members",
            paramLabel = "GROUP=FILE",
            description = "Make a group's coefficients its members, as this table lists them.")
    private List<String> members = new ArrayList<>();

    @CommandLine.Option(
            names = "--ties",
            paramLabel = "efron|breslow",
            description = "How the cox family handles tied times; efron by default.")
    private @Nullable String ties;

    @CommandLine.Option(
            names = "--pedigree",
            paramLabel = "GROUP=FILE",
            description = "Relate a group's levels by a table of individual, dam and sire.")
    private List<String> pedigrees = new ArrayList<>();

    @CommandLine.Option(
            names = "--relationship",
            paramLabel = "GROUP=FILE",
            description = "Relate a group's levels by a labelled matrix, dense or as triplets.")
    private List<String> matrices = new ArrayList<>();

    @CommandLine.Option(
            names = "--relationship-inverse",
            paramLabel = "GROUP=FILE",
            description = "The same, where the file holds the inverse.")
    private List<String> inverses = new ArrayList<>();

    @CommandLine.Option(
            names = "--seed",
            paramLabel = "N",
            description = "Seeds the methods that draw random numbers; 1 by default.")
    private @Nullable Long seed;

    @CommandLine.Option(
            names = "--threads",
            paramLabel = "N",
            description = "The most threads to use; every processor by default.")
    private @Nullable Integer threads;

    @CommandLine.Option(names = "--verbose", description = "Trace the iterations on standard error.")
    private boolean verbose;

    String formula() {
        return formula;
    }

    Optional<String> weights() {
        return Optional.ofNullable(weights);
    }

    Settings settings() {
        Settings settings = Settings.defaults();
        settings = seed == null ? settings : settings.withSeed(seed);
        settings = threads == null ? settings : settings.withThreads(threads);
        settings = ties == null ? settings : settings.withOption("ties", ties);
        for (String text : options) {
            Assignment option = Assignment.parse("--option", text);
            settings = settings.withOption(option.name(), option.value());
        }
        return settings;
    }

    Analysis analysis() {
        return analysis(formula);
    }

    /** The same model with another formula. What is given for a group that only the first formula has is left out. */
    Analysis analysis(String text) {
        Logging.setVerbose(verbose);
        Settings settings = settings();
        Analysis analysis = Dusky.formula(text)
                .effects(EffectsDistribution.parse(effects))
                .seed(settings.seed())
                .threads(settings.threads());
        analysis = family == null ? analysis : analysis.family(family);
        analysis = link == null ? analysis : analysis.link(link);
        analysis = weights == null ? analysis : analysis.weights(weights);
        for (Map.Entry<String, String> option : settings.options().entrySet()) {
            analysis = analysis.option(option.getKey(), option.getValue());
        }
        for (Map.Entry<String, List<String>> flag : filesByFlag().entrySet()) {
            for (String value : flag.getValue()) {
                Assignment given = Assignment.parse(flag.getKey(), value);
                if (text.equals(formula) || Formula.parse(text).groups().contains(given.name())) {
                    analysis = attach(analysis, flag.getKey(), given.name(), DataFlags.path(given.value()));
                }
            }
        }
        return analysis;
    }

    /** The files that are read beside the data. */
    List<Path> files() {
        return filesByFlag().entrySet().stream()
                .flatMap(flag -> flag.getValue().stream()
                        .map(value -> DataFlags.path(
                                Assignment.parse(flag.getKey(), value).value())))
                .toList();
    }

    private Map<String, List<String>> filesByFlag() {
        return new TreeMap<>(Map.of(
                "--members",
                members,
                "--pedigree",
                pedigrees,
                "--relationship",
                matrices,
                "--relationship-inverse",
                inverses));
    }

    private static Analysis attach(Analysis analysis, String flag, String group, Path file) {
        return switch (flag) {
            case "--members" -> analysis.members(group, Tables.read(file));
            case "--pedigree" -> analysis.relationship(group, Relationship.ofPedigree(Tables.read(file)));
            case "--relationship" -> analysis.relationship(group, Relationships.read(file));
            default -> analysis.relationship(group, Relationships.read(file).inverted());
        };
    }
}
