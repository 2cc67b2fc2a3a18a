package dev.dusky.qmc;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/**
 * Sobol points under Owen's nested scrambling, by Burley's (2020) hash: each bit is flipped according to the bits
 * before it. Commons Math supplies the direction numbers but no scrambling.
 */
final class ScrambledSobol implements PointSet {

    /** Commons Math has direction numbers for so many. */
    static final int MOST_DIMENSIONS = 1000;

    /** The most that keeps the number of points a positive int. */
    private static final int BITS = 30;

    private final long seed;
    /** By bit and then dimension, with the most significant digit in the lowest bit. */
    private final int[][] directions = new int[BITS][];

    ScrambledSobol(int dimensions, long seed) {
        this.seed = new SplittableRandom(seed).nextLong();
        SobolSequenceGenerator generator = new SobolSequenceGenerator(dimensions);
        for (int bit = 0; bit < BITS; bit++) {
            // The generator counts in Gray code, in which this index has the one bit set.
            directions[bit] = Arrays.stream(generator.skipTo((2 << bit) - 1))
                    .mapToInt(value -> Integer.reverse((int) (long) (value * 0x1p32)))
                    .toArray();
        }
    }

    @Override
    public Cursor open(int dimension, long stream, int replicate, int count) {
        SplittableRandom random = new SplittableRandom(new SplittableRandom(seed + stream).nextLong() + replicate);
        int[] keys = random.ints(dimension).toArray();
        int[] multipliers = random.ints(dimension).map(value -> value | 1).toArray();
        int[] digits = new int[dimension];
        return new Cursor() {
            private int index;

            @Override
            public void next(double[] point) {
                int[] direction = directions[Integer.numberOfTrailingZeros(++index)];
                for (int j = 0; j < dimension; j++) {
                    int x = (digits[j] + keys[j]) * multipliers[j];
                    x ^= x * 0x6c50b47c;
                    x ^= x * 0xb82f1e52;
                    x ^= x * 0xc7afe638;
                    x ^= x * 0x8d22f6e6;
                    point[j] = (Integer.toUnsignedLong(Integer.reverse(x)) + 0.5) * 0x1p-32;
                    digits[j] ^= direction[j];
                }
            }
        };
    }
}
