package dev.dusky.numerics.structured;

import dev.dusky.fit.DegreesOfFreedom;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.ResidualCovariance;
import dev.dusky.fit.Warning;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.residual.ResidualNumber;
import dev.dusky.internal.residual.ResidualShape;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.Differences;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.results.RawVector;
import dev.dusky.numerics.results.Results;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts the estimates of a {@link StructuredModel} into a fit. */
final class StructuredResults {
    /** A kernel's covariance is written out for at most so many occasions. */
    private static final int MOST_LISTED = 50;

    private final StructuredModel model;
    private final LeastSquares ordinary;
    private final StructuredModel.State state;
    private final FitBuilder fit;
    private final double[] theta;
    private final Optional<ObservedInformation> information;
    private final Curvatures.@Nullable Covariance covariance;

    /** The places in a point of the structure's parameters, and of the dispersion formula's. */
    private final int[] ofStructure;

    private final int[] ofDispersion;

    StructuredResults(StructuredModel model, LeastSquares ordinary, StructuredSearch.Top top, FitBuilder fit) {
        this.model = model;
        this.ordinary = ordinary;
        this.fit = fit;
        state = top.optimum().at();
        information = top.information();
        theta = Arrays.copyOf(state.point(), model.covariances.parameters().size());
        ofStructure = IntStream.range(theta.length, theta.length + model.uncondensed.structureCount())
                .toArray();
        ofDispersion = IntStream.range(theta.length + ofStructure.length, state.point().length)
                .toArray();
        covariance = information
                .map(found -> new Curvatures.Covariance(found.covariance(), found.identified()))
                .orElse(null);
    }

    /** The unit is the standard deviation that the structure's scales are relative to. */
    void add(FreedomMethod freedom, double unit) {
        Workspace workspace = model.workspace;
        double[][] ofMean = state.fixedCovariance();
        if (freedom == FreedomMethod.KENWARD_ROGER && information.isEmpty()) {
            throw KenwardRoger.undefined();
        }
        if (freedom != FreedomMethod.NONE && information.isPresent()) {
            KenwardRoger small =
                    KenwardRoger.of(model, state.point(), information.get(), freedom == FreedomMethod.KENWARD_ROGER);
            ofMean = small.covariance();
            fit.capability(DegreesOfFreedom.class, small.smallSample());
        }
        if (freedom == FreedomMethod.KENWARD_ROGER) {
            fit.note(KenwardRoger.NOTE);
        }
        double[][] joint = joint(ofMean);
        int fixedCount = workspace.fixed.size();
        double[][] fixed = Matrices.select(joint, IntStream.range(0, fixedCount).toArray());
        Effects effects = new Effects(
                Vectors.sum(ordinary.coefficients(), 1, state.coefficients()),
                workspace.design.likelihood() instanceof PredictorsLikelihood
                        ? Matrices.select(state.point(), ofDispersion)
                        : workspace.startingParameters(false),
                state.spherical());
        Results results = new Results(workspace, fit, model.covariances, theta, 1);
        Results.Posterior posterior = Results.Posterior.of(
                workspace, model.covariances.factors(theta), state.spherical(), state.effectsCovariance());
        results.fixedEffects(effects, posterior.means(), fixed, fixed);
        results.randomEffects(
                posterior,
                covariance == null
                        ? null
                        : new Curvatures.Covariance(
                                Matrices.select(
                                        covariance.matrix(),
                                        IntStream.range(0, theta.length).toArray()),
                                covariance.identified()));
        if (isIdentified()) {
            results.jointCovariance(Matrices.select(
                    joint, IntStream.range(0, fixedCount + theta.length).toArray()));
        }
        RawVector raw = new RawVector(isIdentified() ? joint : null)
                .fixedEffects(workspace.fixed, effects, j -> workspace.fixed.toUser()[j])
                .structures(model.covariances, theta, fixedCount, 1, false);
        for (int j = 0; j < ofStructure.length; j++) {
            boolean isScale = model.parameters().get(ofStructure[j]).role() == Parameter.Role.SCALE;
            raw.add(
                    ParameterKey.of(ParameterKey.Kind.RESIDUAL, j),
                    state.point()[ofStructure[j]],
                    fixedCount + ofStructure[j],
                    isScale ? unit : 1);
        }
        raw.addTo(fit);
        model.uncondensed.structure().ifPresent(residual -> addStructure(residual, unit));
        warn();
    }

    private boolean isIdentified() {
        return covariance != null && covariance.identified();
    }

