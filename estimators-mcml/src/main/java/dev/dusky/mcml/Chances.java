package dev.dusky.mcml;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Approximate probabilities of each level's components given the data, and proposals that are based on them. */
final class Chances {
    /** These shares of the proposals follow the prior and no preference at all, in case the approximation is wrong. */
    private static final double FROM_PRIOR = 0.15;

    private static final double FROM_ANY = 0.05;

    private final double[][] logs;
    private final double[][] posterior;
    private final double[][] proposal;

    /** The logarithms, by level and then component, need not be normalised, and are taken over. */
    Chances(double[][] logs, double[] logPrior) {
        this.logs = logs;
        posterior = new double[logs.length][];
        proposal = new double[logs.length][];
        for (int level = 0; level < logs.length; level++) {
            double[] own = logs[level];
            double total = Jackknife.logMeanExp(own) + Math.log(own.length);
            Arrays.setAll(own, k -> own[k] - total);
            posterior[level] = Arrays.stream(own).map(Math::exp).toArray();
            proposal[level] = IntStream.range(0, own.length)
                    .mapToDouble(k -> (1 - FROM_PRIOR - FROM_ANY) * Math.exp(own[k])
                            + FROM_PRIOR * Math.exp(logPrior[k])
                            + FROM_ANY / own.length)
                    .toArray();
        }
    }

    double logOf(int level, int component) {
        return logs[level][component];
    }

    double logOf(int[] components) {
        return IntStream.range(0, components.length)
                .mapToDouble(level -> logs[level][components[level]])
                .sum();
    }

    double logOfProposal(int level, int component) {
        return Math.log(proposal[level][component]);
    }

    int[] draw(RandomGenerator random) {
        return draw(posterior, random);
    }

    int[] propose(RandomGenerator random) {
        return draw(proposal, random);
    }

    private static int[] draw(double[][] probabilities, RandomGenerator random) {
        int[] chosen = new int[probabilities.length];
        for (int level = 0; level < chosen.length; level++) {
            double left = random.nextDouble() - probabilities[level][0];
            while (left > 0 && chosen[level] + 1 < probabilities[level].length) {
                left -= probabilities[level][++chosen[level]];
            }
        }
        return chosen;
    }
}
