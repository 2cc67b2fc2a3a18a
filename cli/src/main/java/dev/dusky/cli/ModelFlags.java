package dev.dusky.cli;

import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.request.GroupInput;
import dev.dusky.request.ModelRequest;
import dev.dusky.request.Request;
import dev.dusky.request.Setting;
import dev.dusky.request.Wanted;
import dev.dusky.spi.Settings;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
            description = "The kind of response, also as R writes it; gaussian by default.")
    private @Nullable String family;

    @CommandLine.Option(
            names = "--zero-inflation",
            paramLabel = "FORMULA",
            description =
                    "The logit of a structural zero, as in '~ x + (1|g)'; a hurdle if the family cannot give zero.")
    private @Nullable String zeroInflation;

    @CommandLine.Option(
            names = "--dispersion",
            paramLabel = "FORMULA",
            description = "The log of the family's own parameter, as in '~ x'.")
    private @Nullable String dispersion;

    @CommandLine.Option(
            names = "--residual",
            paramLabel = "STRUCTURE",
            description = "The covariance of Gaussian residuals in a group, as in 'us(visit|subject)'.")
    private @Nullable String residual;

    @CommandLine.Option(
            names = "--df",
            paramLabel = "satterthwaite|kenward-roger|none",
            description = "The degrees of freedom of t and F tests; satterthwaite by default.")
    private @Nullable String freedom;

    @CommandLine.Option(names = "--link", paramLabel = "LINK", description = "The link; the family's first by default.")
    private @Nullable String link;

    @CommandLine.Option(
            names = "--factor",
            paramLabel = "COLUMN[=A,B,C]",
            description = "The column is a factor, with its levels in this order. May be repeated.")
    private List<String> factors = new ArrayList<>();

    @CommandLine.Option(
            names = "--ordered",
            paramLabel = "COLUMN[=A,B,C]",
            description = "The same, for an ordered factor, with polynomial contrasts.")
    private List<String> ordered = new ArrayList<>();

    @CommandLine.Option(
            names = "--contrasts",
            paramLabel = "[COLUMN=]CODING",
            description = "treatment, sum, helmert, poly or sas, for one factor or all. May be repeated.")
    private List<String> contrasts = new ArrayList<>();

    @CommandLine.Option(names = "--weights", paramLabel = "COLUMN", description = "The column of the rows' weights.")
    private @Nullable String weights;

    @CommandLine.Option(
            names = "--option",
            paramLabel = "NAME=VALUE",
            description = "An option of the family or method. May be repeated.")
    private List<String> options = new ArrayList<>();

    @CommandLine.Option(
            names = "--effects",
            paramLabel = "[GROUP=]normal|t:DF|t|mixture:P",
            description = "The distribution of the random effects: drawn for each level of a group, or without one "
                    + "for each block of connected rows.")
    private List<String> effects = new ArrayList<>();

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

    /** The whole request, checked. */
    <W extends Wanted> Request<W> request(DataFlags data, List<String> methods, W wanted) {
        Logging.setVerbose(verbose);
        Map<Predictor, String> further = new EnumMap<>(Predictor.class);
        Optional.ofNullable(zeroInflation).ifPresent(text -> further.put(Predictor.ZERO_INFLATION, text));
        Optional.ofNullable(dispersion).ifPresent(text -> further.put(Predictor.DISPERSION, text));
        ModelRequest model = new ModelRequest(
                formula,
                further,
                Optional.ofNullable(residual),
                Optional.ofNullable(family),
                Optional.ofNullable(link),
                Optional.ofNullable(weights),
                EffectsDistribution.parse(effects.isEmpty() ? "normal" : String.join(",", effects)),
                Flags.PARSER.groupInputs(this::groupInputs),
                Flags.PARSER.declarations(
                        kind -> kind == Setting.FACTOR ? factors : kind == Setting.ORDERED ? ordered : contrasts),
                settings());
        return Request.of(data.request(), model, methods, wanted, Flags.SPELLING);
    }

    private Settings settings() {
        Settings settings = Settings.defaults();
        settings = seed == null ? settings : settings.withSeed(seed);
        settings = threads == null ? settings : settings.withThreads(threads);
        settings = ties == null ? settings : settings.withOption("ties", ties);
        settings = freedom == null ? settings : settings.withOption("df", freedom);
        return settings.withOptions(Flags.PARSER.options(options));
    }

    private List<String> groupInputs(GroupInput.Kind kind) {
        return switch (kind) {
            case MEMBERS -> members;
            case PEDIGREE -> pedigrees;
            case RELATIONSHIP -> matrices;
            case RELATIONSHIP_INVERSE -> inverses;
        };
    }
}
