package dev.dusky.models;

import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;

/**
 * Sums over the rows at risk at each event time, and over the event times of each row, with no subtraction. A running
 * sum would lose its small risks whenever a far larger one left it.
 *
 * <p>Halving the times again and again cuts each spell at some point for the first time. The spell is then the end of
 * one half and the start of the next, and all such pieces of one half are nested. So a sweep of each half serves.
 */
final class IntervalSums {
    private final Spells spells;
    /** The places by level: 0 for a spell of one time, and otherwise 1 plus the binary logarithm of its halves. */
    private final Buckets levels;

    IntervalSums(Spells spells) {
        this.spells = spells;
        int[] keys = new int[spells.first().length];
        Arrays.setAll(
                keys,
                place -> spells.first()[place] < 0
                        ? -1
                        : Integer.SIZE - Integer.numberOfLeadingZeros(spells.first()[place] ^ spells.last()[place]));
        levels = Buckets.of(keys, Integer.SIZE);
    }

    /** For each event time, the sum of the values, given by place, of the rows at risk. */
    double[] atRisk(double[] values) {
        double[] sums = new double[spells.timeCount()];
        double[] ends = new double[sums.length];
        for (int level = 0; level < levels.count(); level++) {
            int[] places = levels.bucket(level);
            if (places.length > 0) {
                Arrays.fill(ends, 0);
                for (int place : places) {
                    ends[spells.first()[place]] += values[place];
                    ends[spells.last()[place]] += level > 0 ? values[place] : 0;
                }
                accumulate(ends, level, true);
                Vectors.add(sums, 1, ends);
            }
        }
        return sums;
    }

    /** The transpose: for each place, the sum of the values of the event times at which the row is at risk. */
    double[] overSpells(double[] values) {
        double[] sums = new double[spells.first().length];
        double[] pieces = new double[values.length];
        for (int level = 0; level < levels.count(); level++) {
            int[] places = levels.bucket(level);
            if (places.length > 0) {
                System.arraycopy(values, 0, pieces, 0, values.length);
                accumulate(pieces, level, false);
                for (int place : places) {
                    sums[place] = pieces[spells.first()[place]] + (level > 0 ? pieces[spells.last()[place]] : 0);
                }
            }
        }
        return sums;
    }

    /** Takes running sums within each half, towards the cut between a pair of halves or away from it. */
    private static void accumulate(double[] values, int level, boolean towardsCut) {
        if (level < 2) {
            return;
        }
        int half = 1 << (level - 1);
        for (int from = 0; from < values.length; from += half) {
            int to = Math.min(values.length, from + half);
            if (((from & half) == 0) == towardsCut) {
                for (int time = from + 1; time < to; time++) {
                    values[time] += values[time - 1];
                }
            } else {
                for (int time = to - 2; time >= from; time--) {
                    values[time] += values[time + 1];
                }
            }
        }
    }
}
