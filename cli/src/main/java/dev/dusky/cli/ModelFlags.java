package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import java.util.ArrayList;
import java.util.List;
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
        Analysis analysis = Dusky.formula(formula);
        analysis = family == null ? analysis : analysis.family(family);
        analysis = link == null ? analysis : analysis.link(link);
        analysis = weights == null ? analysis : analysis.weights(weights);
        analysis = seed == null ? analysis : analysis.seed(seed);
        analysis = threads == null ? analysis : analysis.threads(threads);
        for (String text : options) {
            Assignment option = Assignment.parse("--option", text);
            analysis = analysis.option(option.name(), option.value());
        }
        return analysis;
    }
}
