package dev.dusky.inference;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.DegreesOfFreedom;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.internal.providers.BuiltInMethods;
import dev.dusky.internal.providers.Refusals;
import dev.dusky.internal.providers.Registry;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Estimator;
import java.util.List;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/** Tests of a fit's fixed effects, and between fits. */
public final class Tests {
    private Tests() {}

    /**
     * The Wald test of each fixed effect, with the columns {@code term}, {@code estimate}, {@code standardError},
     * {@code df}, {@code statistic} and {@code p}. The degrees of freedom are Satterthwaite's, or missing for a normal
     * test.
     */
    public static Table coefficients(Fit fit) {
        TableBuilder table = new TableBuilder(List.of("term"), "estimate", "standardError", "df", "statistic", "p");
        double[][] contrasts = Matrices.identity(fit.fixedEffects().size());
        for (int j = 0; j < contrasts.length; j++) {
            Estimate effect = fit.fixedEffects().get(j);
            double error = effect.standardError().orElse(Double.NaN);
            double freedom = freedom(fit, contrasts[j]);
            table.add(
                    List.of(effect.name()),
                    effect.estimate(),
                    error,
                    finite(freedom),
                    effect.estimate() / error,
                    tail(Math.pow(effect.estimate() / error, 2), 1, freedom));
        }
        return table.build();
    }

    /**
     * The Wald test of each fixed term after all terms that do not contain it (type II), with the columns {@code term},
     * {@code df}, {@code denominatorDf}, {@code statistic} and {@code p}. The statistic is F where there are
     * denominator degrees of freedom, and otherwise chi-squared. No result depends on the labels of levels or the order
     * of terms. If a term cannot be tested, as when the others leave it no degrees of freedom, a last column {@code
     * note} says why.
     */
    public static Table terms(Fit fit) {
        return TermTests.ofTypeTwo(fit);
    }

    /**
     * As {@link #terms}, but each term after all the others (type III), as SAS and lmerTest define it. A factor is
     * tested
     * on average over the factors that it interacts with, and at zero of such covariates, under any contrasts.
     */
    public static Table termsOfTypeThree(Fit fit) {
        return TermTests.ofTypeThree(fit);
    }

    /**
     * The likelihood-ratio test between two nested fits, given in either order.
     *
     * @throws InputException if the comparison is not valid
     */
    public static LikelihoodRatio likelihoodRatio(Fit first, Fit second) {
        return first.parameterCount() <= second.parameterCount()
                ? NestedFits.test(first, second)
                : NestedFits.test(second, first);
    }

    /**
     * As {@link #likelihoodRatio}; but where restricted likelihoods cannot be compared, as when the fixed effects
     * differ, such fits are first made again by maximum likelihood, with the method {@code laplace}.
     *
     * @throws InputException if the comparison is not valid, or a fit that must be made again has no data
     */
    public static NestedTest against(Fit first, Fit second) {
        boolean refits = NestedFits.needMaximumLikelihood(first, second);
        Fit one = refits ? unrestricted(first) : first;
        Fit other = refits ? unrestricted(second) : second;
        return new NestedTest(likelihoodRatio(one, other), one, other, refits);
    }

    private static Fit unrestricted(Fit fit) {
        if (!fit.isRestricted()) {
            return fit;
        }
        Design design = Targets.design(fit, "a refit by maximum likelihood");
        Estimator method =
                BuiltInMethods.named(new Registry<>("method", Dusky.estimators()), BuiltInMethods.maximumLikelihood());
        Refusals.of(method, design).ifPresent(reason -> {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "The test needs a refit by maximum likelihood, and laplace does not apply: " + reason + ".");
        });
        // The test needs no degrees of freedom, and Kenward and Roger's would be refused.
        return method.fit(design, fit.settings().withOption("df", "none"));
    }

    static double freedom(Fit fit, double[] contrast) {
        return fit.capability(DegreesOfFreedom.class)
                .map(method -> method.of(contrast))
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The probability beyond a Wald statistic, as chi-squared or, with finite denominator degrees of freedom, as F. */
    static double tail(double statistic, double freedom, double denominator) {
        if (!Double.isFinite(statistic)) {
            return Double.isNaN(statistic) ? statistic : 0;
        }
        if (freedom == 0 || statistic < 0) {
            return statistic > 0 ? 0 : 1;
        }
        return denominator > 1e7
                ? Gamma.regularizedGammaQ(freedom / 2, statistic / 2)
                : Beta.regularizedBeta(denominator / (denominator + statistic), denominator / 2, freedom / 2);
    }

    private static double finite(double value) {
        return Double.isFinite(value) ? value : Double.NaN;
    }
}
