package dev.dusky.models;

import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.JointLikelihood;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A sweep through time for rows that enter late. With A = Z'a for each term, it gives every row the sum of k CA over
 * the terms that the row is part of, as the difference of a running sum at the row's exit and its entry. All running
 * sums start afresh once the total risk has changed by a set factor, which bounds what the differences can lose.
 */
final class IntervalSweep {
    private static final double MOST_RATIO = 1e3;

    private final RiskSets sets;
    private final JointLikelihood.SparseRows design;
    private final double[] risks;
    private final Image image;
    private final Receiver receiver;
    private final BitSet atRisk = new BitSet();
    /** The sums of risk times z over the rows at risk, and of risk times Cz. */
    private final double[] observed;

    private final double[] observedImage;
    /** The sum of k CA since the last fresh start. */
    private final double[] elapsed;

    /** Adds a multiple of a row's Cz to a vector. */
    interface Image {
        void add(int place, double multiple, double[] target);
    }

    /** Takes a multiple of a vector as a part of a row's sum. */
    interface Receiver {
        void add(int place, double multiple, double[] vector);
    }

    IntervalSweep(RiskSets sets, JointLikelihood.SparseRows design, double[] risks, Image image, Receiver receiver) {
        this.sets = sets;
        this.design = design;
        this.risks = risks;
        this.image = image;
        this.receiver = receiver;
        observed = new double[design.columnCount()];
        observedImage = new double[observed.length];
        elapsed = new double[observed.length];
    }

    /** Sweeps once, given each term's sum S and the moments of k. Returns each term's A'CA. */
    double[] run(double[] sums, TermMoments moments) {
        Spells spells = sets.spells;
        Buckets entries = Buckets.of(spells.first(), spells.timeCount());
        Buckets exits = Buckets.of(spells.last(), spells.timeCount());
        TermMoments forms = new TermMoments(spells.timeCount());
        double least = 0;
        double most = 0;
        for (int time = 0; time < spells.timeCount(); time++) {
            double total = sums[sets.starts[spells.groups()[time]]];
            least = Math.min(least, total);
            most = Math.max(most, total);
            if (atRisk.isEmpty() || most > MOST_RATIO * least) {
                startAfresh();
                least = total;
                most = total;
            }
            for (int place : entries.bucket(time)) {
                atRisk.set(place);
                move(place, 1);
            }
            Vectors.add(elapsed, moments.zeroth()[time], observedImage);
            forms.zeroth()[time] = Vectors.dot(observed, observedImage);
            if (moments.first()[time] > 0) {
                allowForTies(time, moments, forms);
            }
            for (int place : exits.bucket(time)) {
                atRisk.clear(place);
                move(place, -1);
            }
        }
        return forms.atTerms(sets);
    }

    /** Lets every row at risk leave and enter again. */
    private void startAfresh() {
        atRisk.stream().forEach(place -> receiver.add(place, 1, elapsed));
        Arrays.fill(elapsed, 0);
        Arrays.fill(observed, 0);
        Arrays.fill(observedImage, 0);
        atRisk.stream().forEach(place -> add(place, 1, observed, observedImage));
    }

    /** A row enters with the sign 1, and leaves with -1. */
    private void move(int place, int sign) {
        receiver.add(place, -sign, elapsed);
        add(place, sign, observed, observedImage);
    }

    /** Efron's terms have A = R - f D, and the share 1 - f of each row that fails. */
    private void allowForTies(int time, TermMoments moments, TermMoments forms) {
        int group = sets.spells.groups()[time];
        double[] failing = new double[observed.length];
        double[] failingImage = new double[observed.length];
        for (int place = sets.starts[group]; place < sets.eventEnds[group]; place++) {
            add(place, 1, failing, failingImage);
        }
        forms.first()[time] = -2 * Vectors.dot(observed, failingImage);
        forms.second()[time] = Vectors.dot(failing, failingImage);
        Vectors.add(elapsed, -moments.first()[time], failingImage);
        Vectors.scale(failingImage, moments.second()[time]);
        Vectors.add(failingImage, -moments.first()[time], observedImage);
        for (int place = sets.starts[group]; place < sets.eventEnds[group]; place++) {
            receiver.add(place, 1, failingImage);
        }
    }

    private void add(int place, int sign, double[] sum, double[] imageSum) {
        sets.addRow(design, place, sign * risks[place], sum);
        image.add(place, sign * risks[place], imageSum);
    }
}
