package dev.dusky.inference;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.internal.fits.WholeFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/** Shapiro and Francia's test of each term's drawn effects. */
final class EffectsNormality {
    private static final int FEWEST_LEVELS = 8;

    /** The approximation to the p-value holds up to here. */
    private static final int MOST_LEVELS = 5000;

    private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

    private EffectsNormality() {}

    static List<Check> of(Fit fit, Design design, DrawnEffects drawn, RandomGenerator random) {
        if (design.randomTerms().isEmpty()) {
            return List.of(refused("", "The model has no random effects."));
        }
        if (fit.effectsDistribution().kind() != EffectsDistribution.Kind.NORMAL) {
            return List.of(refused("", "The model has effects that are not normal."));
        }
        List<Check> checks = new ArrayList<>();
        for (int t = 0; t < design.randomTerms().size(); t++) {
            RandomTerm term = design.randomTerms().get(t);
            String group = term.predictor().qualify(term.group());
            if (!DrawnEffects.hasIndependentLevels(term)) {
                checks.add(refused(group, "The levels are not independent."));
            } else if (term.levels().size() < FEWEST_LEVELS) {
                checks.add(refused(group, "It needs at least " + FEWEST_LEVELS + " levels."));
            } else if (!drawn.drawnTerms().contains(t)) {
                checks.add(refused(group, "The effects cannot be drawn at these estimates."));
            } else {
                checks.add(ofTerm(
                        group,
                        WholeFit.of(fit).randomEffects().get(t),
                        drawn.effects().get(t),
                        random));
            }
        }
        return checks;
    }

    /** The least normal of a term's coefficients, with Bonferroni's adjustment. */
    private static Check ofTerm(String group, RandomEffects term, double[][] effects, RandomGenerator random) {
        double[][] covariance = term.covariance();
        int[] varying = IntStream.range(0, covariance.length)
                .filter(c -> covariance[c][c] > 0)
                .toArray();
        if (varying.length == 0) {
            return refused(group, "The variance is zero.");
        }
        long[] levels = Replicates.sample(effects.length, MOST_LEVELS, random);
        double[] scores = IntStream.range(0, levels.length)
                .mapToDouble(i -> NORMAL.inverseCumulativeProbability((i + 0.625) / (levels.length + 0.25)))
                .toArray();
        int worst = varying[0];
        double least = 1;
        for (int c : varying) {
            double[] sorted = Arrays.stream(levels)
                    .mapToDouble(level -> effects[(int) level][c])
                    .sorted()
                    .toArray();
            double squared = Math.pow(new PearsonsCorrelation().correlation(sorted, scores), 2);
            if (squared < least) {
                least = squared;
                worst = c;
            }
        }
        // Royston (1993): log(1 - W') is nearly normal.
        double logCount = Math.log(levels.length);
        double mean = -1.2725 + 1.0521 * (Math.log(logCount) - logCount);
        double deviation = 1.0308 - 0.26758 * (Math.log(logCount) + 2 / logCount);
        double p = Math.min(1, varying.length * NORMAL.cumulativeProbability((mean - Math.log1p(-least)) / deviation));
        String name = term.terms().get(worst);
        String subject = term.terms().equals(List.of("(Intercept)")) ? group : group + " " + name;
        return Check.tested(Check.Kind.NORMAL_EFFECTS, subject, least, -Math.expm1(mean), p)
                .noting("Shapiro-Francia W.")
                .advising("Look for a missing predictor, or try t or mixture effects.")
                .noting(isVague(term, worst) ? "The data say little of each effect, so it has little power." : "")
                .noting(levels.length < effects.length ? "From a random " + levels.length + " levels." : "");
    }

    /** Whether the data leave more than half of the effects' variance. */
    private static boolean isVague(RandomEffects term, int coefficient) {
        double left = Arrays.stream(term.conditionalStandardDeviations())
                .mapToDouble(level -> level[coefficient] * level[coefficient])
                .average()
                .orElseThrow();
        return left > term.covariance()[coefficient][coefficient] / 2;
    }

    private static Check refused(String subject, String reason) {
        return Check.notApplicable(Check.Kind.NORMAL_EFFECTS, subject, reason);
    }
}
