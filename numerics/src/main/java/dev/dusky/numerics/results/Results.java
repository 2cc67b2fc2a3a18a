package dev.dusky.numerics.results;

import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.fits.EffectsUncertainty;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.internal.fits.MethodNumber;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Extremes;
import dev.dusky.numerics.mode.FixedBasis;
import dev.dusky.numerics.mode.TrueCurvature;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.Differences;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts estimates into a fit, in the user's units, with the warnings that they call for. */
public final class Results {
    /** A variance on the predictor's scale that no finite estimate has. */
    private static final double UNBOUNDED = 1e5;
    /** Beyond this a term has too many covariances to keep the covariance of each pair of them. */
    private static final int MOST_JOINT_COEFFICIENTS = 30;

    private final Workspace workspace;
    private final FitBuilder fit;
    private final CovarianceParameters covariances;
    private final double[] theta;
    private final double scale;
    private boolean separated;

    /** The predicted whitened effects, and for a term and level their covariance before scaling. */
    public record Posterior(double[] means, BiFunction<Integer, Integer, double[][]> covariance) {
        /** From a u, and the effects' covariance on the block pattern. */
        public static Posterior of(Workspace workspace, TermMatrices factors, double[] spherical, double[] covariance) {
            return new Posterior(
                    workspace.random.factorTimes(factors, spherical),
                    (term, level) -> workspace.pattern.diagonalBlock(covariance, term, level));
        }
    }

    /** The scale multiplies the covariances that theta gives. */
    public Results(
            Workspace workspace, FitBuilder fit, CovarianceParameters covariances, double[] theta, double scale) {
        this.workspace = workspace;
        this.fit = fit;
        this.covariances = covariances;
        this.theta = theta;
        this.scale = scale;
    }

    /**
     * Adds the fixed effects.
     *
     * @param predicted the whitened random effects
     * @param covariance in the inner basis; null if there is none
     * @param workingCovariance the working model's, which shows separation even where the other is lost in rounding
     */
    public void fixedEffects(
            Effects effects, double[] predicted, double @Nullable [][] covariance, double[][] workingCovariance) {
        FixedBasis basis = workspace.fixed;
        double[][] working = Matrices.congruence(basis.toUser(), workingCovariance);
        // Large random effects leave the fixed ones uncertain too, but only by about their own size.
        double[] sizes = covariances.sizes(theta);
        double limit = UNBOUNDED * Math.pow(workspace.design.likelihood().predictorScale(), 2)
                + 100 * scale * Vectors.dot(sizes, sizes);
        int further =
                workspace.design.likelihood() instanceof PredictorsLikelihood several ? several.coefficientCount : 0;
        // A further predictor has no units. Its coefficients come last inside, and first as reported.
        double ofFurther = limit / Math.pow(workspace.design.likelihood().predictorScale(), 2);
        separated = IntStream.range(0, basis.size())
                        .anyMatch(j -> workingCovariance[j][j] > (j < basis.size() - further ? limit : ofFurther))
                && Extremes.isSeparated(
                        workspace,
                        effects,
                        predicted,
                        workingCovariance,
                        further > 0 ? Math.min(limit, ofFurther) : limit);
        int[] unbounded = IntStream.range(0, basis.size())
                .filter(j -> separated
                        && working[j][j] * Math.pow(basis.spread(j), 2) > (j < further ? ofFurther : limit) / 100)
                .toArray();
        if (workspace.design.likelihood() instanceof PredictorsLikelihood several) {
            several.unbounded(effects.parameters(), unbounded).forEach(fit::warning);
        }
        boolean onlyFurther = unbounded.length > 0 && unbounded[unbounded.length - 1] < further;
        if (separated && !onlyFurther) {
            List<String> names = Arrays.stream(unbounded)
                    .filter(j -> j >= further)
                    .mapToObj(basis.names()::get)
                    .toList();
            fit.warning(new Warning(
                    "separation",
                    "These effects have no finite estimate, because they predict some outcomes perfectly: "
                            + Names.list(names)
                            + ". Their values and standard errors mean nothing. For a finite fit, "
                            + "give the option penalty=2.5."));
        } else if (Extremes.areSeparatedWithinGroups(workspace, effects, predicted)) {
            fit.warning(new Warning(
                    "separation",
                    "The fixed and random effects together predict every outcome perfectly. The"
                            + " likelihood may then rise without end as they all grow, so do not trust"
                            + " the sizes of the estimates or their standard errors."));
        }
        if (!separated && covariance == null) {
            fit.warning(new Warning(
                    "no-standard-errors",
                    "The information matrix is not positive definite, so there are no standard errors."));
        }
        double[][] inner = separated && covariance == null ? workingCovariance : covariance;
        double[][] reported = inner == null ? null : Matrices.congruence(basis.toUser(), inner);
        boolean usable = reported != null
                && Arrays.stream(reported).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
        fit.fixedEffects(
                basis.names(), Matrices.multiply(basis.toUser(), effects.fixed(basis)), usable ? reported : null);
        if (usable && inner != null) {
            fit.capability(InnerCovariance.class, new InnerCovariance(basis.toUser(), inner));
        }
        TrueCurvature.report(workspace, effects, predicted, covariances.factors(theta), fit);
    }

