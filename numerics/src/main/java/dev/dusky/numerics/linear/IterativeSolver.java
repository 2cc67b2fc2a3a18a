package dev.dusky.numerics.linear;

import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * For matrices too costly to factor: conjugate gradients, with the log-determinant and the inverse estimated from
 * random probes (Kuendig and Sigrist 2025). The probes are the same for every matrix, so the estimates vary smoothly
 * with it.
 *
 * <p>Scaled to a unit diagonal the matrix is T + T' - I, with T unit lower triangular. The preconditioner is T T'
 * (SSOR), and the preconditioned matrix A has the same determinant.
 */
public final class IterativeSolver implements Factorisation {
    private static final int LANES = UnitTriangle.LANES;
    private static final int FEWEST_PROBES = 64;
    private static final int MOST_PROBES = 256;
    private static final int MOST_EXACT = 96;
    /** A matrix with few entries can afford more probes, up to about this product of the two. */
    private static final int PROBED_ENTRIES = 64_000_000;

    private final int[] order;
    private final int[] places;
    private final int[] rowPlaces;
    private final int[] columnPlaces;
    private final int[] diagonalEntries;
    private final UnitTriangle lower;
    private final UnitTriangle upper;
    private final double[] scales;
    private final long[] seeds;
    /** The last places are probed one by one, and so add no Monte Carlo error. */
    private final int firstExact;

    private final Workers workers;
    private @Nullable Estimates estimates;

    private record Estimates(double[] logarithmForms, double[] inverse) {}
    /**
     * The rows come in groups. The preconditioner is best with the largest first; the smallest, whose estimates would
     * suffer most from noise, are treated exactly.
     */
    public IterativeSolver(int[] rows, int[] columns, List<int[]> groups, long seed, Workers workers) {
        List<int[]> largestFirst = groups.stream()
                .sorted(Comparator.comparingInt(group -> -group.length))
                .toList();
        order = largestFirst.stream().flatMapToInt(Arrays::stream).toArray();
        this.workers = workers;
        places = new int[order.length];
        IntStream.range(0, order.length).forEach(place -> places[order[place]] = place);
        rowPlaces = Arrays.stream(rows).map(row -> places[row]).toArray();
        columnPlaces = Arrays.stream(columns).map(column -> places[column]).toArray();
        diagonalEntries = new int[order.length];
        int[] high = new int[rows.length];
        int[] low = new int[rows.length];
        for (int entry = 0; entry < rows.length; entry++) {
            high[entry] = rows[entry] > columns[entry] ? Math.max(rowPlaces[entry], columnPlaces[entry]) : -1;
            low[entry] = rows[entry] > columns[entry] ? Math.min(rowPlaces[entry], columnPlaces[entry]) : -1;
            if (rows[entry] == columns[entry]) {
                diagonalEntries[rowPlaces[entry]] = entry;
            }
        }
        lower = new UnitTriangle(high, low, order.length, true);
        upper = new UnitTriangle(low, high, order.length, false);
        scales = new double[order.length];
        int probes = Math.max(FEWEST_PROBES, Math.min(MOST_PROBES, PROBED_ENTRIES / rows.length));
        seeds = new SplittableRandom(seed).longs(probes / LANES).toArray();
        int random = largestFirst.get(0).length;
        for (int group = 1; order.length - random > MOST_EXACT; group++) {
            random += largestFirst.get(group).length;
        }
        firstExact = random;
    }
    /** It can refuse only a diagonal that is not positive; any other fault makes the results not a number. */
    @Override
    public int factor(double[] entries) {
        estimates = null;
        for (int place = 0; place < scales.length; place++) {
            scales[place] = 1 / Math.sqrt(entries[diagonalEntries[place]]);
            if (!(scales[place] > 0) || Double.isInfinite(scales[place])) {
                return order[place];
            }
        }
        workers.run(2, task -> (task == 0 ? lower : upper).load(entries, scales));
        return -1;
    }

    @Override
    public double[] solve(double[] side) {
        double[] scaled = new double[side.length];
        Arrays.setAll(scaled, place -> side[order[place]] * scales[place]);
        lower.solve(scaled);
        return Matrices.select(restore(iterate(scaled, 1, Thread.currentThread()).solutions, 1), places);
    }

