package dev.dusky.formula;

import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.internal.residual.ResidualShape;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A residual structure on a design's rows. Residuals of different groups are independent, and each arm has its own
 * parameters. The arrays are not copies.
 *
 * @param groups each group's rows, in the order of time or else of the data
 * @param arms each group's place among the recipe's
 * @param places each row's
 * @param isAlphabetical whether the order of the occasions matters, and is only that of their labels
 */
public record ResidualDesign(
        ResidualRecipe recipe,
        ResidualShape shape,
        List<String> groupNames,
        List<int[]> groups,
        int[] arms,
        double[][] places,
        boolean isAlphabetical) {
    public static final Feature STRUCTURE = new Feature("a residual structure");
    public static final Feature NO_RESIDUAL = new Feature("a model with no residual");

    /** Empty if the design's residuals are independent. */
    public static Optional<ResidualDesign> of(Design design) {
        return design instanceof EvaluatedDesign evaluated ? evaluated.residual() : Optional.empty();
    }

    public int parameterCount() {
        return recipe.arms().size() * shape.parameters().size();
    }

    /** How many more parameters a design has than its likelihood and terms count, whose variance this replaces. */
    public static int extraParameters(Design design) {
        return of(design)
                .map(residual -> residual.parameterCount() - (residual.recipe.correlationOnly() ? 0 : 1))
                .orElse(design.features().contains(NO_RESIDUAL) ? -1 : 0);
    }

    /** What a reader must know of how the rows were placed, in sentences. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        OccasionScale scale = recipe.scale();
        if (scale.kind() == OccasionScale.Kind.ROW_ORDER) {
            notes.add("The residuals' occasions are the order of the rows; a row that is left out keeps its place.");
        } else if (scale.kind() == OccasionScale.Kind.STEPS) {
            double[] used = Arrays.stream(places)
                    .mapToDouble(place -> place[0])
                    .sorted()
                    .distinct()
                    .toArray();
            if (scale.step() != 1 || used[used.length - 1] - used[0] >= used.length) {
                notes.add("One lag of the residuals is a step of " + Names.number(scale.step())
                        + ", and a step with no data keeps its place. Write factor() to take the"
                        + " occasions as equally spaced.");
            }
        }
        if (isAlphabetical) {
            notes.add("The residuals' occasions are in alphabetical order: " + Names.list(scale.labels())
                    + ". If that is not their order in time, declare the factor's levels.");
        }
        if (recipe.arms().size() > 1) {
            notes.add("Each of these has a residual covariance of its own: " + Names.list(recipe.arms()) + ".");
        }
        return notes;
    }

    /** One arm's among the parameters of all. */
    public double[] ofArm(double[] parameters, int arm) {
        int count = shape.parameters().size();
        return Arrays.copyOfRange(parameters, arm * count, (arm + 1) * count);
    }

    /** The values of the recipe's numbers. */
    public double[] values(double[] parameters) {
        return IntStream.range(0, recipe.arms().size())
                .mapToObj(arm -> shape.values(ofArm(parameters, arm)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
