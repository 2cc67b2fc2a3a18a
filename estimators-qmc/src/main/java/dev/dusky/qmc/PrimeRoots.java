package dev.dusky.qmc;

import java.util.stream.IntStream;
import org.apache.commons.math3.primes.Primes;

/** The paper's good points: the fractional parts of k times the roots of the primes. A replicate is a run of them. */
final class PrimeRoots implements PointSet {
    /** In units of 2^-64, so that a product wraps exactly. A rounded one can be whole, and 0 has no normal score. */
    private final long[] roots;

    PrimeRoots(int dimensions) {
        roots = IntStream.iterate(2, prime -> Primes.nextPrime(prime + 1))
                .limit(dimensions)
                .mapToLong(prime -> (long) (Math.sqrt(prime) % 1 * 0x1p52) << 12)
                .toArray();
    }

    @Override
    public Cursor open(int dimension, long stream, int replicate, int count) {
        return new Cursor() {
            private long index = (long) replicate * count;

            @Override
            public void next(double[] point) {
                index++;
                for (int j = 0; j < dimension; j++) {
                    point[j] = ((index * roots[j]) >>> 12) * 0x1p-52;
                }
            }
        };
    }
}