    @Override
    public double logDeterminant() {
        return Vectors.mean(randomForms())
                + Arrays.stream(estimates().logarithmForms).skip(probeCount()).sum()
                - 2 * Arrays.stream(scales).map(Math::log).sum();
    }
    /** The Monte Carlo standard error of {@link #logDeterminant}. */
    public double logDeterminantError() {
        return Math.sqrt(Vectors.variance(randomForms()) / (probeCount() - 1));
    }

    public int probeCount() {
        return seeds.length * LANES;
    }

    @Override
    public double[] inverse() {
        return estimates().inverse.clone();
    }

    private double[] randomForms() {
        return Arrays.copyOf(estimates().logarithmForms, probeCount());
    }
    /**
     * The inverse is the sum of restore(inverse(A) z) times restore(z)' over unit vectors z. One z of random signs has
     * as its expectation the sum over those it covers.
     */
    private Estimates estimates() {
        if (estimates != null) {
            return estimates;
        }
        int batchCount = seeds.length + (order.length - firstExact + LANES - 1) / LANES;
        Estimates sums = new Estimates(new double[batchCount * LANES], new double[rowPlaces.length]);
        Thread owner = Thread.currentThread();
        // A few batches at a time bound the memory; they are added in order, whatever the number of threads.
        for (int first = 0; first < batchCount; first += 4) {
            int start = first;
            double[][][] batches = new double[Math.min(4, batchCount - start)][][];
            workers.run(batches.length, batch -> batches[batch] = probe(start + batch, sums.logarithmForms, owner));
            workers.split(
                    rowPlaces.length,
                    (from, to) -> Arrays.stream(batches)
                            .forEach(batch -> addProducts(batch[0], batch[1], sums.inverse, from, to)));
        }

        estimates = sums;
        return sums;
    }

    private double[][] probe(int batch, double[] logarithmForms, Thread owner) {
        double[] signs = new double[scales.length * LANES];
        if (batch < seeds.length) {
            SplittableRandom random = new SplittableRandom(seeds[batch]);
            Arrays.setAll(signs, at -> at >= firstExact * LANES ? 0 : random.nextBoolean() ? 1 : -1);
        } else {
            int first = firstExact + (batch - seeds.length) * LANES;
            IntStream.range(0, Math.min(LANES, order.length - first))
                    .forEach(lane -> signs[(first + lane) * LANES + lane] = 1);
        }
        ConjugateGradients run = iterate(signs, LANES, owner);
        IntStream.range(0, LANES).forEach(lane -> logarithmForms[batch * LANES + lane] = run.logarithmForm(lane));
        // By symmetry the exact probes also give the exact places' rows, which the random ones would only estimate.
        if (batch < seeds.length) {
            Arrays.fill(run.solutions, firstExact * LANES, signs.length, 0);
        } else {
            Vectors.add(run.solutions, 1, run.solutions, firstExact * LANES);
        }
        // Half, because each product is added in both orders.
        Vectors.scale(signs, batch < seeds.length ? 0.5 / probeCount() : 0.5);
        return new double[][] {restore(run.solutions, LANES), restore(signs, LANES)};
    }

    private void addProducts(double[] left, double[] right, double[] sums, int from, int to) {
        for (int entry = from; entry < to; entry++) {
            int row = rowPlaces[entry] * LANES;
            int column = columnPlaces[entry] * LANES;
            double sum = 0;
            for (int lane = 0; lane < LANES; lane++) {
                sum += left[row + lane] * right[column + lane] + left[column + lane] * right[row + lane];
            }
            sums[entry] += sum;
        }
    }
    /** Eisenstat's product: with t = inverse(T') v, A v = t + inverse(T) (v - t). */
    private ConjugateGradients iterate(double[] sides, int lanes, Thread owner) {
        double[] half = new double[sides.length];
        return new ConjugateGradients(
                (vectors, images) -> {
                    System.arraycopy(vectors, 0, half, 0, half.length);
                    upper.solve(half);
                    System.arraycopy(vectors, 0, images, 0, half.length);
                    Vectors.add(images, -1, half);
                    lower.solve(images);
                    Vectors.add(images, 1, half);
                },
                sides,
                lanes,
                owner);
    }
    /** Undoes the preconditioning and the scaling, in place. */
    private double[] restore(double[] vectors, int lanes) {
        upper.solve(vectors);
        int shift = Integer.numberOfTrailingZeros(lanes);
        for (int at = 0; at < vectors.length; at++) {
            vectors[at] *= scales[at >> shift];
        }
        return vectors;
    }
}
