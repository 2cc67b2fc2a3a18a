package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.CovarianceStructure;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * How a row's values give its place in a residual structure.
 *
 * @param labels the occasions, in order; none where a kernel needs no list of them
 * @param origin with the step, the value at the first occasion and the distance to the next, if they are steps
 */
public record OccasionScale(Kind kind, List<String> labels, double origin, double step) {
    /** Thirds that were rounded to a few digits are still equal steps. */
    private static final double TOLERANCE = 1e-3;

    /** What says where a row lies. */
    public enum Kind {
        ROW_ORDER,
        LEVELS,
        /** A number, of which every step is an occasion, with or without data. */
        STEPS,
        COORDINATES
    }

    /** Learns it from all the rows, so that one without a response keeps its place. It lists only levels. */
    static OccasionScale learn(ResidualFormula formula, CovarianceStructure structure, Evaluator whole, Frame used) {
        List<Expression> variables = formula.occasion();
        if (variables.isEmpty() || structure.takesCoordinates()) {
            return new OccasionScale(variables.isEmpty() ? Kind.ROW_ORDER : Kind.COORDINATES, List.of(), 1, 1);
        }
        if (formula.term().columns().terms().size() > 1 || (structure.isOrdered() && variables.size() > 1)) {
            throw formula.source()
                    .error(
                            variables.get(1).position(),
                            formula.structure()
                                    + " takes one variable for the occasion. Coordinates need a structure such"
                                    + " as exp.");
        }
        if (!structure.isOrdered()) {
            return new OccasionScale(
                    Kind.LEVELS,
                    ResidualFormula.combinations(variables, whole)
                            .select(used.rows)
                            .asFactor()
                            .levels(),
                    0,
                    0);
        }
        Expression time = variables.get(0);
        return whole.column(time).isNumeric()
                ? steps(formula, whole.column(time))
                : new OccasionScale(Kind.LEVELS, TermCoding.occasions(time, whole), 0, 0);
    }

    /** The step of whole numbers is their greatest common one, and of others the least. */
    private static OccasionScale steps(ResidualFormula formula, Column time) {
        double[] values = Arrays.stream(time.numbers())
                .filter(Double::isFinite)
                .map(value -> value + 0.0)
                .sorted()
                .distinct()
                .toArray();
        double[] gaps = IntStream.range(1, values.length)
                .mapToDouble(i -> values[i] - values[i - 1])
                .toArray();
        double range = values[values.length - 1] - values[0];
        double step = gaps.length == 0
                ? 1
                : Arrays.stream(gaps).allMatch(gap -> gap == (long) gap)
                        ? Arrays.stream(gaps).mapToLong(gap -> (long) gap).reduce(ArithmeticUtils::gcd).stream()
                                .asDoubleStream()
                                .sum()
                        : range / Math.rint(range / Arrays.stream(gaps).min().orElseThrow());
        OccasionScale scale = new OccasionScale(Kind.STEPS, List.of(), values[0], step);
        // Any measured times would pass for multiples of a small enough step.
        if (Arrays.stream(values).anyMatch(value -> Double.isNaN(scale.count(value)))
                || range / step > Integer.MAX_VALUE) {
            throw new InputException(
                    Code.DATA,
                    formula + " counts lags in equal steps, but the values of '" + time.name()
                            + "' are not whole steps apart. For times of any spacing use ou, or to take them as"
                            + " equally spaced write factor("
                            + time.name() + ").");
        }
        return scale;
    }

    private double count(double value) {
        double steps = (value - origin) / step;
        return Math.abs(steps - Math.rint(steps)) <= TOLERANCE ? Math.rint(steps) + 0.0 : Double.NaN;
    }

    /** With a label for each of so many occasions. */
    OccasionScale listed(int count) {
        return kind == Kind.LEVELS
                ? this
                : new OccasionScale(
                        kind, IntStream.range(0, count).mapToObj(this::label).toList(), origin, step);
    }

    String label(int occasion) {
        return kind == Kind.LEVELS
                ? labels.get(occasion)
                : Names.number(new BigDecimal(origin + occasion * step, new MathContext(12)).doubleValue());
    }

    /** The places of occasions that another scale has labelled, with NaN for any that has none. */
    public double[][] placesOf(List<String> occasions) {
        return occasions.stream()
                .mapToDouble(label -> switch (kind) {
                    case LEVELS -> labels.contains(label) ? labels.indexOf(label) : Double.NaN;
                    case ROW_ORDER, STEPS -> count(Decimals.parse(label));
                    case COORDINATES -> Decimals.parse(label);
                })
                .mapToObj(place -> new double[] {place})
                .toArray(double[][]::new);
    }

    /** Each row's place, which holds NaN if it has none. */
    double[][] places(ResidualFormula formula, Evaluator evaluator) {
        List<Expression> variables = formula.occasion();
        if (kind == Kind.STEPS || kind == Kind.COORDINATES) {
            variables.forEach(
                    variable -> Coordinates.requireFittedKind(evaluator.memory, variable, evaluator.column(variable)));
        }
        List<double[]> axes = switch (kind) {
            case ROW_ORDER -> List.<double[]>of(positions(formula.groups(evaluator)));
            case LEVELS ->
                List.<double[]>of(
                        Arrays.stream(Levels.match(ResidualFormula.combinations(variables, evaluator), labels))
                                .mapToDouble(code -> code >= 0 && code < labels.size() ? code : Double.NaN)
                                .toArray());
            case STEPS ->
                List.<double[]>of(Arrays.stream(evaluator.numbers(variables.get(0)))
                        .map(this::count)
                        .toArray());
            case COORDINATES ->
                variables.stream()
                        .flatMap(variable -> axes(evaluator.column(variable), evaluator.table))
                        .toList();
        };
        return IntStream.range(0, evaluator.table.rowCount())
                // Adding zero turns -0.0 into 0.0.
                .mapToObj(row ->
                        axes.stream().mapToDouble(axis -> axis[row] + 0.0).toArray())
                .toArray(double[][]::new);
    }

    /** A column of numbers or dates is one axis, and one of places such as (1,2) is several. */
    private static Stream<double[]> axes(Column column, Table table) {
        double[][] places = Coordinates.of(column, 0, table::rowNumber);
        return IntStream.range(
                        0,
                        Math.max(
                                1,
                                Arrays.stream(places)
                                        .mapToInt(place -> place.length)
                                        .max()
                                        .orElse(1)))
                .mapToObj(axis -> Arrays.stream(places)
                        .mapToDouble(place -> place.length == 0 ? Double.NaN : place[axis])
                        .toArray());
    }

    private static double[] positions(Column groups) {
        int[] codes = groups.codes();
        int[] seen = new int[groups.levels().size()];
        double[] positions = new double[codes.length];
        for (int row = 0; row < codes.length; row++) {
            positions[row] = codes[row] < 0 ? Double.NaN : seen[codes[row]]++;
        }
        return positions;
    }
}
