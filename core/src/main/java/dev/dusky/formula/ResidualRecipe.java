package dev.dusky.formula;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Recipe;
import dev.dusky.internal.providers.Registry;
import dev.dusky.internal.residual.KernelShape;
import dev.dusky.internal.residual.OccasionShape;
import dev.dusky.internal.residual.ResidualNumber;
import dev.dusky.internal.residual.ResidualShape;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A residual structure with what it learned from the data, in plain values that can be saved.
 *
 * @param arms one with an empty name if all groups share their parameters
 * @param extent present if the structure is a kernel
 * @param shares otherwise, each occasion's share of the rows
 * @param descriptions and each occasion's values of the variables
 * @param correlationOnly whether a dispersion formula gives the variances
 */
public record ResidualRecipe(
        ResidualFormula formula,
        Learned learned,
        OccasionScale scale,
        int groupCount,
        List<String> arms,
        Optional<Kernel.Extent> extent,
        double[] shares,
        Table descriptions,
        boolean correlationOnly,
        List<ResidualNumber> numbers) {
    /** Empty if the residuals are independent. */
    public static Optional<ResidualRecipe> of(Recipe recipe) {
        return recipe instanceof LearnedRecipe learned ? learned.residualRecipe() : Optional.empty();
    }

    /** From the installed structure of its name. */
    public ResidualShape shape() {
        return shape(new Registry<>("covariance structure", Dusky.structures()).named(formula.structure()));
    }

    ResidualShape shape(CovarianceStructure structure) {
        return extent.flatMap(structure::kernel)
                .<ResidualShape>map(kernel -> KernelShape.of(kernel, correlationOnly))
                .orElseGet(() -> new OccasionShape(
                        structure.bind(columns()), scale.labels(), occasion -> shares[occasion] > 0, correlationOnly));
    }

    /** The occasions as the indicator columns of a random term. */
    TermMatrix columns() {
        int size = scale.labels().size();
        double[] scales = Arrays.stream(shares).map(Math::sqrt).toArray();
        // A kernel may have too many occasions for a square matrix, and needs none.
        double[][] whitening = new double[extent.isPresent() ? 0 : size][size];
        IntStream.range(0, whitening.length).forEach(j -> whitening[j][j] = scales[j] > 0 ? 1 / scales[j] : 1);
        return new TermMatrix(
                formula.term(),
                formula.source(),
                scale.labels(),
                scale.labels(),
                scales,
                whitening,
                () -> descriptions,
                new int[size]);
    }

    ResidualRecipe withNumbers(List<ResidualNumber> reported) {
        return new ResidualRecipe(
                formula, learned, scale, groupCount, arms, extent, shares, descriptions, correlationOnly, reported);
    }

    /** What stands before the labels of an arm's numbers in their names. */
    public String heading(int arm) {
        return ("residual " + arms.get(arm)).strip();
    }

    /** The places of the listed occasions that have data. */
    public int[] occasionsWithData() {
        return IntStream.range(0, shares.length)
                .filter(occasion -> shares[occasion] > 0)
                .toArray();
    }

    /**
     * Whether a larger structure has the same groups and columns for its places, and the same arms or else arms where
     * this has none.
     */
    public boolean sharesLayoutWith(ResidualRecipe larger) {
        Function<List<Expression>, Set<String>> names =
                variables -> Formula.names(variables.stream()).collect(Collectors.toSet());
        Function<ResidualRecipe, Set<String>> subjects = recipe -> recipe.formula.group().stream()
                .filter(variable -> !recipe.formula.arm().contains(variable))
                .map(Expression::text)
                .collect(Collectors.toSet());
        return names.apply(formula.occasion()).equals(names.apply(larger.formula.occasion()))
                && subjects.apply(this).equals(subjects.apply(larger))
                && groupCount == larger.groupCount
                && names.apply(larger.formula.arm()).containsAll(names.apply(formula.arm()));
    }

    /** Each row's group. */
    public Column groups(Table rows) {
        return formula.groups(evaluator(rows));
    }

    /** Each row's place, which holds NaN if it has none at which the covariance is known. */
    public double[][] places(Table rows) {
        double[][] places = scale.places(formula, evaluator(rows));
        for (double[] place : places) {
            if (extent.isEmpty() && !(place[0] >= 0 && place[0] < shares.length && shares[(int) place[0]] > 0)) {
                place[0] = Double.NaN;
            }
        }
        return places;
    }

    private Evaluator evaluator(Table rows) {
        return new Evaluator(formula.source(), rows, new Memory(learned));
    }
}
