package dev.dusky.internal.fits;

import dev.dusky.design.Design;
import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Model;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The warning for counts that clearly vary more than a Poisson or binomial response can. It takes one pass over the
 * rows. The predicted effects absorb some of the variation, so it errs towards silence.
 */
public final class Overdispersion {
    /** Below this ratio the standard errors are too small by less than a fifth. */
    private static final double LEAST_RATIO = 1.5;

    /** The normal quantile of 1 in 10,000. */
    private static final double LEAST_DEVIATE = 3.72;

    private Overdispersion() {}

    /** The fit, with the warning if it is due. */
    public static Fit warned(Fit fit, Design design) {
        boolean binomial = design.model().traits().contains(Model.Trait.BINOMIAL_VARIANCE);
        if (!(binomial || design.model().traits().contains(Model.Trait.POISSON_VARIANCE))
                || !fit.converged()
                || fit.dispersion().isPresent()
                || fit.scale() != EffectScale.CONDITIONAL_LINK
                || fit.fixedEffects().size() != design.fixedNames().size()
                || fit.randomEffects().size() != design.randomTerms().size()
                || !(design.likelihood() instanceof IndependentLikelihood rows)
                || !rows.parameters().isEmpty()
                || !(rows.given(new double[0]) instanceof MeanVarianceDensity density)
                || hasRowEffects(design)) {
            return fit;
        }
        OptionalDouble ratio = clearRatio(fit, design, density, binomial);
        if (ratio.isEmpty()) {
            return fit;
        }
        String message = String.format(
                Locale.ROOT,
                "The counts vary %.1f times as much as the %s family allows, so standard errors and p-values are"
                        + " likely too small. Try the family %s, or a random effect for each row.",
                ratio.getAsDouble(),
                fit.family(),
                binomial ? "beta-binomial" : "negative-binomial");
        return fit.toBuilder().warning(new Warning("overdispersion", message)).build();
    }

    /** Whether some term gives nearly every observation an effect of its own, which takes up any extra variance. */
    public static boolean hasRowEffects(Design design) {
        for (RandomTerm term : design.randomTerms()) {
            if (term.predictor() == Predictor.MEAN
                    && term.relationship().isEmpty()
                    && (double) term.levels().size() * term.columnNames().size() >= 0.9 * design.rowCount()) {
                return true;
            }
        }
        return false;
    }

    /**
     * Pearson's statistic over its degrees of freedom, if that is large and beyond chance. One event in a row with a
     * tiny variance v could decide Pearson's statistic, so chance is judged by T, the sum of (y - mean)^2 / (v + 1). T
     * is taken as a multiple of a chi-squared with its two moments, whose cube root is nearly normal.
     */
    private static OptionalDouble clearRatio(Fit fit, Design design, MeanVarianceDensity density, boolean binomial) {
        double[] frequencies = Frequencies.of(design);
        IntPredicate isSingleTrial = row -> binomial && density.variance(row, 0.5) * frequencies[row] > 0.2;
        if (IntStream.range(0, frequencies.length).allMatch(isSingleTrial)) {
            return OptionalDouble.empty();
        }
        double[] predictor = predictor(fit, design);
        double pearson = 0;
        double count = 0;
        double damped = 0;
        double expected = 0;
        double spread = 0;
        for (int row = 0; row < predictor.length; row++) {
            double mean = density.mean(predictor[row]);
            double frequency = frequencies[row];
            double ofResponse = density.variance(row, mean) * frequency;
            if (ofResponse > 0 && Double.isFinite(ofResponse) && !isSingleTrial.test(row)) {
                double residual = density.response(row) - mean;
                double square = residual * residual / ofResponse;
                double variance = binomial ? Math.pow(mean * (1 - mean), 2) / ofResponse : mean;
                double share = variance / (variance + 1);
                double kurtosis = (binomial ? 1 - 6 * mean * (1 - mean) : 1) / variance;
                pearson += frequency * square;
                count += frequency;
                damped += frequency * share * square;
                expected += frequency * share;
                // A weight that is not whole counts no observations, and adds no evidence.
                spread += frequency * (Frequencies.isWhole(frequency) ? 1 : frequency) * share * share * (2 + kurtosis);
            }
        }
        double ratio = pearson / (count - fit.parameterCount());
        double rootVariance = spread / (9 * expected * expected);
        double deviate = (Math.cbrt(damped / expected) - 1 + rootVariance) / Math.sqrt(rootVariance);
        return Double.isFinite(ratio) && ratio >= LEAST_RATIO && damped >= 1.25 * expected && deviate > LEAST_DEVIATE
                ? OptionalDouble.of(ratio)
                : OptionalDouble.empty();
    }

    private static double[] predictor(Fit fit, Design design) {
        double[] predictor = EffectsOnRows.fixedPart(fit, design);
        for (int t = 0; t < design.randomTerms().size(); t++) {
            EffectsOnRows.add(
                    predictor,
                    design.randomTerms().get(t),
                    fit.randomEffects().get(t).predictions());
        }
        return predictor;
    }
}
