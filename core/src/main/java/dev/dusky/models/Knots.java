package dev.dusky.models;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Divides the event times into steps, each of which ends at a knot. What a step leaves out of the curvature is about
 * its hazard times the share of the risk set that changes within it, so steps are made equal in that product. They
 * depend on the responses alone, which keeps the likelihood smooth in the parameters.
 */
final class Knots {
    /** A row's loading is a difference along a chain, so a chain ends where its variance would swamp one step's. */
    private static final double MOST_RATIO = 1e5;

    private static final int BISECTIONS = 40;
    /** The logarithms of the least and greatest product that is tried. */
    private static final double LOG_LEAST = -50;

    private static final double LOG_MOST = 30;

    /** Each event time's step. */
    final int[] steps;
    /** The steps that open a chain. */
    final BitSet openings = new BitSet();
    /** Each event time's knot for what Efron's terms differ by, numbered after the steps; -1 for none. */
    final int[] ties;

    final int stepCount;
    final int count;
    final boolean exact;
    /** Half the mean variance of a Brownian bridge, which is a sixth of the product, over all steps. */
    final double coarseness;

    /**
     * The event times when all predictors are zero.
     *
     * @param turnovers the share of the risk set that has changed since the time before
     * @param breaks the times that share no row with the one before
     */
    private record Course(double[] hazards, double[] turnovers, BitSet tied, BitSet breaks) {}

    private Knots(Course course, double mostProduct) {
        steps = new int[course.hazards.length];
        double[] products = new double[steps.length];
        int step = -1;
        double hazard = 0;
        double turnover = 0;
        for (int time = 0; time < steps.length; time++) {
            hazard += course.hazards[time];
            turnover += course.turnovers[time];
            if (course.breaks.get(time) || !(hazard * turnover < mostProduct)) {
                openings.set(++step, course.breaks.get(time));
                hazard = course.hazards[time];
                turnover = 0;
            }
            steps[time] = step;
            products[step] = hazard * turnover;
        }
        coarseness = Arrays.stream(products).sum() / 12;
        stepCount = step + 1;
        ties = new int[steps.length];
        int next = stepCount;
        boolean everyTie = true;
        for (int time = 0; time < steps.length; time++) {
            boolean tied = course.tied.get(time);
            ties[time] = tied && course.hazards[time] * course.hazards[time] >= mostProduct ? next++ : -1;
            everyTie &= !tied || ties[time] >= 0;
        }
        count = next;
        exact = everyTie && stepCount == steps.length;
    }

    static Knots of(RiskSets sets, int most, TermMoments typical) {
        Course course = course(sets);
        Knots knots = new Knots(course, 0);
        if (knots.count > most) {
            double low = LOG_LEAST;
            double high = LOG_MOST;
            for (int i = 0; i < BISECTIONS; i++) {
                double middle = (low + high) / 2;
                if (new Knots(course, Math.exp(middle)).count > most) {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            knots = new Knots(course, Math.exp(high));
        }
        knots.shortenChains(typical.zeroth());
        return knots;
    }

    boolean opensStep(int time) {
        return time == 0 || steps[time - 1] != steps[time];
    }

    boolean endsStep(int time) {
        return time + 1 == steps.length || opensStep(time + 1);
    }

    private void shortenChains(double[] varianceOfTimes) {
        double[] variances = new double[stepCount];
        for (int time = 0; time < steps.length; time++) {
            variances[steps[time]] += varianceOfTimes[time];
        }
        double total = 0;
        for (int step = 0; step < stepCount; step++) {
            if (openings.get(step) || total > MOST_RATIO * variances[step]) {
                openings.set(step);
                total = 0;
            }
            total += variances[step];
        }
    }

    private static Course course(RiskSets sets) {
        Spells spells = sets.spells;
        double[] sums = sets.collect(sets.weights);
        double[] changes = new double[spells.timeCount() + 1];
        int[] reaches = new int[spells.timeCount()];
        for (int place = 0; place < sums.length; place++) {
            int first = spells.first()[place];
            if (first >= 0) {
                changes[first] += sets.weights[place];
                changes[spells.last()[place] + 1] += sets.weights[place];
                reaches[first] = Math.max(reaches[first], spells.last()[place]);
            }
        }
        Course course = new Course(
                TermMoments.of(sets, term -> sets.termWeights[term] / sums[term])
                        .zeroth(),
                new double[reaches.length],
                new BitSet(),
                new BitSet());
        sets.forEachTerm((term, time) -> course.tied.set(time, sets.fractions[term] > 0));
        int reach = -1;
        for (int time = 0; time < reaches.length; time++) {
            course.turnovers[time] = changes[time] / sums[sets.starts[spells.groups()[time]]];
            course.breaks.set(time, reach < time);
            reach = Math.max(reach, reaches[time]);
        }
        return course;
    }
}
