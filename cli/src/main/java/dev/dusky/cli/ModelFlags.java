package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Relationship;
import dev.dusky.io.Relationships;
import dev.dusky.io.Tables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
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

    Analysis analysis() {
        if (verbose) {
            Logging.beVerbose();
        }
        Analysis analysis = Dusky.formula(formula).effects(EffectsDistribution.parse(effects));
        for (String text : members) {
            Assignment given = Assignment.parse("--members", text);
            analysis = analysis.members(given.name(), Tables.read(DataFlags.path(given.value())));
        }
        analysis = family == null ? analysis : analysis.family(family);
        analysis = link == null ? analysis : analysis.link(link);
        analysis = weights == null ? analysis : analysis.weights(weights);
        analysis = seed == null ? analysis : analysis.seed(seed);
        analysis = threads == null ? analysis : analysis.threads(threads);
        analysis = ties == null ? analysis : analysis.option("ties", ties);
        analysis = relate(analysis, "--pedigree", pedigrees, file -> Relationship.ofPedigree(Tables.read(file)));
        analysis = relate(analysis, "--relationship", matrices, Relationships::read);
        analysis = relate(
                analysis,
                "--relationship-inverse",
                inverses,
                file -> Relationships.read(file).inverted());
        for (String text : options) {
            Assignment option = Assignment.parse("--option", text);
            analysis = analysis.option(option.name(), option.value());
        }
        return analysis;
    }

    private static Analysis relate(
            Analysis start, String flag, List<String> values, Function<Path, Relationship> reader) {
        Analysis analysis = start;
        for (String text : values) {
            Assignment given = Assignment.parse(flag, text);
            analysis = analysis.relationship(given.name(), reader.apply(DataFlags.path(given.value())));
        }
        return analysis;
    }
}
