package dev.dusky.qmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PointSetTest {
    /** Each coordinate of the first 2^m Sobol points falls once in each of 2^m equal intervals. */
    @ParameterizedTest
    @CsvSource({"1, 20", "999, 8", "1000, 11"})
    void sobolPointsFillEveryInterval(int dimensions, int bits) {
        int count = 1 << bits;
        PointSet.Cursor cursor = new ScrambledSobol(dimensions, 1).open(dimensions, 0, 0, count);
        BitSet[] filled = Stream.generate(BitSet::new).limit(dimensions).toArray(BitSet[]::new);
        double[] point = new double[dimensions];
        for (int index = 0; index < count; index++) {
            cursor.next(point);
            for (int j = 0; j < dimensions; j++) {
                filled[j].set((int) (point[j] * count));
            }
        }
        assertThat(filled).allMatch(intervals -> intervals.cardinality() == count && intervals.length() == count);
    }

    /** The first two coordinates are a (0, m, 2)-net, which holds only with the right direction numbers. */
    @Test
    void sobolPointsFillEveryBox() {
        for (int columns = 1; columns <= 1024; columns *= 2) {
            int rows = 1024 / columns;
            PointSet.Cursor cursor = new ScrambledSobol(2, 1).open(2, 0, 0, 1024);
            BitSet filled = new BitSet();
            double[] point = new double[2];
            for (int index = 0; index < 1024; index++) {
                cursor.next(point);
                filled.set((int) (point[0] * columns) * rows + (int) (point[1] * rows));
            }
            assertThat(filled.cardinality()).isEqualTo(1024);
        }
    }

    @Test
    void primePointsAreMultiplesOfTheRoots() {
        double[] point = new double[1000];
        new PrimeRoots(1000).open(1000, 0, 1, 6).next(point);
        assertThat(new double[] {point[0], point[1], point[999]})
                .containsExactly(
                        new double[] {7 * Math.sqrt(2) % 1, 7 * Math.sqrt(3) % 1, 7 * Math.sqrt(7919) % 1},
                        within(1e-12));
    }

    /** So far along, a product of doubles would round to a whole number once in some millions. */
    @Test
    void latePrimePointsStayInsideTheCube() {
        PointSet.Cursor cursor = new PrimeRoots(1000).open(1000, 0, 7, 1 << 27);
        double[] point = new double[1000];
        double nearest = 1;
        for (int index = 0; index < 100_000; index++) {
            cursor.next(point);
            for (double coordinate : point) {
                nearest = Math.min(nearest, Math.min(coordinate, 1 - coordinate));
            }
        }
        assertThat(nearest).isPositive();
    }
}
