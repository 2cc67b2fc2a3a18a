package dev.dusky.models;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.survival.Baseline;
import dev.dusky.spi.JointLikelihood;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * The sum over terms of k a a' is the covariance of each row's risk times the change, over its spell, of a random walk
 * that gains the variance k at each term. Here the walk is replaced by its expectation given its values at the knots,
 * which is a straight line in the cumulated k. A row then loads only on the knots beside its entry and its exit, and on
 * the ends of any chains between them.
 */
final class KnottedBaseline implements Baseline {
    private final RiskSets sets;
    private final Spells spells;
    private final Knots knots;
    private final Loadings loadings;
    /** For each entry of V, its row's place and its side. */
    private final int[] places;

    private final List<Side> sides = new ArrayList<>();

    /** An entry is the risk times: the constant, plus the slope times the share of a step that has passed. */
    private enum Side {
        BEFORE_ENTRY(-1, 1),
        AFTER_ENTRY(0, -1),
        BEFORE_EXIT(1, -1),
        AFTER_EXIT(0, 1),
        WHOLE(1, 0);

        private final int constant;
        private final int slope;

        Side(int constant, int slope) {
            this.constant = constant;
            this.slope = slope;
        }

        boolean isEntry() {
            return this == BEFORE_ENTRY || this == AFTER_ENTRY;
        }
    }

    /**
     * The walk at one predictor.
     *
     * @param before for each event time, the sum of k over the earlier times of its step
     */
    private record Walk(TermMoments moments, double[] before, double[] variances) {}

    KnottedBaseline(RiskSets sets, Knots knots) {
        this.sets = sets;
        this.knots = knots;
        spells = sets.spells;
        IntStream.Builder placeOfEntries = IntStream.builder();
        IntStream.Builder knotOfEntries = IntStream.builder();
        IntStream.range(0, sets.order.length)
                .filter(place -> spells.first()[place] >= 0)
                .forEach(place -> forEachKnot(place, (side, knot) -> {
                    sides.add(side);
                    placeOfEntries.add(place);
                    knotOfEntries.add(knot);
                }));
        places = placeOfEntries.build().toArray();
        loadings = new Loadings(
                Arrays.stream(places).map(place -> sets.order[place]).toArray(),
                knotOfEntries.build().toArray());
    }

    private void forEachKnot(int place, ObjIntConsumer<Side> visitor) {
        int last = spells.last()[place];
        int entry = knots.steps[spells.first()[place]];
        int exit = knots.steps[last];
        boolean tied = sets.isEvent(place) && sets.fractions[sets.eventEnds[spells.groups()[last]] - 1] > 0;
        if (continuesChain(entry)) {
            visitor.accept(Side.BEFORE_ENTRY, entry - 1);
        }
        if (!knots.opensStep(spells.first()[place])) {
            visitor.accept(Side.AFTER_ENTRY, entry);
        }
        for (int opening = knots.openings.nextSetBit(entry + 1);
                opening >= 0 && opening <= exit;
                opening = knots.openings.nextSetBit(opening + 1)) {
            visitor.accept(Side.WHOLE, opening - 1);
        }
        if (continuesChain(exit) && (tied || !knots.endsStep(last))) {
            visitor.accept(Side.BEFORE_EXIT, exit - 1);
        }
        visitor.accept(Side.AFTER_EXIT, exit);
        if (tied && knots.ties[last] >= 0) {
            visitor.accept(Side.WHOLE, knots.ties[last]);
        }
    }

    @Override
    public int knotCount() {
        return knots.count;
    }

    @Override
    public boolean continuesChain(int knot) {
        return knot < knots.stepCount && !knots.openings.get(knot);
    }

    @Override
    public Loadings loadings() {
        return loadings;
    }

    @Override
    public boolean isExact() {
        return knots.exact;
    }

    @Override
    public double coarseness() {
        return knots.coarseness;
    }

