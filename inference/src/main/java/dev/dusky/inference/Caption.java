package dev.dusky.inference;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Fit;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What some estimates are.
 *
 * @param cells a row for each, with the predictors' values; no columns if only its name tells it apart
 * @param measure in a few words; empty for plain means and their differences
 * @param ratios whether they are tested against one, on the log scale
 */
record Caption(Table cells, String description, Optional<String> measure, boolean ratios) {
    private static final Set<String> RESULTS =
            Set.of("name", "measure", "estimate", "standardError", "df", "lower", "upper", "p", "adjustment", "note");

    static Caption of(Means wanted, Table cells, Optional<RatioKind> ratio, boolean compared) {
        Optional<String> measure = ratio.map(kind -> kind.label);
        if (wanted.trend != null) {
            measure = Optional.of(ratio.map(kind -> (compared ? "relative " : "") + kind.label + " per unit of ")
                            .orElse(compared ? "difference of slopes in " : "slope in ")
                    + wanted.trend);
        }
        String mean = mean(wanted, ratio.isEmpty());
        String text =
                measure.map(words -> words + ", for the " + mean).orElse(compared ? "contrast in the " + mean : mean);
        return new Caption(
                cells, Character.toUpperCase(text.charAt(0)) + text.substring(1), measure, ratio.isPresent());
    }

    /** That of weighted sums of these estimates. */
    Caption ofContrasts() {
        return new Caption(Table.of(), "Contrasts of: " + description, Optional.empty(), false);
    }

    /** The columns of numbers, with those that say what they are. */
    Table around(List<String> names, Table numbers, Adjustment adjustment) {
        List<Column> columns = new ArrayList<>(List.of(Column.text("name", names.toArray(String[]::new))));
        for (String name : cells.columnNames()) {
            columns.add(cells.column(name).named(Names.besideResults(name, cells.columnNames(), RESULTS)));
        }
        measure.ifPresent(words -> columns.add(constant("measure", words, names.size())));
        numbers.columnNames().forEach(name -> columns.add(numbers.column(name)));
        if (adjustment != Adjustment.NONE) {
            columns.add(constant("adjustment", adjustment.label(), names.size()));
        }
        return Table.of(columns);
    }

    private static Column constant(String name, String text, int rows) {
        return Column.text(name, Collections.nCopies(rows, text).toArray(String[]::new));
    }

    private static String mean(Means wanted, boolean withScale) {
        Fit fit = wanted.fit;
        String response = LearnedRecipe.of(fit.recipe()).parsed().responseText();
        String subject = switch (wanted.type) {
            case ZERO -> "probability of a structural zero";
            case DISPERSION -> "dispersion of " + response;
            case MEAN, CONDITIONAL -> {
                if (RatioKind.hasThresholds(fit)) {
                    yield "mean category of " + response;
                }
                boolean withoutZeros = fit.recipe().predictors().containsKey(Predictor.ZERO_INFLATION)
                        && (wanted.type == PredictionType.CONDITIONAL || wanted.scale == Scale.LINK);
                yield fit.recipe().model().absorbsIntercept()
                        ? "relative hazard"
                        : "mean of " + response + (withoutZeros ? " without structural zeros" : "");
            }
        };
        boolean averages = !WholeFit.of(fit).randomEffects().isEmpty();
        String link = switch (wanted.type) {
            case ZERO -> "logit";
            case DISPERSION -> "log";
            case MEAN, CONDITIONAL -> fit.link();
        };
        return (averages && wanted.averaging == Averaging.POPULATION ? "population " : "")
                + subject
                + (averages && wanted.averaging == Averaging.ZERO ? " at zero effects" : "")
                + (withScale && wanted.scale == Scale.LINK ? ", on the " + link + " scale" : "");
    }
}
