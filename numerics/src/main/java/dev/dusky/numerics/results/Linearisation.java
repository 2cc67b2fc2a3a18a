package dev.dusky.numerics.results;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.linear.CovarianceRoot;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.residual.ResidualMatrix;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A conditional fit's working linear model at its predicted effects, with H factored. It belongs to one thread.
 *
 * @param factors each term's L for its whitened columns
 * @param userFactors the same in the user's units
 * @param matrix Z'BZ
 * @param multiple what turns the surface's curvature into B
 * @param residual the inverse of B, where the residuals have a structure
 */
public record Linearisation(
        Workspace workspace,
        TermMatrices factors,
        TermMatrices userFactors,
        double[] matrix,
        double multiple,
        Optional<ResidualMatrix> residual) {
    /** There is none unless the fit has its data, and its effects are normal. */
    public static Optional<Linearisation> of(Fit shown) {
        Fit fit = WholeFit.of(shown);
        if (fit.design().isEmpty() || fit.effectsDistribution().kind() != EffectsDistribution.Kind.NORMAL) {
            return Optional.empty();
        }
        Design design = fit.design().get();
        Workspace workspace = new Workspace(design, fit.settings());
        TermMatrices userFactors = TermMatrices.of(fit.randomEffects().stream()
                .map(term -> CovarianceRoot.of(term.covariance()))
                .filter(Objects::nonNull)
                .toList());
        double[] layers = Stream.concat(
                        Stream.of(FittedEffects.predictor(fit, design)),
                        FittedEffects.further(fit, design).values().stream())
                .flatMapToDouble(Arrays::stream)
                .toArray();
        if (userFactors.termCount() < fit.randomEffects().size()
                || !Double.isFinite(workspace.surface.expand(layers, FamilyParameters.of(fit, design)))) {
            return Optional.empty();
        }
        // The links between predictors are part of the curvature, which is positive at a mode without help.
        if (fit.recipe().predictors().isEmpty()) {
            workspace.surface.makeConcave();
        }
        TermMatrices factors = TermMatrices.of(
                userFactors.termCount(),
                t -> Matrices.multiply(workspace.random.terms().get(t).triangle, userFactors.get(t)));
        for (int t = 0; t < factors.termCount(); t++) {
            if (workspace.random.terms().get(t).kernel != null) {
                factors.addShape(t, 1, FittedEffects.shape(fit, t));
            }
        }
        // A quasi-likelihood's dispersion divides the curvature; a family's own is in it already.
        boolean ownDispersion = design.likelihood().parameters().stream()
                .anyMatch(parameter -> parameter.role() == Parameter.Role.DISPERSION);
        double multiple = ownDispersion ? 1 : 1 / fit.dispersion().orElse(1);
        Optional<ResidualMatrix> residual =
                ResidualModel.isNeeded(design) ? Optional.of(FittedResiduals.of(fit, design)) : Optional.empty();
        double[] matrix = residual.map(covariance -> FittedResiduals.crossProducts(workspace, covariance))
                .orElseGet(workspace.surface::projectCurvature);
        Vectors.scale(matrix, multiple);
        if (!workspace.system.factor(matrix, factors)) {
            return Optional.empty();
        }
        return Optional.of(new Linearisation(workspace, factors, userFactors, matrix, multiple, residual));
    }

    /** B times a vector over the rows. */
    public double[] curvatureTimes(double[] vector) {
        if (residual.isPresent()) {
            return residual.get().solve(vector);
        }
        double[] product = workspace.rowVector();
        workspace.surface.curvatureTimes(vector, product);
        Vectors.scale(product, multiple);
        return product;
    }

    /** CZ'v: the whitened effects that a working response gives, if v is B times that response. */
    public double[] effectsOf(double[] weighted) {
        RandomDesign random = workspace.random;
        return random.factorTimes(
                factors, workspace.system.solve(random.factorTransposeTimes(factors, random.transposeTimes(weighted))));
    }

    /** Z times whitened effects. */
    public double[] onRows(double[] effects) {
        double[] rows = workspace.rowVector();
        workspace.random.addTimes(effects, rows);
        return rows;
    }

    /**
     * A normal draw of the effects less their predictions, in the user's units. If e has covariance B and v has
     * covariance Q, the solution of Hu = L'Z'e + v has the inverse of H. Empty where B is neither diagonal nor the
     * inverse of a residual covariance.
     */
    public Optional<double[]> drawErrors(RandomGenerator generator) {
        RandomDesign random = workspace.random;
        if (residual.isEmpty() && workspace.surface.rows().isEmpty()) {
            return Optional.empty();
        }
        double[] noise = DoubleStream.generate(generator::nextGaussian)
                .limit(workspace.design.rowCount())
                .toArray();
        if (residual.isPresent()) {
            noise = residual.get().solve(residual.get().correlate(noise));
        } else {
            double[] weights = curvatureTimes(
                    DoubleStream.generate(() -> 1).limit(noise.length).toArray());
            for (int row = 0; row < noise.length; row++) {
                noise[row] *= Math.sqrt(Math.max(0, weights[row]));
            }
        }
        double[] prior = DoubleStream.generate(generator::nextGaussian)
                .limit(random.columnCount())
                .toArray();
        random.relate(prior);
        double[] side = Vectors.sum(
                random.factorTransposeTimes(factors, random.transposeTimes(noise)), 1, random.precisionTimes(prior));
        return Optional.of(random.toUser(random.factorTimes(factors, workspace.system.solve(side))));
    }
}