    @Override
    public Parts parts(JointLikelihood.Expansion at) {
        PartialLikelihood likelihood = (PartialLikelihood) at;
        Walk walk = walk(likelihood);
        double[] values = new double[places.length];
        for (int entry = 0; entry < values.length; entry++) {
            Side side = sides.get(entry);
            values[entry] =
                    likelihood.risks[places[entry]] * (side.constant + side.slope * share(walk, places[entry], side));
        }
        return new Parts(sets.byRow(place -> likelihood.expected[place]), values, walk.variances);
    }

    /** Retraces {@link #parts} from its end. */
    @Override
    public double[] gradient(JointLikelihood.Expansion at, Parts slopes) {
        PartialLikelihood likelihood = (PartialLikelihood) at;
        Walk walk = walk(likelihood);
        Walk back = new Walk(
                new TermMoments(spells.timeCount()),
                new double[spells.timeCount()],
                slopes.variances().clone());
        double[] couplings = new double[sets.order.length];
        for (int entry = 0; entry < places.length; entry++) {
            int place = places[entry];
            Side side = sides.get(entry);
            int time = time(place, side);
            double share = share(walk, place, side);
            couplings[place] -= slopes.loadings()[entry] * (side.constant + side.slope * share) / 2;
            double inPassed =
                    slopes.loadings()[entry] * likelihood.risks[place] * side.slope / walk.variances[knots.steps[time]];
            back.variances[knots.steps[time]] -= inPassed * share;
            back.before[time] += inPassed;
            if (!side.isEntry()) {
                back.moments.zeroth()[time] += inPassed;
                back.moments.first()[time] -= sets.isEvent(place) ? inPassed : 0;
            }
        }
        retrace(walk, back);
        double[] forms = back.moments.atTerms(sets);
        Vectors.scale(forms, -1);
        return likelihood.traceGradient(sets.byPlace(slopes.expected()), forms, couplings);
    }

    private Walk walk(PartialLikelihood likelihood) {
        TermMoments moments = likelihood.termMoments();
        Walk walk = new Walk(moments, new double[spells.timeCount()], new double[knots.count]);
        for (int time = 0; time < spells.timeCount(); time++) {
            walk.before[time] = walk.variances[knots.steps[time]];
            walk.variances[knots.steps[time]] += moments.zeroth()[time];
            if (knots.ties[time] >= 0) {
                double meanFraction = moments.first()[time] / moments.zeroth()[time];
                walk.variances[knots.ties[time]] = moments.second()[time] - meanFraction * moments.first()[time];
            }
        }
        return walk;
    }

    /** Carries derivatives in a walk's sums to its moments. */
    private void retrace(Walk walk, Walk back) {
        double later = 0;
        for (int time = spells.timeCount() - 1; time >= 0; time--) {
            if (knots.endsStep(time)) {
                later = back.variances[knots.steps[time]];
            }
            back.moments.zeroth()[time] += later;
            later += back.before[time];
            if (knots.ties[time] >= 0) {
                double meanFraction = walk.moments.first()[time] / walk.moments.zeroth()[time];
                double inTie = back.variances[knots.ties[time]];
                back.moments.zeroth()[time] += inTie * meanFraction * meanFraction;
                back.moments.first()[time] -= 2 * inTie * meanFraction;
                back.moments.second()[time] += inTie;
            }
        }
    }

    private int time(int place, Side side) {
        return side.isEntry() ? spells.first()[place] : spells.last()[place];
    }

    /** The share of its step's variance that has passed when a row enters or leaves. */
    private double share(Walk walk, int place, Side side) {
        int time = time(place, side);
        double passed = walk.before[time];
        if (!side.isEntry()) {
            passed += walk.moments.zeroth()[time]
                    - (sets.isEvent(place) ? walk.moments.first()[time] : 0);
        }
        return passed / walk.variances[knots.steps[time]];
    }
}