    /**
     * Adds every random term.
     *
     *
     * @param parameterCovariance of theta and then, if it was estimated, the logarithm of the scale; null for none
     */
    public void randomEffects(Posterior posterior, Curvatures.@Nullable Covariance parameterCovariance) {
        workspace.system.report(fit);
        if (!workspace.system.isStochastic()) {
            fit.capability(EffectsUncertainty.Source.class, FittedEffects::uncertainty);
        }
        double[] predicted = posterior.means();
        List<TermBlock> terms = workspace.random.terms();
        for (int t = 0; t < terms.size(); t++) {
            TermBlock term = terms.get(t);
            double[][] factor = covariances.userFactor(theta, t);
            double[][] covariance = Matrices.scale(Matrices.outer(factor, factor), scale);
            double[][] predictions = new double[term.levelCount][];
            double[][] deviations = new double[term.levelCount][term.width];
            for (int level = 0; level < term.levelCount; level++) {
                int first = term.offset + level * term.width;
                predictions[level] =
                        Matrices.multiply(term.toUser, Arrays.copyOfRange(predicted, first, first + term.width));
                double[][] block = posterior.covariance().apply(t, level);
                for (int c = 0; c < term.width; c++) {
                    deviations[level][c] = Math.sqrt(Math.max(
                            0, scale * Vectors.dot(term.toUser[c], Matrices.multiply(block, term.toUser[c]))));
                }
            }
            boolean singular = covariances.isSingular(theta, t);
            RandomEffects.Builder result = RandomEffects.builder(term.term, covariance, predictions, deviations);
            if (Arrays.stream(factor).flatMapToDouble(Arrays::stream).anyMatch(entry -> entry != 0)) {
                List<Estimate> own = structureParameters(t, singular ? null : parameterCovariance);
                result.parameters(
                        term.kernel == null ? own : ofKernel(t, term.kernel.covariance, own, parameterCovariance));
            }
            if (singular) {
                fit.warning(singular(term.term, covariance));
            } else if (parameterCovariance != null && parameterCovariance.identified()) {
                double[][] errors = standardErrors(t, covariance, parameterCovariance.matrix());
                result.covarianceStandardErrors(errors);
                if (!separated) {
                    VastVariance.warning(workspace, term, covariances.sizes(theta)[t], covariance, errors)
                            .ifPresent(fit::warning);
                }
            }
            // Separation spoils the curvature, and has its own warning.
            if (parameterCovariance != null && !separated && !singular && isConfounded(t, parameterCovariance)) {
                fit.warning(new Warning(
                        "not-identifiable",
                        "The data do not separate the covariance of '" + term.term.group()
                                + "' from the other effects or the residual variance, so the "
                                + "variances have no standard errors."));
            }
            if (term.precision != null && term.precision.ridge > 0) {
                fit.warning(new Warning(
                        "singular-relationship",
                        "The relationship matrix of '" + term.term.group()
                                + "' is singular, so its diagonal was raised by one part in "
                                + Math.round(1 / term.precision.ridge) + "."));
            }
            fit.randomEffects(result.build());
        }
    }

