package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.Predictor;
import dev.dusky.inference.Simulator;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.internal.text.ThresholdNames;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A design needs responses, so where there are none it is given the first made-up ones that its family takes. */
record StandIn(Analysis analysis, Table rows, String response) {
    /**
     * With no responses, the thresholds that the user names give the categories. Where those are only some of the
     * thresholds, the list in the options does.
     */
    Design design(Set<String> parameters, Optional<String> weights, Settings settings) {
        Stream<List<String>> listed = Stream.ofNullable(settings.options().get("categories"))
                .map(text -> Stream.of(text.split(",", -1)).map(String::strip).toList());
        Optional<Design> ordinal = Stream.concat(
                        ThresholdNames.chains(parameters).stream(),
                        listed.filter(categories -> !categories.contains("")))
                .filter(categories -> Set.copyOf(categories).size() == categories.size())
                .flatMap(categories -> ifTaken(Column.factor(response, categories, cycle(categories))).stream())
                .filter(design -> !design.likelihood().categories().isEmpty())
                .max(Comparator.comparingLong(design -> Simulator.parameterNames(design).stream()
                        .filter(parameters::contains)
                        .count()));
        if (ordinal.isPresent()) {
            return ordinal.get();
        }
        Design design = withNumbers(weights);
        return weights.filter(name -> Frequencies.isTabulated(design))
                .flatMap(this::withTrials)
                .orElse(design);
    }

    private Design withNumbers(Optional<String> weights) {
        try {
            Design design = with(Column.parse(response, cycle(List.of("0", "1"))));
            return design.recipe().predictors().containsKey(Predictor.ZERO_INFLATION)
                    ? withOneZero("1", "2").orElse(design)
                    : design;
        } catch (InputException first) {
            return ifTaken(Column.parse(response, cycle(List.of("0.25", "0.75"))))
                    .or(() -> withOneZero("0.25", "0.75"))
                    .or(() -> ifTaken(Column.parse(response, cycle(List.of("1", "2")))))
                    .or(() -> weights.flatMap(this::withTrials))
                    .orElseThrow(() -> first);
        }
    }

    /** Inflation needs a zero; but under a hurdle many could leave a cell with no other response. */
    private Optional<Design> withOneZero(String... others) {
        String[] cells = cycle(List.of(others));
        cells[cells.length - 1] = "0";
        return ifTaken(Column.parse(response, cells));
    }

    /** One success in each row, if the family then reads the weights as trials, which need no row each. */
    private Optional<Design> withTrials(String weights) {
        double[] proportions = Arrays.stream(rows.column(weights).numbers())
                .map(trials -> 1 / Math.max(1, trials))
                .toArray();
        return ifTaken(Column.numeric(response, proportions)).filter(design -> !Frequencies.isTabulated(design));
    }

    private Optional<Design> ifTaken(Column column) {
        try {
            return Optional.of(with(column));
        } catch (InputException refused) {
            return Optional.empty();
        }
    }

    private Design with(Column column) {
        return analysis.design(Joined.beside(rows, Table.of(column)));
    }

    /** Each cell once, and then in no pattern that a group's rows could share. */
    private String[] cycle(List<String> cells) {
        return IntStream.range(0, rows.rowCount())
                .mapToObj(row -> cells.get(row < cells.size() ? row : new SplittableRandom(row).nextInt(cells.size())))
                .toArray(String[]::new);
    }
}
