package dev.dusky.numerics.residual;

import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.residual.KernelShape;
import dev.dusky.internal.residual.ResidualShape;
import dev.dusky.internal.resources.Room;
import dev.dusky.numerics.effects.GroupLayout;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The residual covariance R = D C D as a function of its parameters: a structure's for C, arm by arm, and then the
 * coefficients of the logarithm of the squared diagonal D.
 *
 * @param offset each row's log variance at zero coefficients
 * @param columns those that the coefficients multiply
 * @param floor is added to the variances of C, so that it has an inverse where random effects leave it nothing
 * @param nugget a share by which they are raised too
 */
public record ResidualModel(
        Optional<ResidualDesign> structure,
        List<GroupLayout> layouts,
        double[] offset,
        double[][] columns,
        double floor,
        double nugget) {
    /** As a share of the variance about the fixed effects. */
    public static final double FLOOR = 1e-10;

    /**
     * A smooth kernel is numerically singular. Beside an effect for each row, whose variance is a nugget too, this
     * costs nothing.
     */
    private static final double NUGGET = 1e-7;

    /** Whether a design has residuals that only this can describe. */
    public static boolean isNeeded(Design design) {
        Set<Feature> features = design.features();
        return features.contains(ResidualDesign.STRUCTURE) || features.contains(ResidualDesign.NO_RESIDUAL);
    }

    /**
     * That of a design. Independent residuals with no dispersion formula have one coefficient, their log variance.
     *
     * @param variance the constant one where no coefficient gives any: that of the structure's unit, or of a residual
     *     that is as good as absent
     */
    public static ResidualModel of(Design design, double variance) {
        Optional<ResidualDesign> structure = ResidualDesign.of(design);
        double[] offset = Arrays.stream(design.response().weights())
                .map(weight -> -Math.log(weight))
                .toArray();
        double[][] columns = {};
        if (design.likelihood() instanceof PredictorsLikelihood several) {
            columns = several.parts.get(0).columns();
            Vectors.add(offset, 1, several.parts.get(0).given().offset());
        } else if (structure.isEmpty() && !design.features().contains(ResidualDesign.NO_RESIDUAL)) {
            columns = new double[1][offset.length];
            Arrays.fill(columns[0], 1);
        } else {
            Arrays.setAll(offset, row -> offset[row] + Math.log(variance));
        }
        List<GroupLayout> layouts =
                structure.map(GroupLayout::of).orElseGet(() -> GroupLayout.independent(offset.length));
        structure
                .filter(residual -> !residual.shape().isMarkov())
                .ifPresent(residual -> Room.require(
                        // A climb holds two points, and each of those a covariance, its factor, inverse and
                        // derivatives.
                        Double.BYTES
                                * (residual.shape().parameters().size() + 7)
                                * layouts.stream()
                                        .mapToDouble(layout -> Math.pow(layout.size(), 2))
                                        .sum(),
                        "The covariances of " + residual.recipe().formula()));
        return new ResidualModel(
                structure,
                layouts,
                offset,
                columns,
                design.randomTerms().isEmpty() ? 0 : FLOOR,
                structure
                                        .filter(residual -> residual.shape() instanceof KernelShape)
                                        .isPresent()
                                && design.randomTerms().stream()
                                        .anyMatch(term ->
                                                term.levels().size() == design.rowCount() && term.hasIntercept())
                        ? NUGGET
                        : 0);
    }

    public ResidualModel withOffset(double[] other) {
        return new ResidualModel(structure, layouts, other, columns, floor, nugget);
    }

    public int structureCount() {
        return structure.map(ResidualDesign::parameterCount).orElse(0);
    }

    public List<Parameter> parameters() {
        List<Parameter> parameters = new ArrayList<>();
        structure.ifPresent(residual -> residual.recipe()
                .arms()
                .forEach(arm -> parameters.addAll(residual.shape().parameters())));
        Arrays.stream(columns)
                .forEach(column -> parameters.add(Parameter.of("log variance", Parameter.Role.LOCATION, 0)));
        return parameters;
    }

    /** Null where it is not positive definite. */
    @Nullable
    public ResidualMatrix at(double[] parameters, Workers workers) {
        double[] deviations = offset.clone();
        for (int j = 0; j < columns.length; j++) {
            Vectors.add(deviations, parameters[structureCount() + j], columns[j]);
        }
        for (int row = 0; row < deviations.length; row++) {
            deviations[row] = Math.exp(deviations[row] / 2);
        }
        if (structure.isEmpty()) {
            return new ResidualMatrix(this, List.of(new GroupCovariance.Identity()), deviations);
        }
        ResidualDesign residual = structure.get();
        int count = residual.shape().parameters().size();
        List<ResidualShape.Covariances> arms = IntStream.range(
                        0, residual.recipe().arms().size())
                .mapToObj(arm -> residual.shape().at(residual.ofArm(parameters, arm)))
                .toList();
        List<GroupCovariance> covariances = new ArrayList<>();
        for (GroupLayout layout : layouts) {
            GroupCovariance covariance = layout.links() == GroupLayout.Links.ALL
                    ? DenseCovariance.of(arms.get(layout.arm()), count, layout.places(), this, workers)
                    : ChainCovariance.of(arms.get(layout.arm()), count, layout.places(), floor);
            if (covariance == null) {
                return null;
            }
            covariances.add(covariance);
        }
        return new ResidualMatrix(this, covariances, deviations);
    }
}