    /**
     * Adds the covariance of the fixed effects with the entries of the terms' covariances.
     *
     * @param covariance of the inner fixed effects, then theta and then, if it was estimated, the logarithm of the
     *     scale
     */
    public void jointCovariance(double[][] covariance) {
        jointCovariance(covariance, new double[0][]);
    }

    /**
     * The same with some numbers of the family or of the effects' distribution at the end.
     *
     * @param family their derivatives in their own parameters, which end the covariance
     */
    public void jointCovariance(double[][] covariance, double[][] family) {
        int shared = family.length == 0 ? 0 : family[0].length;
        int fixedCount = workspace.fixed.size();
        List<double[]> jacobian = new ArrayList<>();
        Arrays.stream(workspace.fixed.toUser()).forEach(row -> jacobian.add(Arrays.copyOf(row, covariance.length)));
        for (int t = 0; t < workspace.random.terms().size(); t++) {
            List<double[][]> derivatives = derivatives(t, covariance.length - fixedCount - shared);
            int width = workspace.random.terms().get(t).width;
            if (width > MOST_JOINT_COEFFICIENTS) {
                return;
            }
            for (int entry = 0; entry < width * width; entry++) {
                int i = entry / width;
                int j = entry % width;
                if (j <= i) {
                    jacobian.add(DoubleStream.concat(
                                    Arrays.stream(new double[fixedCount]),
                                    derivatives.stream().mapToDouble(derivative -> derivative[i][j]))
                            .toArray());
                }
            }
        }
        Arrays.stream(family)
                .forEach(row -> jacobian.add(
                        DoubleStream.concat(Arrays.stream(new double[covariance.length - shared]), Arrays.stream(row))
                                .toArray()));
        jacobian.replaceAll(row -> Arrays.copyOf(row, covariance.length));
        double[][] joint = Matrices.congruence(jacobian.toArray(double[][]::new), covariance);
        if (Double.isFinite(Matrices.dot(joint, joint))) {
            double[][] identity = Matrices.identity(fixedCount);
            IntStream.range(0, fixedCount).forEach(j -> jacobian.set(j, Arrays.copyOf(identity[j], covariance.length)));
            fit.jointCovariance(joint)
                    .capability(
                            InnerCovariance.class,
                            new InnerCovariance(
                                    workspace.fixed.toUser(),
                                    Matrices.congruence(jacobian.toArray(double[][]::new), covariance)));
        }
    }

    /**
     * The derivatives of a term's covariance in theta and then, if there is one more parameter, the log of the scale.
     */
    private List<double[][]> derivatives(int term, int count) {
        double[][] factor = covariances.userFactor(theta, term);
        return IntStream.range(0, count)
                .mapToObj(j -> j == theta.length
                        ? Matrices.outer(factor, factor)
                        : covariances.termOf(j) == term
                                ? covariances.userCovarianceDerivative(theta, j)
                                : new double[factor.length][factor.length])
                .map(derivative -> Matrices.scale(derivative, scale))
                .toList();
    }

    /** Adds what the model reports of its own parameters. */
    public void modelParameters(double[] parameters) {
        if (workspace.penalty.precision() > 0) {
            double deviation = 1
                    / Math.sqrt(workspace.penalty.precision())
                    / workspace.design.likelihood().predictorScale();
            MethodNumber.PENALTY
                    .set(fit, deviation)
                    .note("The fixed effects are penalised, so the estimates do not maximise the likelihood.");
        }
        workspace.design.likelihood().report(parameters).forEach(fit::parameter);
        workspace.design.likelihood().warnings(parameters).forEach(fit::warning);
    }

