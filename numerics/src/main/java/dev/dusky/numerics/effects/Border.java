package dev.dusky.numerics.effects;

import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.survival.Baseline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows that a {@link Baseline} adds to a matrix over the effects, one for each knot. With B = D - V inverse(W) V',
 * the block pattern holds Z'DZ, and its border V'Z and W; eliminating the knots leaves Z'BZ. The border's entries
 * follow
 * the panels' in the same array: each term's links, then W's diagonal, then what lies below that.
 */
public final class Border {
    public final Baseline baseline;
    private final RandomDesign random;
    private final List<Links> links = new ArrayList<>();

    private final int diagonalStart;
    /** For each knot, the entry that ties it to the one before; -1 if it opens a chain. */
    private final int[] chainEntries;

    final int end;

    /**
     * The pairs of a term's level and a knot that some row joins. Each has an entry for every coefficient.
     *
     * @param ofLoadings the pair into which each entry of V falls
     */
    private record Links(TermBlock term, int start, int[] levels, int[] knots, int[] ofLoadings) {
        int at(int pair, int coefficient) {
            return start + pair * term.width + coefficient;
        }

        int effect(int pair, int coefficient) {
            return term.offset + levels[pair] * term.width + coefficient;
        }
    }

    Border(RandomDesign random, Baseline baseline, int start) {
        this.random = random;
        this.baseline = baseline;

        int next = start;
        for (TermBlock term : random.terms()) {
            Links own = link(term, next);
            links.add(own);
            next = Math.addExact(next, Math.multiplyExact(own.levels.length, term.width));
        }
        diagonalStart = next;
        chainEntries = new int[baseline.knotCount()];
        next += chainEntries.length;
        for (int knot = 0; knot < chainEntries.length; knot++) {
            chainEntries[knot] = baseline.continuesChain(knot) ? next++ : -1;
        }
        end = next;
    }

    private Links link(TermBlock term, int first) {
        Baseline.Loadings loadings = baseline.loadings();
        int[] levelOfLoadings =
                Arrays.stream(loadings.rows()).map(row -> term.levelOfRows[row]).toArray();
        int[] pairs = new int[levelOfLoadings.length];
        int[] levels = new int[pairs.length];
        int[] knots = new int[pairs.length];
        int[] latest = new int[baseline.knotCount()];
        Arrays.fill(latest, -1);
        int count = 0;
        for (int loading : Buckets.of(levelOfLoadings, term.levelCount).members()) {
            int knot = loadings.knots()[loading];
            if (latest[knot] < 0 || levels[latest[knot]] != levelOfLoadings[loading]) {
                levels[count] = levelOfLoadings[loading];
                knots[count] = knot;
                latest[knot] = count++;
            }
            pairs[loading] = latest[knot];
        }
        return new Links(term, first, Arrays.copyOf(levels, count), Arrays.copyOf(knots, count), pairs);
    }

    /** The knots are numbered after the effects. */
    void locate(int[] rows, int[] columns) {
        int first = random.columnCount();
        for (Links own : links) {
            for (int pair = 0; pair < own.levels.length; pair++) {
                for (int c = 0; c < own.term.width; c++) {
                    rows[own.at(pair, c)] = first + own.knots[pair];
                    columns[own.at(pair, c)] = own.effect(pair, c);
                }
            }
        }
        for (int knot = 0; knot < chainEntries.length; knot++) {
            rows[diagonalStart + knot] = first + knot;
            columns[diagonalStart + knot] = first + knot;
            if (chainEntries[knot] >= 0) {
                rows[chainEntries[knot]] = first + knot;
                columns[chainEntries[knot]] = first + knot - 1;
            }
        }
    }

    /** Adds V'Z and W to a matrix. */
    public void add(Baseline.Parts parts, double[] matrix) {
        int[] rows = baseline.loadings().rows();
        for (Links own : links) {
            for (int c = 0; c < own.term.width; c++) {
                double[] column = own.term.columns[c];
                for (int loading = 0; loading < rows.length; loading++) {
                    matrix[own.at(own.ofLoadings[loading], c)] += parts.loadings()[loading] * column[rows[loading]];
                }
            }
        }
        for (int knot = 0; knot < chainEntries.length; knot++) {
            double precision = 1 / parts.variances()[knot];
            matrix[diagonalStart + knot] += precision;
            if (chainEntries[knot] >= 0) {
                matrix[diagonalStart + knot - 1] += precision;
                matrix[chainEntries[knot]] -= precision;
            }
        }
    }