    /**
     * Of the mean's coefficients, the dispersion formula's, theta and the structure's parameters. The information has
     * no part between the first and the rest. A coefficient with no information of its own has run to a limit.
     */
    private double[][] joint(double[][] ofMean) {
        int count = ofMean.length;
        int[] order = IntStream.concat(
                        Arrays.stream(ofDispersion), IntStream.range(0, theta.length + ofStructure.length))
                .toArray();
        double[][] joint = new double[count + order.length][count + order.length];
        Matrices.place(joint, IntStream.range(0, count).toArray(), ofMean);
        if (covariance != null) {
            Matrices.place(
                    joint, IntStream.range(count, joint.length).toArray(), Matrices.select(covariance.matrix(), order));
        }
        IntStream.range(count, count + ofDispersion.length)
                .filter(j -> joint[j][j] == 0)
                .forEach(j -> joint[j][j] = 1e10);
        return joint;
    }

    private void addStructure(ResidualDesign residual, double unit) {
        ResidualRecipe recipe = residual.recipe();
        UnaryOperator<double[]> inUnits =
                own -> IntStream.range(0, recipe.arms().size())
                        .mapToObj(arm -> residual.shape().scaled(residual.ofArm(own, arm), unit))
                        .flatMapToDouble(Arrays::stream)
                        .toArray();
        double[] own = Matrices.select(state.point(), ofStructure);
        double[] values = residual.values(inUnits.apply(own));
        double[][] gradients =
                Matrices.transpose(Differences.jacobian(point -> residual.values(inUnits.apply(point)), own));
        double[][] ofOwn = covariance != null && covariance.identified() && !isSingular() && own.length > 0
                ? Matrices.select(covariance.matrix(), ofStructure)
                : null;
        List<Estimate> parameters = new ArrayList<>();
        for (int j = 0; j < values.length; j++) {
            ResidualNumber number = recipe.numbers().get(j);
            double variance =
                    ofOwn == null ? Double.NaN : Vectors.dot(gradients[j], Matrices.multiply(ofOwn, gradients[j]));
            OptionalDouble error = variance > 0 ? OptionalDouble.of(Math.sqrt(variance)) : OptionalDouble.empty();
            if (number.key().equals(ParameterKey.dispersion())) {
                fit.dispersion(values[j]);
                error.ifPresent(fit::dispersionStandardError);
            } else {
                parameters.add(new Estimate(
                        (recipe.arms().get(number.arm()) + " " + number.label()).strip(), values[j], error));
            }
        }
        int[] listed = recipe.extent().isEmpty() || recipe.shares().length <= MOST_LISTED
                ? recipe.occasionsWithData()
                : new int[0];
        double[][] places = Arrays.stream(listed)
                .mapToObj(occasion -> new double[] {occasion})
                .toArray(double[][]::new);
        fit.capability(
                ResidualCovariance.class,
                new ResidualCovariance(
                        recipe.arms(),
                        Arrays.stream(listed)
                                .mapToObj(recipe.scale().labels()::get)
                                .toList(),
                        IntStream.range(0, recipe.arms().size())
                                .mapToObj(
                                        arm -> residual.shape().matrix(residual.ofArm(inUnits.apply(own), arm), places))
                                .toList(),
                        parameters));
    }

    /** Random effects can leave a residual structure no variance in some direction. */
    private boolean isSingular() {
        return model.linked != null
                && model.uncondensed
                        .structure()
                        .filter(residual -> (state.leastInnovation() < 1e-6 && model.uncondensed.nugget() == 0)
                                || IntStream.range(0, residual.groups().size())
                                        .anyMatch(g -> hasNoVariance(residual, g)))
                        .isPresent();
    }

    private boolean hasNoVariance(ResidualDesign residual, int group) {
        ResidualShape.Covariances at = residual.shape()
                .at(residual.ofArm(Matrices.select(state.point(), ofStructure), residual.arms()[group]));
        return Arrays.stream(residual.groups().get(group))
                .anyMatch(row -> at.between(residual.places()[row], residual.places()[row]) < 10 * ResidualModel.FLOOR);
    }

    private void warn() {
        Optional<String> label = model.uncondensed
                .structure()
                .map(residual -> residual.recipe().formula().toString());
        if (information.isEmpty()) {
            fit.warning(new Warning(
                    "no-standard-errors",
                    "The variances' information is not positive definite, or is lost in rounding. They have no"
                            + " standard errors, and the tests of the fixed effects no degrees of freedom."
                            + (label.isEmpty() && ofDispersion.length == 0
                                    ? " Written as a residual structure, a model with no residual is computed"
                                            + " more accurately."
                                    : "")));
        } else if (isSingular()) {
            fit.warning(new Warning(
                    "singular",
                    "The covariance of " + label.orElseThrow()
                            + " is estimated as singular: in some direction the random effects leave"
                            + " the residuals no variance. This is an estimate on the boundary, not a failure."));
        } else if (!isIdentified() && label.isPresent()) {
            fit.warning(new Warning(
                    "not-identifiable",
                    "The data do not decide every parameter of " + label.get()
                            + ": a correlation or range has run to its limit, or other effects can"
                            + " stand in for it. Degrees of freedom take that parameter as known, and"
                            + " its numbers have no standard errors."));
        }
    }
}
