package dev.dusky.numerics.laplace;

import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.results.EffectsNumbers;
import dev.dusky.numerics.results.FamilyParameters;
import dev.dusky.numerics.results.RawVector;
import dev.dusky.numerics.results.ResidualBoundary;
import dev.dusky.numerics.results.Results;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Packs the fixed coefficients, the model's own parameters and theta into the one vector that is maximised over. */
public final class ParameterLayout {
    /**
     * In large effects. Beyond it, a maximum of the Laplace approximation may be nowhere near one of the likelihood.
     */
    private static final double TRUSTED = 5;

    public final CovarianceParameters covariances;
    /** The positions of the fixed effects: the coefficients, then the model's locations. */
    public final int[] fixedIndices;

    public final int[] ownIndices;
    public final int[] thetaIndices;
    /** The coefficients are packed in this unit. */
    private final double unit;

    private final int coefficientCount;
    private final Workspace workspace;
    private final List<Parameter> parameters = new ArrayList<>();

    public ParameterLayout(Workspace workspace) {
        this.workspace = workspace;
        unit = workspace.design.likelihood().predictorScale();
        covariances = new CovarianceParameters(workspace.random, unit);
        coefficientCount = workspace.fixed.columnCount();
        workspace.design.fixedNames().forEach(name -> parameters.add(Parameter.of(name, Parameter.Role.LOCATION, 0)));
        parameters.addAll(workspace.design.likelihood().parameters());
        ownIndices = IntStream.range(coefficientCount, parameters.size()).toArray();
        fixedIndices = IntStream.range(0, parameters.size())
                .filter(j -> parameters.get(j).role() == Parameter.Role.LOCATION)
                .toArray();
        parameters.addAll(covariances.parameters());
        thetaIndices = IntStream.range(coefficientCount + ownIndices.length, parameters.size())
                .toArray();
    }

    public List<Parameter> parameters() {
        return parameters;
    }

    public boolean isFixed(int index) {
        return Arrays.binarySearch(fixedIndices, index) >= 0;
    }

    public double[] pack(Effects effects, double[] theta) {
        return join(effects.coefficients(), 1 / unit, effects.parameters(), theta);
    }

    public double[] packGradient(double[] coefficients, double[] own, double[] theta) {
        return join(coefficients, unit, own, theta);
    }

    public Effects effects(double[] point, double[] spherical) {
        double[] coefficients = Arrays.copyOf(point, coefficientCount);
        Vectors.scale(coefficients, unit);
        return new Effects(coefficients, Matrices.select(point, ownIndices), spherical);
    }

    public double[] theta(double[] point) {
        return Matrices.select(point, thetaIndices);
    }

    /** See {@link CovarianceParameters#isIdle}. */
    public boolean isIdle(Evaluation at, int parameter) {
        int inTheta = parameter - coefficientCount - ownIndices.length;
        return inTheta >= 0
                && covariances.isIdle(
                        theta(at.point()), inTheta, at.gradient()[parameter], at.information()[parameter][parameter]);
    }

    /** Whether some term's effects are so large that the approximation may be far out. */
    public boolean isFar(double[] theta) {
        return Arrays.stream(covariances.sizes(theta)).anyMatch(size -> size > TRUSTED * unit);
    }

    /** Whether the family's own spread has shrunk to rounding error, so that the effects reproduce the response. */
    public boolean isExactFit(double[] point) {
        return Arrays.stream(ownIndices)
                .anyMatch(j -> parameters.get(j).role() == Parameter.Role.DISPERSION
                        && Math.exp(point[j] - parameters.get(j).start()) < ResidualBoundary.EXACT_FIT);
    }

    /** The derivatives of a fixed effect, as it is reported, in the packed parameters. */
    public double[] fixedEffectGradient(int effect) {
        double[] gradient = new double[parameters.size()];
        for (int j = 0; j < fixedIndices.length; j++) {
            gradient[fixedIndices[j]] = workspace.fixed.toUser()[effect][j] * (j < coefficientCount ? unit : 1);
        }
        return gradient;
    }

    /**
     * The covariance of the estimates at a point, which may have further parameters at its end; null if there is none.
     */
    public Curvatures.@Nullable Covariance invert(double[][] curvature, double[] point, boolean[] held) {
        IntToDoubleFunction units = covariances.units(theta(point));
        return Curvatures.invert(
                curvature, this::isFixed, held, j -> units.applyAsDouble(j - coefficientCount - ownIndices.length));
    }

