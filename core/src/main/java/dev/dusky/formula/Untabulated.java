package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Response;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.internal.predictors.PredictorColumns;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.resources.Room;
import dev.dusky.internal.text.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Turns rows that stand for several observations each into one row for each observation. */
public final class Untabulated {
    private static final int MOST_ROWS = 1_000_000_000;

    /** The numbers that a simulation and its fit hold for a row: so many for each column, and so many besides. */
    private static final int COPIES = 4;

    private static final int WORKING_NUMBERS = 32;

    private Untabulated() {}

    /**
     * The design with each row repeated as often as its frequency says, at a weight of 1; the design itself if it has
     * no frequencies. The levels and the recipe stay, and so does the likelihood. Its data repeat the rows as they were
     * given, with their numbers and weights, because the formula may use that column too.
     *
     * @throws InputException if a frequency is not a whole number, or there is no room for the rows
     */
    public static Design of(Design design) {
        if (!Frequencies.isTabulated(design)) {
            return design;
        }
        if (!(design instanceof EvaluatedDesign tabulated)) {
            throw new InputException(
                    Code.NOT_APPLICABLE, "Frequencies can be simulated only in a design that an analysis made.");
        }
        String column = tabulated.origin().specification().weights();
        double[] frequencies = Frequencies.of(design);
        for (int row = 0; row < frequencies.length; row++) {
            if (!Frequencies.isWhole(frequencies[row])) {
                throw new InputException(
                        Code.NOT_APPLICABLE,
                        "The weight '" + column + "' is " + Names.number(frequencies[row])
                                + " in row " + design.data().rowNumber(row) + ". For this "
                                + design.model().name()
                                + " response a weight is the number of observations that its row stands for, "
                                + "so only whole numbers can be simulated.");
            }
        }
        double total = Math.rint(Frequencies.total(design));
        String task = "Giving a row to each of the " + Names.number(total) + " observations that the weights '" + column
                + "' count";
        if (total > MOST_ROWS) {
            throw new InputException(
                    Code.TOO_LARGE, task + " is not possible: a design has at most " + MOST_ROWS + ".");
        }
        int width = design.fixedNames().size()
                + design.randomTerms().stream()
                        .mapToInt(term -> term.columnNames().size() + 1)
                        .sum();
        Room.require(total * Double.BYTES * (COPIES * width + WORKING_NUMBERS), task);
        return repeat(tabulated);
    }

    /** Repeats each row as often as its weight says, unchecked. */
    static EvaluatedDesign repeat(EvaluatedDesign design) {
        EvaluatedResponse tabulated = (EvaluatedResponse) design.response();
        double[] weights = tabulated.weights();
        int[] rows = IntStream.range(0, weights.length)
                .flatMap(row -> IntStream.generate(() -> row).limit(Math.round(weights[row])))
                .toArray();
        Response response = new EvaluatedResponse(
                tabulated.label(),
                tabulated.wrapper(),
                select(tabulated.columns(), rows),
                DoubleStream.generate(() -> 1).limit(rows.length).toArray(),
                tabulated.strata().map(strata -> strata.select(rows)),
                select(tabulated.rowNumbers(), rows));
        EvaluatedDesign.Origin origin = design.origin();
        return new EvaluatedDesign(
                design.recipe(),
                new EvaluatedDesign.Origin(
                        origin.specification(),
                        origin.source(),
                        origin.settings(),
                        select(origin.responses(), rows),
                        true),
                select(design.usedRows(), rows),
                response,
                PredictorsLikelihood.bind(
                        design.model(),
                        response,
                        design.link(),
                        origin.settings(),
                        PredictorColumns.of(design.likelihood()).stream()
                                .map(columns -> columns.select(rows))
                                .toList()),
                design.fixed().stream()
                        .map(column -> column.isSparse()
                                ? MatrixColumn.packed(select(column.view(), rows))
                                : MatrixColumn.whole(select(column.view(), rows)))
                        .toList(),
                select(design.offset(), rows),
                design.randomTerms().stream().map(term -> select(term, rows)).toList(),
                design.effectsDistribution(),
                design.warnings(),
                Optional.empty());
    }

    private static RandomTerm select(RandomTerm term, int[] rows) {
        return new EvaluatedTerm(
                term.group(),
                term.levels(),
                select(term.levelOfRows(), rows),
                term.columnNames(),
                select(term.columns(), rows),
                term.structure(),
                term.covariance(),
                term.relationship(),
                term.predictor());
    }

    private static List<Column> select(List<Column> columns, int[] rows) {
        return columns.stream().map(column -> column.select(rows)).toList();
    }

    private static double[][] select(double[][] columns, int[] rows) {
        return Arrays.stream(columns).map(column -> select(column, rows)).toArray(double[][]::new);
    }

    private static double[] select(double[] values, int[] rows) {
        return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
    }

    private static int[] select(int[] values, int[] rows) {
        return Arrays.stream(rows).map(row -> values[row]).toArray();
    }
}
