package dev.dusky.models;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.formula.DataChecks;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.text.Names;
import dev.dusky.internal.text.ThresholdNames;
import dev.dusky.spi.Density;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Option;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Threshold models: the probability of a category or any below it is G(threshold - predictor). */
public final class OrdinalModel implements Model {

    /** Each threshold costs a column of X; a response with more values is a measurement. */
    private static final int MOST_CATEGORIES = 200;

    private static final Option<List<String>> CATEGORIES = Option.of(
            "categories",
            "the categories from lowest to highest, with commas between; numbers need none",
            "",
            text -> text.isBlank()
                    ? List.of()
                    : Stream.of(text.split(",", -1)).map(String::strip).toList());

    private static final Option<String> THRESHOLDS = Option.choice(
            "thresholds",
            "flexible, symmetric about their middle, or equidistant",
            "flexible",
            "symmetric",
            "equidistant");

    @Override
    public String name() {
        return "ordinal";
    }

    @Override
    public String description() {
        return "Ordered categories, by thresholds on a latent scale.";
    }

    @Override
    public List<String> links() {
        return List.of("logit", "probit", "cloglog");
    }

    @Override
    public List<Option<?>> options() {
        return List.of(CATEGORIES, THRESHOLDS);
    }

    @Override
    public Optional<double[][]> thresholdWeights(int thresholds, int estimated) {
        return Stream.of(ThresholdStructure.values())
                .filter(structure ->
                        thresholds < MOST_CATEGORIES && structure.estimated(thresholds).length == estimated)
                .findFirst()
                .map(structure -> structure.weights(thresholds));
    }

    @Override
    public boolean absorbsIntercept() {
        return true;
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return ProbabilityLink.named(link)::probability;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        Column column = Responses.single(response, name());
        List<String> given = settings.get(CATEGORIES);
        Column ordered = given.isEmpty() ? inOwnOrder(response, column) : inGivenOrder(response, column, given);
        int count = ordered.levels().size();
        if (count < 2 || count > MOST_CATEGORIES) {
            throw new InputException(
                    Code.DATA,
                    "The ordinal response '" + column.name() + "' needs 2 to " + MOST_CATEGORIES
                            + " categories, and has " + count + ".");
        }
        return new Categories(
                ProbabilityLink.named(link),
                ThresholdStructure.named(settings.get(THRESHOLDS)),
                ordered.levels(),
                ordered.codes(),
                response.weights(),
                given.stream()
                        .filter(level -> !ordered.levels().contains(level))
                        .toList());
    }

    private static Column inOwnOrder(Response response, Column column) {
        if (column.isNumeric()) {
            return Column.numeric(column.name(), column.numbers()).asFactor();
        }
        if (!column.hasMeaningfulOrder()) {
            throw response.invalid(
                    column,
                    Math.max(0, DataChecks.firstWord(column)),
                    "the order of categories is never guessed from their names. List them from lowest "
                            + "to highest with the option categories=A,B,C. They are: " + Names.list(column.levels()));
        }
        return column;
    }

    private static Column inGivenOrder(Response response, Column column, List<String> given) {
        @Nullable String[] cells = new String[column.size()];
        for (int row = 0; row < cells.length; row++) {
            cells[row] = column.cell(row);
            if (!given.contains(cells[row])) {
                throw response.invalid(column, row, "the categories given are " + Names.list(given));
            }
        }
        return Column.factor(column.name(), given, cells).asFactor();
    }

    private record Categories(
            ProbabilityLink link,
            ThresholdStructure structure,
            List<String> levels,
            int[] codes,
            double[] weights,
            List<String> unused)
            implements IndependentLikelihood {
        @Override
        public List<Parameter> parameters() {
            int[] below = Buckets.of(codes, levels.size()).starts();
            double[] starts = structure.start(IntStream.range(1, levels.size())
                    .mapToDouble(k -> link.apply((double) below[k] / codes.length))
                    .toArray());
            int[] estimated = structure.estimated(levels.size() - 1);
            return IntStream.range(0, estimated.length)
                    .mapToObj(j ->
                            Parameter.of(ThresholdNames.of(levels, estimated[j]), Parameter.Role.LOCATION, starts[j]))
                    .toList();
        }

        @Override
        public List<String> notes() {
            int estimated = structure.estimated(levels.size() - 1).length;
            return estimated == levels.size() - 1
                    ? List.of()
                    : List.of("The " + (levels.size() - 1) + " thresholds are "
                            + structure.name().toLowerCase(Locale.ROOT) + ", so " + estimated
                            + " of them determine the rest. The table 'thresholds' has them all.");
        }

        @Override
        public List<String> categories() {
            return levels;
        }

        @Override
        public double observed(int row) {
            return codes[row] + 1;
        }

        @Override
        public List<Column> toColumns(Response observed, double[] simulated) {
            return List.of(Column.factor(
                    observed.columns().get(0).name(),
                    levels,
                    Arrays.stream(simulated)
                            .mapToObj(position -> levels.get((int) position - 1))
                            .toArray(String[]::new)));
        }

        @Override
        public double startingPredictor(int row) {
            return 0;
        }

        @Override
        public List<Warning> warnings(double[] parameters) {
            return unused.isEmpty()
                    ? List.of()
                    : List.of(new Warning(
                            "unused-categories",
                            "These categories never occur, and have no threshold: " + Names.list(unused) + "."
                                    + (structure == ThresholdStructure.FLEXIBLE
                                            ? ""
                                            : " The thresholds' structure applies to the other categories alone.")));
        }

        @Override
        public Density given(double[] parameters) {
            return parameters.length == levels.size() - 1
                    ? new ThresholdDensity(link, codes, weights, parameters)
                    : new TiedThresholdDensity(link, codes, weights, structure.weights(levels.size() - 1), parameters);
        }
    }
}
