package dev.dusky.inference;

import dev.dusky.design.Design;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Fit;
import dev.dusky.internal.fits.Overdispersion;
import dev.dusky.spi.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/** The checks that compare the responses with simulated ones. */
final class SimulatedChecks {
    static final List<Check.Kind> KINDS =
            List.of(Check.Kind.DISPERSION, Check.Kind.ZEROS, Check.Kind.UNIFORMITY, Check.Kind.OUTLIERS);

    private final Design design;
    private final Replicates replicates;
    private final Discrepancies found;
    private final boolean isCategorical;

    private SimulatedChecks(Design design, Replicates replicates, Discrepancies found) {
        this.design = design;
        this.replicates = replicates;
        this.found = found;
        isCategorical = found.areBinary() || !design.likelihood().categories().isEmpty();
    }

    static List<Check> of(Fit fit, Design design, DrawnEffects effects, RandomGenerator random) {
        Replicates replicates = Replicates.of(fit, design, effects, random);
        Discrepancies found = Discrepancies.of(replicates, random);
        double undrawn = effects.isComplete() ? effects.undrawn() * replicates.rows().length : 0;
        found.pearson[0] += undrawn;
        boolean isOverfitted = DrawnCoefficients.areMany(undrawn, replicates.rows().length);
        SimulatedChecks checks = new SimulatedChecks(design, replicates, found);
        return Stream.of(
                        checks.dispersion(),
                        checks.zeros(isOverfitted),
                        checks.uniformity(isOverfitted),
                        checks.outliers())
                .map(check -> check.noting(replicates.caveat()))
                .toList();
    }

    private Check dispersion() {
        if (isCategorical || !found.areWhole()) {
            return notForResponse(Check.Kind.DISPERSION, "The family estimates its own dispersion.");
        }
        if (Overdispersion.hasRowEffects(design)) {
            return Check.notApplicable(
                    Check.Kind.DISPERSION, "", "An effect for each row takes up any extra variance.");
        }
        double ratio = found.pearson[0] / simulatedMean(found.pearson);
        Set<Model.Trait> traits = design.model().traits();
        String wider = traits.contains(Model.Trait.POISSON_VARIANCE)
                ? "Try the family negative-binomial."
                : traits.contains(Model.Trait.BINOMIAL_VARIANCE)
                        ? "Try the family beta-binomial."
                        : "Try a wider family or a dispersion formula.";
        String narrower = traits.contains(Model.Trait.POISSON_VARIANCE)
                ? "Try the family conway-maxwell-poisson."
                : "The counts vary less than the family implies.";
        return Check.tested(Check.Kind.DISPERSION, "", ratio, 1, twoSided(found.pearson))
                .noting("Variance over the simulated.")
                .advising(ratio > 1 ? wider : narrower);
    }

    /** Coefficients that follow the noise predict more zeros than there are, so only an excess then means anything. */
    private Check zeros(boolean isOverfitted) {
        double expected = simulatedMean(found.zeros);
        if (isCategorical || (expected == 0 && !(found.areWhole() && found.zeros[0] > 0))) {
            return notForResponse(Check.Kind.ZEROS, "The model gives no zeros.");
        }
        if (design.recipe().predictors().containsKey(Predictor.ZERO_INFLATION)) {
            return Check.notApplicable(Check.Kind.ZEROS, "", "The model estimates its own share of zeros.");
        }
        return Check.tested(
                        Check.Kind.ZEROS,
                        "",
                        found.zeros[0],
                        expected,
                        isOverfitted ? shareAtLeast(found.zeros, 0) : twoSided(found.zeros))
                .noting(
                        isOverfitted
                                ? "Zeros. With so many uncertain coefficients, only an excess is tested."
                                : "Zeros.")
                .advising(
                        found.zeros[0] > expected
                                ? "Allow for any overdispersion, then try zero inflation."
                                : "Try a truncated family or a hurdle.");
    }

    private Check uniformity(boolean isOverfitted) {
        if (isOverfitted) {
            return Check.notApplicable(Check.Kind.UNIFORMITY, "", "So many uncertain coefficients follow the noise.");
        }
        double[] distances = found.distances();
        return Check.tested(
                        Check.Kind.UNIFORMITY, "", distances[0], simulatedMean(distances), shareAtLeast(distances, 0))
                .noting("Distance of quantile residuals from uniform.")
                .noting(isCategorical ? "Categories leave it little power." : "")
                .advising("Try another family or link.");
    }

    /** There may be many mild outliers or a single gross one. The lesser of the two p-values is itself ranked. */
    private Check outliers() {
        if (isCategorical) {
            return notForResponse(Check.Kind.OUTLIERS, "");
        }
        double[] evidence = IntStream.range(0, found.outside.length)
                .mapToDouble(set -> -Math.min(shareAtLeast(found.outside, set), shareAtLeast(found.extremes, set)))
                .toArray();
        int row = replicates.design().data().rowNumber(replicates.rows()[found.extremePlace()]);
        return Check.tested(
                        Check.Kind.OUTLIERS,
                        "row " + row,
                        found.outside[0],
                        simulatedMean(found.outside),
                        shareAtLeast(evidence, 0))
                .noting("Responses beyond all simulated ones.")
                .advising("Look at this row, the most extreme, or try heavier tails.");
    }

    private Check notForResponse(Check.Kind kind, String otherwise) {
        return Check.notApplicable(kind, "", isCategorical ? "The responses are binary or categories." : otherwise);
    }

    private static double simulatedMean(double[] statistics) {
        return Arrays.stream(statistics, 1, statistics.length).average().orElseThrow();
    }

    private static double shareAtLeast(double[] statistics, int set) {
        int count = 0;
        for (double statistic : statistics) {
            count += statistic >= statistics[set] ? 1 : 0;
        }
        return (double) count / statistics.length;
    }

    private static double twoSided(double[] statistics) {
        return Math.min(
                1, 2 * Math.min(shareAtLeast(statistics, 0), shareAtLeast(MathArrays.scale(-1, statistics), 0)));
    }
}