    /** Whether one of a term's parameters, or a free scale, had no information of its own. */
    private boolean isConfounded(int term, Curvatures.Covariance covariance) {
        double[][] matrix = covariance.matrix();
        return !covariance.identified()
                && IntStream.range(0, matrix.length)
                        .anyMatch(j -> matrix[j][j] == 0
                                && (j == theta.length || (covariances.termOf(j) == term && theta[j] != 0)));
    }

    /** Warns of a shape at its limit, where a standard error of zero stands for none. */
    private List<Estimate> ofKernel(
            int term, KernelCovariance kernel, List<Estimate> own, Curvatures.@Nullable Covariance covariance) {
        boolean isHeld = covariance != null
                && IntStream.range(0, theta.length)
                        .anyMatch(j -> covariances.termOf(j) == term
                                && covariances.isOfKernel(j)
                                && covariance.matrix()[j][j] == 0);
        KernelLimits.warning(kernel, KernelCovariance.shape(covariances.part(theta, term)), isHeld)
                .ifPresent(fit::warning);
        return own.stream()
                .map(number -> number.standardError().orElse(0) > 0
                        ? number
                        : new Estimate(number.name(), number.estimate(), OptionalDouble.empty()))
                .toList();
    }

    private List<Estimate> structureParameters(int term, Curvatures.@Nullable Covariance parameterCovariance) {
        List<Map.Entry<String, Double>> values =
                List.copyOf(covariances.report(theta, term, scale).entrySet());
        if (values.isEmpty() || parameterCovariance == null || !parameterCovariance.identified()) {
            return values.stream()
                    .map(value -> new Estimate(value.getKey(), value.getValue(), OptionalDouble.empty()))
                    .toList();
        }
        double[][] gradients = Matrices.transpose(Differences.jacobian(
                point -> covariances
                        .report(point, term, scale * (point.length > theta.length ? Math.exp(point[theta.length]) : 1))
                        .values()
                        .stream()
                        .mapToDouble(value -> value)
                        .toArray(),
                Arrays.copyOf(theta, parameterCovariance.matrix().length)));
        double[][] covariance = Matrices.congruence(gradients, parameterCovariance.matrix());
        return IntStream.range(0, values.size())
                .mapToObj(j -> new Estimate(
                        values.get(j).getKey(),
                        values.get(j).getValue(),
                        OptionalDouble.of(Math.sqrt(covariance[j][j]))))
                .toList();
    }

    /** The delta method. */
    private double[][] standardErrors(int term, double[][] covariance, double[][] parameterCovariance) {
        List<double[][]> derivatives = derivatives(term, parameterCovariance.length);
        double[][] errors = new double[covariance.length][covariance.length];
        double[] gradient = new double[derivatives.size()];
        for (int i = 0; i < errors.length; i++) {
            for (int j = 0; j < errors.length; j++) {
                for (int k = 0; k < gradient.length; k++) {
                    gradient[k] = derivatives.get(k)[i][j];
                }
                errors[i][j] =
                        Math.sqrt(Math.max(0, Vectors.dot(gradient, Matrices.multiply(parameterCovariance, gradient))));
            }
        }
        return errors;
    }

    public static Warning singular(RandomTerm term, double[][] covariance) {
        List<String> zero = IntStream.range(0, covariance.length)
                .filter(c -> covariance[c][c] == 0)
                .mapToObj(term.columnNames()::get)
                .toList();
        int deficiency = term.covariance().deficiency();
        String finding = deficiency > 0 && zero.size() < covariance.length
                ? "The covariance of '" + term.predictor().qualify(term.group())
                        + "' is estimated to have a rank below " + (covariance.length - deficiency) + "."
                : zero.isEmpty()
                        ? "The effects " + Names.list(term.columnNames()) + " of '"
                                + term.predictor().qualify(term.group()) + "' are estimated to be perfectly correlated."
                        : "The variance of " + Names.list(zero) + " in '"
                                + term.predictor().qualify(term.group()) + "' is estimated as zero.";
        return new Warning("singular", finding + " This is an estimate on the boundary, not a failure.");
    }
}
