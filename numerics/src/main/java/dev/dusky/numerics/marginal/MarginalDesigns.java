package dev.dusky.numerics.marginal;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Warning;
import dev.dusky.formula.Untabulated;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.results.Results;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Model;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the marginal methods, which use only the response's first two moments, ask of a design. */
public final class MarginalDesigns {
    private MarginalDesigns() {}

    /** Why a design is not a binomial one with independent random intercepts. */
    public static Optional<String> refusalUnlessBinomial(Design design) {
        return isBinomial(design)
                ? refusalOfTerms(design)
                : Optional.of("it needs a binomial response, and this one is "
                        + design.model().name());
    }

    /** The same, where counts will do too. */
    public static Optional<String> refusalUnlessBinomialOrPoisson(Design design) {
        return isBinomial(design) || design.model().traits().contains(Model.Trait.POISSON_VARIANCE)
                ? refusalOfTerms(design)
                : Optional.of("it needs a binomial or poisson response, and this one is "
                        + design.model().name());
    }

    private static Optional<String> refusalOfTerms(Design design) {
        if (design.randomTerms().isEmpty()) {
            return Optional.of("it needs a random term");
        }
        for (RandomTerm term : design.randomTerms()) {
            double[][] columns = term.columns();
            List<String> slopes = IntStream.range(0, columns.length)
                    .filter(c -> c > 0 || Arrays.stream(columns[c]).anyMatch(value -> value != 1))
                    .mapToObj(c -> "'" + term.columnNames().get(c) + "'")
                    .toList();
            if (!slopes.isEmpty() || term.relationship().isPresent()) {
                return Optional.of("it needs independent random intercepts, and the term for '" + term.group()
                        + "' has " + (slopes.isEmpty() ? "related levels" : "slopes: " + Names.list(slopes)));
            }
        }
        double[] trials = trials(design);
        return IntStream.range(0, trials.length)
                .filter(row -> trials[row] == 0)
                .boxed()
                .findFirst()
                .map(row -> "row " + design.data().rowNumber(row) + " has no trials")
                .or(() -> isBinomial(design) ? fractionalFrequency(design) : Optional.empty());
    }

    /**
     * The design whose moments are to be matched, for one that was not refused. A binomial row with a frequency is not
     * one proportion of that many trials: its observations were put together because they agree, so they vary more than
     * such a proportion would, and the variances would be biased. Each therefore gets a row.
     */
    public static Design observations(Design design) {
        return isBinomial(design) ? Untabulated.of(design) : design;
    }

    private static Optional<String> fractionalFrequency(Design design) {
        double[] frequencies = Frequencies.of(design);
        return IntStream.range(0, frequencies.length)
                .filter(row -> !Frequencies.isWhole(frequencies[row]))
                .boxed()
                .findFirst()
                .map(row -> "it needs weights that count observations, and that of row "
                        + design.data().rowNumber(row) + " is " + Names.number(frequencies[row]));
    }

    /** The mean and variance functions of a design that was not refused. */
    public static MeanVarianceDensity moments(Design design) {
        return (MeanVarianceDensity) ((IndependentLikelihood) design.likelihood()).given(new double[0]);
    }

    /** Whether the response is a proportion; if not, it is a count. */
    public static boolean isBinomial(Design design) {
        return design.model().traits().contains(Model.Trait.BINOMIAL_VARIANCE);
    }

    /** How many independent observations each row averages, given the effects: its trials times its weight. */
    public static double[] trials(Design design) {
        MeanVarianceDensity moments = moments(design);
        return IntStream.range(0, design.rowCount())
                .mapToDouble(row -> (isBinomial(design) ? 0.25 : 0.5) / moments.variance(row, 0.5))
                .toArray();
    }

    /** Names a row by its values of the fixed predictors. */
    public static String cellLabel(Design design, Table data, int row) {
        List<String> predictors = design.recipe().fixedPredictors();
        return predictors.isEmpty()
                ? "all"
                : predictors.stream().map(name -> data.column(name).cell(row)).collect(Collectors.joining(":"));
    }

    /** The first row of each cell, in the order of the predictors' levels. */
    public static int[] firstRows(Design design, int[] cells) {
        Buckets rows = Buckets.of(cells, Arrays.stream(cells).max().orElseThrow() + 1);
        Comparator<Integer> order = Comparator.comparingInt(row -> 0);
        for (String name : design.recipe().fixedPredictors()) {
            Column column = design.data().column(name);
            double[] ranks = PackedColumns.numbersOrCodes(column);
            order = order.thenComparingDouble(row -> ranks[row]);
        }
        return IntStream.range(0, rows.count())
                .mapToObj(cell -> rows.members()[rows.starts()[cell]])
                .sorted(order)
                .mapToInt(row -> row)
                .toArray();
    }

    /** Numbers the distinct rows of X in order of appearance; null if there are more than the limit. */
    public static int @Nullable [] cells(Design design, int limit) {
        double[][] columns = design.fixedColumns();
        Map<List<Double>, Integer> seen = new HashMap<>();
        int[] cells = new int[design.rowCount()];
        for (int row = 0; row < cells.length && seen.size() <= limit; row++) {
            int at = row;
            cells[row] = seen.computeIfAbsent(
                    Arrays.stream(columns).map(column -> column[at] + 0.0).toList(), key -> seen.size());
        }
        return seen.size() <= limit ? cells : null;
    }

    /** The note for a variance that was estimated as zero. */
    public static Warning zeroVariance(RandomTerm term) {
        return Results.singular(term, new double[1][1]);
    }
}
