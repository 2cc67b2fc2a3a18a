package dev.dusky.numerics.effects;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.designs.Places;
import dev.dusky.numerics.linear.DenseRoot;
import dev.dusky.numerics.linear.Factorisation;
import dev.dusky.numerics.linear.WhitenedCholesky;
import dev.dusky.numerics.linear.Workers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The levels of a term with a kernel, and their part in H = L'ML + Q. It holds the correlation at the latest shape, and
 * belongs to one thread.
 */
public final class KernelLevels {
    public final KernelCovariance covariance;

    /** The place of its first level among all effects. */
    public final int offset;

    private final Workers workers;
    private double @Nullable [] shape;
    private @Nullable LevelCorrelation correlation;

    /** For a chain, the pattern's entry for each level with itself, and with the one before it if there is one. */
    private int[] diagonal = {};

    private int[] below = {};

    public KernelLevels(KernelCovariance covariance, int offset, Workers workers) {
        this.covariance = covariance;
        this.offset = offset;
        this.workers = workers;
    }

    /**
     * A factorisation that takes the dense kernels apart from the pattern's entries.
     *
     * @param size the number of effects
     */
    public static WhitenedCholesky whitened(
            List<KernelLevels> kernels, int[] rows, int[] columns, int size, Workers workers) {
        BitSet starts = new BitSet();
        starts.set(0, size + 1);
        for (KernelLevels levels : kernels) {
            Places places = levels.covariance.places();
            if (!levels.covariance.isChain()) {
                starts.clear(levels.offset, levels.offset + places.levelCount());
                Arrays.stream(places.starts()).forEach(start -> starts.set(levels.offset + start));
            }
        }
        return new WhitenedCholesky(rows, columns, starts.stream().toArray(), workers);
    }

    /** False if the kernel gives no correlation matrix at this shape; the latest then stays. */
    public boolean moveTo(double[] wanted) {
        if (!Arrays.equals(wanted, shape)) {
            LevelCorrelation next = LevelCorrelation.of(covariance, wanted.clone(), workers);
            if (next == null) {
                return false;
            }
            correlation = next;
            shape = wanted.clone();
        }
        return true;
    }

    /** At the latest shape, or else the starting one. */
    public LevelCorrelation correlation() {
        if (correlation == null && !moveTo(covariance.startingShape())) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    "The kernel of " + covariance.places().extent().label()
                            + " gives no positive definite correlation among these places.");
        }
        return Objects.requireNonNull(correlation);
    }

    /**
     * Whether the correlation is all but perfect across a group, and so little is gained by making it perfect in one
     * parameter that the rounding errors on the way would outweigh it.
     */
    boolean isAsInfinite(double[] at, int parameter, double gradient) {
        double[] slopes = new double[at.length];
        double left = 1
                - Math.abs(covariance
                        .kernel()
                        .correlation(at, covariance.places().extent().farthest(), slopes));
        return left < 1e-3 && Math.abs(gradient) * left < 2e-4 * Math.abs(slopes[parameter]);
    }

    /** Finds a chain's entries in a pattern. */
    public void locate(int[] rows, int[] columns) {
        int count = covariance.isChain() ? covariance.places().levelCount() : 0;
        diagonal = new int[count];
        below = new int[count];
        Arrays.fill(below, -1);
        for (int at = 0; at < rows.length; at++) {
            int level = rows[at] - offset;
            int lag = rows[at] - columns[at];
            if (level >= lag && level < count && (lag == 0 || lag == 1)) {
                (lag == 0 ? diagonal : below)[level] = at;
            }
        }
    }

    /**
     * Adds Q to the entries of a pattern that was {@linkplain #locate located}, or gives it to their factorisation.
     *
     * @return what to take from that factorisation's log-determinant to have log det H less log det Q
     */
    public double addPrecision(double[] entries, Factorisation factorisation) {
        if (correlation() instanceof ChainLevels chain) {
            for (int level = 0; level < diagonal.length; level++) {
                entries[diagonal[level]] += chain.diagonal(level);
                if (below[level] >= 0) {
                    entries[below[level]] += chain.below(level);
                }
            }
            return chain.precisionLogDeterminant();
        }
        List<DenseRoot> roots = ((DenseLevels) correlation()).roots;
        for (int group = 0; group < roots.size(); group++) {
            ((WhitenedCholesky) factorisation).setRoot(first(group), roots.get(group));
        }
        return 0;
    }

    /** The derivative in the shape of log det H less log det Q, from the inverse that a factorisation just gave. */
    double[] logDeterminantGradient(double[] inverse, Factorisation factorisation) {
        if (correlation() instanceof ChainLevels chain) {
            return chain.traceGradient(
                    level -> inverse[diagonal[level]], level -> below[level] < 0 ? 0 : inverse[below[level]]);
        }
        DenseLevels dense = (DenseLevels) correlation();
        double[] gradient = new double[covariance.kernel().parameters().size()];
        for (int group = 0; group < dense.roots.size(); group++) {
            Vectors.add(
                    gradient,
                    1,
                    dense.chain(group, ((WhitenedCholesky) factorisation).derivativeInBlock(first(group))));
        }
        return gradient;
    }

    boolean isStiff() {
        return correlation() instanceof ChainLevels chain && chain.isStiff();
    }

    /** The error in log det H from rounding its diagonal, which matters where neighbours are all but equal. */
    double rounding(double[] inverse) {
        return correlation() instanceof ChainLevels chain
                ? IntStream.range(0, diagonal.length)
                        .mapToDouble(level -> Math.ulp(chain.diagonal(level)) * inverse[diagonal[level]])
                        .sum()
                : 0;
    }

    /**
     * To first order, a change dK in the correlation is the change dK Q / 2 in a factor that multiplies u. This is the
     * derivative of left' (that factor) right in the shape.
     */
    double[] outer(double[] left, double[] right) {
        double[] own = part(left);
        double[] weighted = correlation().precisionTimes(part(right));
        return IntStream.range(0, covariance.kernel().parameters().size())
                .mapToDouble(p -> Vectors.dot(own, correlation().derivativeTimes(p, weighted)) / 2)
                .toArray();
    }

    /** Its levels' part of a vector over all effects. */
    public double[] part(double[] effects) {
        return Arrays.copyOfRange(effects, offset, offset + covariance.places().levelCount());
    }

    private int first(int group) {
        return offset + covariance.places().starts()[group];
    }
}