    /** Rescales a matrix over the fixed effects: a packed covariance into the inner basis, or information out of it. */
    public double[][] timesUnit(double[][] matrix) {
        double[][] scaled = Vectors.copy(matrix);
        for (int i = 0; i < scaled.length; i++) {
            for (int j = 0; j < scaled.length; j++) {
                scaled[i][j] *= (i < coefficientCount ? unit : 1) * (j < coefficientCount ? unit : 1);
            }
        }
        return scaled;
    }

    /**
     * Adds the estimates at a point to a fit.
     *
     * @param covariance of the packed parameters; null if there is none
     * @param workingCovariance of the fixed effects in the working model
     * @param vanishing the family's parameter that has taken the residual variance to zero; -1 if none has
     */
    public void report(
            FitBuilder fit,
            double[] point,
            Curvatures.@Nullable Covariance covariance,
            double[][] workingCovariance,
            Results.Posterior posterior,
            int vanishing) {
        Effects effects = effects(point, new double[0]);
        Results results = new Results(workspace, fit, covariances, theta(point), 1);
        results.fixedEffects(
                effects,
                posterior.means(),
                covariance == null ? null : timesUnit(Matrices.select(covariance.matrix(), fixedIndices)),
                workingCovariance);
        results.randomEffects(
                posterior,
                covariance == null || isExactFit(point)
                        ? null
                        : new Curvatures.Covariance(
                                Matrices.select(covariance.matrix(), thetaIndices), covariance.identified()));
        if (covariance != null && covariance.identified()) {
            int[] shared = Arrays.stream(ownIndices).filter(j -> !isFixed(j)).toArray();
            int[] numbers = IntStream.range(parameters.size(), point.length).toArray();
            double[][] family = FamilyParameters.slopesOfMeansNumbers(workspace.design, effects.parameters());
            results.jointCovariance(
                    timesUnit(Matrices.select(
                            covariance.matrix(),
                            Stream.of(fixedIndices, thetaIndices, family.length == 0 ? new int[0] : shared, numbers)
                                    .flatMapToInt(Arrays::stream)
                                    .toArray())),
                    numbers.length == 0 ? family : new EffectsNumbers(workspace.design).slopesAfter(family, point));
        }
        if (covariance != null
                && IntStream.range(parameters.size(), point.length)
                        .anyMatch(j -> point[j] != 0 && covariance.matrix()[j][j] == 0)) {
            fit.warning(new Warning(
                    "not-identifiable",
                    "The data do not tell the shape of the effects' distribution from their "
                            + "variance, so the standard errors take it as known. Normal effects would serve"
                            + " as well."));
        }
        raw(point, covariance != null && covariance.identified() ? covariance.matrix() : null)
                .addTo(fit);
        double[] own = effects.parameters().clone();
        if (vanishing >= 0) {
            own[vanishing - coefficientCount] = Math.copySign(
                    Double.POSITIVE_INFINITY,
                    point[vanishing] - parameters.get(vanishing).start());
            fit.warning(ResidualBoundary.warning());
        }
        results.modelParameters(own);
        for (int j : ownIndices) {
            if (parameters.get(j).role() == Parameter.Role.DISPERSION) {
                fit.dispersion(Math.exp(own[j - coefficientCount]));
                if (covariance != null && covariance.matrix()[j][j] > 0) {
                    fit.dispersionStandardError(
                            Math.exp(point[j]) * Math.sqrt(covariance.matrix()[j][j]));
                }
            }
        }
    }

    private RawVector raw(double[] point, double @Nullable [][] covariance) {
        RawVector raw = new RawVector(covariance)
                .fixedEffects(workspace.fixed, effects(point, new double[0]), this::fixedEffectGradient)
                .structures(covariances, theta(point), coefficientCount + ownIndices.length, 1, false);
        List<ParameterKey> own = FamilyParameters.keys(workspace.design.likelihood());
        Arrays.stream(ownIndices)
                .filter(j -> !isFixed(j))
                .forEach(j -> raw.add(own.get(j - coefficientCount), point[j], j, 1));
        if (point.length > parameters.size()) {
            new EffectsNumbers(workspace.design).addTo(raw, point, parameters.size());
        }
        return raw;
    }

    private static double[] join(double[] coefficients, double multiple, double[] own, double[] theta) {
        double[] joined = new double[coefficients.length + own.length + theta.length];
        Vectors.add(joined, multiple, coefficients, coefficients.length);
        System.arraycopy(own, 0, joined, coefficients.length, own.length);
        System.arraycopy(theta, 0, joined, coefficients.length + own.length, theta.length);
        return joined;
    }
}