    /**
     * The derivatives of trace(C Z'BZ) in B's parts.
     *
     * @param covariance C, with the border that the inverse of the bordered H gives it
     * @param leverages the diagonal of Z C Z'
     */
    public Baseline.Parts slopes(Baseline.Parts parts, double[] covariance, double[] leverages) {
        int[] rows = baseline.loadings().rows();
        double[] inLoadings = new double[rows.length];
        for (Links own : links) {
            for (int c = 0; c < own.term.width; c++) {
                double[] column = own.term.columns[c];
                for (int loading = 0; loading < rows.length; loading++) {
                    inLoadings[loading] += 2 * covariance[own.at(own.ofLoadings[loading], c)] * column[rows[loading]];
                }
            }
        }
        double[] inVariances = new double[chainEntries.length];
        for (int knot = 0; knot < inVariances.length; knot++) {
            double ofStep = covariance[diagonalStart + knot];
            if (chainEntries[knot] >= 0) {
                ofStep += covariance[diagonalStart + knot - 1] - 2 * covariance[chainEntries[knot]];
            }
            inVariances[knot] = (1 - ofStep / parts.variances()[knot]) / parts.variances()[knot];
        }
        return new Baseline.Parts(leverages, inLoadings, inVariances);
    }

    /** Subtracts Z'V inverse(W) V'Z v, which turns the panels' product into that of Z'BZ. */
    void addTimes(double[] matrix, double[] vector, double[] product) {
        double[] atKnots = new double[chainEntries.length];
        for (Links own : links) {
            for (int pair = 0; pair < own.levels.length; pair++) {
                for (int c = 0; c < own.term.width; c++) {
                    atKnots[own.knots[pair]] += matrix[own.at(pair, c)] * vector[own.effect(pair, c)];
                }
            }
        }
        for (int knot = atKnots.length - 1; knot > 0; knot--) {
            atKnots[knot - 1] += chainEntries[knot] >= 0 ? atKnots[knot] : 0;
        }
        for (int knot = 0; knot < atKnots.length; knot++) {
            // Cross-products with plain weights have an empty border.
            double step = atKnots[knot] == 0 ? 0 : atKnots[knot] / stepPrecision(matrix, knot);
            atKnots[knot] = step + (chainEntries[knot] >= 0 ? atKnots[knot - 1] : 0);
        }
        for (Links own : links) {
            for (int pair = 0; pair < own.levels.length; pair++) {
                for (int c = 0; c < own.term.width; c++) {
                    product[own.effect(pair, c)] -= matrix[own.at(pair, c)] * atKnots[own.knots[pair]];
                }
            }
        }
    }

    /** The border of L'ML, where L leaves the knots as they are. */
    void transform(double[] matrix, TermMatrices factors, double[] target) {
        for (int t = 0; t < links.size(); t++) {
            Links own = links.get(t);
            for (int i = 0; i < own.term.width; i++) {
                for (int j = 0; j < own.term.width; j++) {
                    double entry = factors.get(t)[i][j];
                    for (int pair = 0; entry != 0 && pair < own.levels.length; pair++) {
                        target[own.at(pair, j)] += entry * matrix[own.at(pair, i)];
                    }
                }
            }
        }
        System.arraycopy(matrix, diagonalStart, target, diagonalStart, end - diagonalStart);
    }

    /** Adds the border's part of the derivative of trace(S L'ML) in each term's L. */
    void addTraceGradient(double[] matrix, double[] weights, TermMatrices gradients) {
        for (int t = 0; t < links.size(); t++) {
            Links own = links.get(t);
            for (int i = 0; i < own.term.width; i++) {
                for (int j = 0; j < own.term.width; j++) {
                    double sum = 0;
                    for (int pair = 0; pair < own.levels.length; pair++) {
                        sum += matrix[own.at(pair, i)] * weights[own.at(pair, j)];
                    }
                    gradients.get(t)[i][j] += 2 * sum;
                }
            }
        }
    }

    /** log det W. */
    double logDeterminant(double[] matrix) {
        return IntStream.range(0, chainEntries.length)
                .mapToDouble(knot -> Math.log(stepPrecision(matrix, knot)))
                .sum();
    }

    /**
     * About how much rounding can move a log-determinant: each step's variance is a difference of the variances of its
     * two ends.
     */
    public double rounding(double[] matrix) {
        double sum = 0;
        double total = 0;
        for (int knot = 0; knot < chainEntries.length; knot++) {
            double precision = stepPrecision(matrix, knot);
            total = 1 / precision + (chainEntries[knot] >= 0 ? total : 0);
            sum += total * precision;
        }
        return Math.ulp(1.0) * sum;
    }

    private double stepPrecision(double[] matrix, int knot) {
        if (chainEntries[knot] >= 0) {
            return -matrix[chainEntries[knot]];
        }
        boolean followed = knot + 1 < chainEntries.length && chainEntries[knot + 1] >= 0;
        return matrix[diagonalStart + knot] + (followed ? matrix[chainEntries[knot + 1]] : 0);
    }
}
