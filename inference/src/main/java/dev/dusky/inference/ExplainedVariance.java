package dev.dusky.inference;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.internal.providers.BuiltInMethods;
import dev.dusky.internal.providers.Registry;
import dev.dusky.numerics.marginal.MarginalDesigns;
import dev.dusky.numerics.results.FittedEffects;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The R-squared of Nakagawa, Johnson and Schielzeth (2017), on the link scale. With the variances f of the fixed part,
 * r of the random part and e of the residual, the marginal one is f / (f + r + e) and the conditional (f + r) / (f + r
 * + e).
 */
final class ExplainedVariance {
    static final List<Check.Kind> KINDS = List.of(Check.Kind.MARGINAL_R_SQUARED, Check.Kind.CONDITIONAL_R_SQUARED);

    private ExplainedVariance() {}

    static List<Check> of(Fit fit, Design design) {
        if (fit.warnings().stream().anyMatch(warning -> warning.code().equals("separation"))) {
            throw new InputException(Code.NOT_APPLICABLE, "Some effects have no finite estimate.");
        }
        Map<String, Double> groups = VarianceComponents.groupVariances(fit, design, "R-squared");
        double[] frequencies = Frequencies.of(design);
        double observations = Frequencies.total(design);
        double[] fixedPart = Vectors.sum(FittedEffects.fixedPart(fit, design), -1, design.offset());
        double mean = Vectors.dot(frequencies, fixedPart) / observations;
        double[] squares = Arrays.stream(fixedPart)
                .map(value -> (value - mean) * (value - mean))
                .toArray();
        // Weights that are not whole may have any sum.
        double count = Math.max(observations, design.rowCount());
        double fixed = Vectors.dot(frequencies, squares) / observations * count / (count - 1);
        double all = groups.values().stream().mapToDouble(Double::doubleValue).sum();
        double random = groups.entrySet().stream()
                .filter(group -> !isResidual(design, group.getKey()))
                .mapToDouble(Map.Entry::getValue)
                .sum();
        double residual = VarianceComponents.residualVariance(
                fit, design, "R-squared", () -> typicalPredictor(fit, design, mean));
        if (MarginalDesigns.isBinomial(design)) {
            // A row's proportion is the mean of its trials.
            residual /= Arrays.stream(MarginalDesigns.trials(design)).sum() / observations;
        }
        double total = fixed + all + residual;
        if (!Double.isFinite(total) || !(total > 0)) {
            throw new InputException(Code.NOT_APPLICABLE, "The fitted distribution has no finite variance.");
        }
        return List.of(
                measured(KINDS.get(0), fixed / total, "Variance explained by the fixed effects."),
                measured(KINDS.get(1), (fixed + random) / total, "By the fixed and random effects."));
    }

    /** An independent effect for each row explains nothing. */
    private static boolean isResidual(Design design, String group) {
        return design.randomTerms().stream()
                        .filter(term -> term.group().equals(group))
                        .allMatch(term ->
                                term.levels().size() == design.rowCount() && DrawnEffects.hasIndependentLevels(term))
                && !Frequencies.isTabulated(design);
    }

    /**
     * Under the log link, the logarithm of the mean response by the model with only an intercept, as the paper has it.
     */
    private static double typicalPredictor(Fit fit, Design design, double fixedMean) {
        double offset = Vectors.dot(Frequencies.of(design), design.offset()) / Frequencies.total(design);
        if (!design.link().equals("log")) {
            return fixedMean + offset;
        }
        Registry<Estimator> installed = new Registry<>("method", Dusky.estimators());
        String usual = BuiltInMethods.defaultFor(design, installed);
        Fit plain = installed
                .named(installed.names().contains(usual) ? usual : fit.method())
                .fit(
                        new InterceptOnly(design),
                        Settings.defaults()
                                .withThreads(fit.settings().threads())
                                .withSeed(fit.settings().seed()));
        if (!plain.converged()) {
            throw new InputException(
                    Code.NOT_APPLICABLE, "It needs the model with only an intercept, whose fit did not converge.");
        }
        double between = VarianceComponents.groupVariances(plain, design, "R-squared").values().stream()
                .mapToDouble(Double::doubleValue)
                .sum();
        return plain.fixedEffects().get(0).estimate() + offset + between / 2;
    }

    private static Check measured(Check.Kind kind, double share, String note) {
        return new Check(kind, "", Check.Result.MEASURED, share, Double.NaN, Double.NaN, note);
    }
}
