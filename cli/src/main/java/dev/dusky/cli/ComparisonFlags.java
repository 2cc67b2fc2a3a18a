package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.inference.Adjustment;
import dev.dusky.inference.Comparisons;
import dev.dusky.inference.Measure;
import dev.dusky.internal.text.Names;
import dev.dusky.request.Setting;
import dev.dusky.request.Wanted;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that say how means are compared. */
final class ComparisonFlags {
    @CommandLine.Option(
            names = "--contrast",
            paramLabel = "SUM",
            description = "Write this contrast, such as 'a - b' or '0.5*a + 0.5*b - c'. May be repeated.")
    private List<String> contrasts = new ArrayList<>();

    @CommandLine.Option(names = "--pairs", description = "Compare every pair of means.")
    private boolean pairs;

    @CommandLine.Option(
            names = "--control",
            paramLabel = "LEVEL",
            description = "Compare each other mean with this one.")
    private @Nullable String control;

    @CommandLine.Option(
            names = "--within",
            split = ",",
            paramLabel = "PREDICTOR",
            description = "Make the comparisons at each level of these, and adjust each set by itself.")
    private List<String> within = new ArrayList<>();

    @CommandLine.Option(
            names = "--adjust",
            paramLabel = "tukey|holm|bonferroni|dunnett|none",
            description = "Adjust the p-values and intervals for their number; none by default.")
    private @Nullable String adjust;

    @CommandLine.Option(names = "--ratios", description = "Compare the mean responses by their ratios.")
    private boolean ratios;

    @CommandLine.Option(names = "--odds-ratios", description = "Compare probabilities by their odds ratios.")
    private boolean oddsRatios;

    @CommandLine.Option(
            names = "--exponentiate",
            description = "Exponentiate comparisons or trends on the link scale, for odds, rate or hazard ratios.")
    private boolean exponentiate;

    Wanted.Compared request() {
        List<Setting> given = new ArrayList<>();
        if (ratios) {
            given.add(Setting.RATIOS);
        }
        if (oddsRatios) {
            given.add(Setting.ODDS_RATIOS);
        }
        if (exponentiate) {
            given.add(Setting.EXPONENTIATE);
        }
        return new Wanted.Compared(
                contrasts.stream().map(Flags.PARSER::contrast).toList(),
                pairs,
                Optional.ofNullable(control),
                within,
                given);
    }

    Measure measure() {
        if (exponentiate) {
            return Measure.EXPONENTIATED;
        }
        return ratios ? Measure.RATIO : oddsRatios ? Measure.ODDS_RATIO : Measure.DIFFERENCE;
    }

    /** Empty if none was named. */
    Optional<Adjustment> adjustment() {
        Map<String, Adjustment> known = new LinkedHashMap<>();
        Stream.of(Adjustment.values()).forEach(each -> known.put(each.name().toLowerCase(Locale.ROOT), each));
        return Optional.ofNullable(adjust)
                .map(name -> Optional.ofNullable(known.get(name.toLowerCase(Locale.ROOT)))
                        .orElseThrow(() -> new InputException(
                                Code.SETTING,
                                "There is no adjustment '" + name + "'. Choose from: " + Names.list(known.keySet())
                                        + ".")));
    }

    /** Empty if the means themselves are wanted. */
    static Optional<Comparisons> comparisons(Wanted.Compared wanted) {
        Map<String, Map<String, Double>> weights = new LinkedHashMap<>();
        wanted.contrasts().forEach(contrast -> weights.put(contrast.name(), contrast.weights()));
        Comparisons chosen = wanted.control()
                .map(Comparisons::control)
                .orElseGet(() -> wanted.pairs() ? Comparisons.pairs() : Comparisons.of(weights));
        return wanted.any() ? Optional.of(chosen.within(wanted.within())) : Optional.empty();
    }
}
