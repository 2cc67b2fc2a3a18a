package dev.dusky.fit;

import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Finds the entries of a term's covariance that stand for the rest, from its structure's factor at parameters that have
 * no symmetry. A third party's structure thus need say nothing, and estimates that happen to be equal are not merged.
 * An entry (i, j) with j at most i is the bit i (i + 1) / 2 + j.
 */
final class Representatives {
    private Representatives() {}

    static int bit(int coefficient, int other) {
        int later = Math.max(coefficient, other);
        return later * (later + 1) / 2 + Math.min(coefficient, other);
    }

    static BitSet of(RandomTerm term) {
        BitSet entries = new BitSet();
        if (term.columnNames().size() == 1) {
            entries.set(0);
            return entries;
        }
        TermCovariance structure = term.covariance();
        List<Parameter> parameters = structure.parameters();
        double[] trial = IntStream.range(0, parameters.size())
                .mapToDouble(j -> parameters.get(j).start() + 0.2 + 0.1 * Math.sin(1 + j))
                .toArray();
        double[][] factor = structure.factor(trial);
        double[] variances =
                Arrays.stream(factor).mapToDouble(row -> Vectors.dot(row, row)).toArray();
        distinct(term, variances).forEach(c -> entries.set(bit(c, c)));
        IntPredicate counts = entries.cardinality() == 1 ? c -> true : c -> entries.get(bit(c, c));
        List<Double> unmatched = new ArrayList<>(structure.report(trial, 1).values());
        int reported = unmatched.size();
        // Neighbours first, so that a correlation by lag goes by the first pair at that lag.
        for (int lag = 1; lag < factor.length && (reported == 0 || !unmatched.isEmpty()); lag++) {
            for (int i = lag; i < factor.length; i++) {
                if (!counts.test(i) || !counts.test(i - lag)) {
                    continue;
                }
                double correlation =
                        Vectors.dot(factor[i], factor[i - lag]) / Math.sqrt(variances[i] * variances[i - lag]);
                if (reported == 0 ? correlation != 0 : unmatched.removeIf(number -> agree(number, correlation))) {
                    entries.set(bit(i, i - lag));
                }
            }
        }
        if (reported > 0 && unmatched.size() == reported && structure.deficiency() == 0) {
            entries.set(bit(1, 0));
        }
        return entries;
    }

    /** With no structure to ask, as for a fit saved by an earlier release, only the estimates can show a pattern. */
    static BitSet of(double[][] covariance, boolean hasOwnNumbers) {
        boolean common = covariance.length > 1
                && covariance[0][0] > 0
                && IntStream.range(1, covariance.length).allMatch(c -> agree(covariance[c][c], covariance[0][0]));
        BitSet entries = new BitSet();
        for (int i = 0; i < covariance.length; i++) {
            entries.set(bit(i, i), i == 0 || !common);
            for (int j = 0; j < i; j++) {
                entries.set(bit(i, j), covariance[i][j] != 0 && (i == 1 || !hasOwnNumbers));
            }
        }
        return entries;
    }

    /** The first if all are one. Otherwise all, but for a coefficient without data that only repeats another's. */
    private static IntStream distinct(RandomTerm term, double[] variances) {
        IntUnaryOperator copies = c -> (int) Arrays.stream(variances)
                .filter(variance -> agree(variance, variances[c]))
                .count();
        if (copies.applyAsInt(0) == variances.length) {
            return IntStream.of(0);
        }
        IntStream all = IntStream.range(0, variances.length);
        if (IntStream.range(0, variances.length).map(copies).allMatch(count -> count <= 1)) {
            return all;
        }
        double[][] columns = term.columns();
        return all.filter(c -> copies.applyAsInt(c) <= 1 || Vectors.dot(columns[c], columns[c]) > 0);
    }

    private static boolean agree(double first, double second) {
        return Math.abs(first - second) <= 1e-11 * Math.abs(first);
    }
}
