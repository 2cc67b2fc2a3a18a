package dev.dusky.formula;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Recipe;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.designs.Places;
import dev.dusky.internal.providers.Registry;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a formula learned of one term's times or places. It is kept among the constants and levels, and so is saved. */
public final class LearnedPlaces {
    private final LearnedRecipe recipe;
    private final RandomSpecification term;

    public LearnedPlaces(Recipe recipe, int term) {
        this.recipe = LearnedRecipe.of(recipe);
        this.term = this.recipe.parsed().random.get(term);
    }

    /** Those of all a model's terms, in the order of a whole fit. */
    public static List<LearnedPlaces> all(Recipe recipe) {
        return LearnedRecipe.of(recipe)
                .withFurther()
                .flatMap(part -> IntStream.range(0, part.randomTermCount()).mapToObj(t -> new LearnedPlaces(part, t)))
                .toList();
    }

    static void remember(RandomSpecification term, Places places, Memory memory) {
        Kernel.Extent extent = places.extent();
        memory.levels.put(key("groups", term), places.groups());
        memory.constants.put(
                key("starts", term),
                Arrays.stream(places.starts()).asDoubleStream().toArray());
        memory.constants.put(key("extent", term), new double[] {extent.nearest(), extent.farthest()});
        memory.constants.put(
                key("places", term),
                Arrays.stream(places.coordinates())
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
    }

    /** The formula's predictors without the times and places of kernels, which no marginal mean goes over. */
    static List<Expression> otherPredictors(Formula formula, Memory memory) {
        // A conversion recalls the levels of its column from the reference values.
        Stream<Expression> ofTerms = formula.random.stream()
                .flatMap(term -> memory.levels.containsKey(key("groups", term))
                        ? term.columns()
                                .variables()
                                .flatMap(Expression::walk)
                                .filter(node -> node instanceof Expression.Call call
                                        && Conversions.functions().containsKey(call.function()))
                        : term.columns().variables());
        return Stream.of(formula.fixed.variables(), formula.offsets.stream(), ofTerms)
                .flatMap(part -> part)
                .toList();
    }

    static String occasionsKey(RandomSpecification term) {
        return key("occasions", term);
    }

    /** The one column of a kernel's term. */
    static double[][] ones(int rowCount) {
        return new double[][] {DoubleStream.generate(() -> 1).limit(rowCount).toArray()};
    }

    /** Whether the term's levels are pairs of a group and a place. */
    public boolean hasKernel() {
        return recipe.learned().levels().containsKey(key("groups", term));
    }

    /** For a term that {@link #hasKernel}. */
    public Places places() {
        List<String> groups = recipe.learned().levels().getOrDefault(key("groups", term), List.of());
        int[] starts = Arrays.stream(constants("starts"))
                .mapToInt(start -> (int) start)
                .toArray();
        double[] extent = constants("extent");
        double[] flat = constants("places");
        if (groups.isEmpty()
                || starts.length != groups.size() + 1
                || starts[0] != 0
                || IntStream.range(1, starts.length).anyMatch(g -> starts[g] <= starts[g - 1])
                || extent.length != 2
                || flat.length == 0
                || flat.length % starts[groups.size()] != 0) {
            throw LearnedRecipe.mismatch("places");
        }
        int dimensions = flat.length / starts[groups.size()];
        return new Places(
                groups,
                starts,
                IntStream.range(0, starts[groups.size()])
                        .mapToObj(level -> Arrays.copyOfRange(flat, level * dimensions, (level + 1) * dimensions))
                        .toArray(double[][]::new),
                new Kernel.Extent(term.structure() + term.label(), dimensions, extent[0], extent[1]));
    }

    /** The same with its kernel, whose structure must be installed. */
    public KernelCovariance covariance() {
        Places places = places();
        return new KernelCovariance(
                KernelCoding.kernel(structures().named(term.structure()), places), places, List.of());
    }

    /** The places of other rows, for a term that {@link #hasKernel}; a row with a missing value has no coordinates. */
    public double[][] coordinates(Table rows, int dimensions) {
        List<String> occasions = recipe.learned().levels().get(occasionsKey(term));
        Column column = column(rows);
        if (occasions != null) {
            return Lags.of(column, occasions, rows::rowNumber);
        }
        double[][] places = Coordinates.of(column, dimensions, rows::rowNumber);
        Coordinates.requireFittedKind(
                new Memory(recipe.learned()), KernelCoding.soleVariable(term).orElseThrow(), column);
        return places;
    }

    /**
     * For an autoregression with a coefficient for each occasion, the rows' places if any lies beyond those occasions.
     */
    public Optional<double[][]> lagsBeyond(Table rows) {
        Optional<List<String>> occasions = KernelCoding.soleVariable(term)
                .map(variable ->
                        TermCoding.levels(term, recipe.learned().levels()).get(variable.text()))
                .filter(known -> !recipe.learned().levels().containsKey(Members.key(term.groupName())));
        return occasions
                .filter(known -> Arrays.stream(Levels.match(column(rows).asFactor(), known))
                        .anyMatch(code -> code >= known.size()))
                .filter(known -> structures().all().stream()
                        .filter(structure -> structure.name().equals(term.structure()))
                        .flatMap(structure -> structure.kernel(new Kernel.Extent(term.label(), 1, 1, 1)).stream())
                        .anyMatch(Kernel::isMarkov))
                .map(known -> Lags.of(column(rows), known, rows::rowNumber));
    }

    private Column column(Table rows) {
        Expression variable = KernelCoding.soleVariable(term).orElseThrow(() -> LearnedRecipe.mismatch("places"));
        return recipe.evaluator(rows).variable(variable).get(0).named(Formula.label(variable));
    }

    private double[] constants(String part) {
        return recipe.learned().constants().getOrDefault(key(part, term), new double[0]);
    }

    private static Registry<CovarianceStructure> structures() {
        return new Registry<>("covariance structure", Dusky.structures());
    }

    private static String key(String part, RandomSpecification term) {
        return part + " of " + term.structure() + term.label();
    }
}
