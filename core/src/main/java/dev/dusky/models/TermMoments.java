package dev.dusky.models;

import java.util.function.IntToDoubleFunction;

/** For each event time, the sums over its terms of k, k f and k f^2; see {@link PartialLikelihood}. */
record TermMoments(double[] zeroth, double[] first, double[] second) {
    /** Zeros. */
    TermMoments(int timeCount) {
        this(new double[timeCount], new double[timeCount], new double[timeCount]);
    }

    static TermMoments of(RiskSets sets, IntToDoubleFunction k) {
        TermMoments moments = new TermMoments(sets.spells.timeCount());
        sets.forEachTerm((term, time) -> {
            double own = k.applyAsDouble(term);
            moments.zeroth[time] += own;
            moments.first[time] += own * sets.fractions[term];
            moments.second[time] += own * sets.fractions[term] * sets.fractions[term];
        });
        return moments;
    }

    /** The transpose of {@link #of}: each term's value of the quadratic in f that has these coefficients. */
    double[] atTerms(RiskSets sets) {
        double[] values = new double[sets.order.length];
        sets.forEachTerm((term, time) -> values[term] =
                zeroth[time] + sets.fractions[term] * (first[time] + sets.fractions[term] * second[time]));
        return values;
    }
}
