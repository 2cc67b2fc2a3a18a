package dev.dusky.report.html;

import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Chooses which of very many points are drawn, so that a page stays small. */
final class Thinning {
    private Thinning() {}

    /** Evenly spaced indices, with the first and the last. */
    static int[] even(int size, int most) {
        return IntStream.range(0, Math.min(size, most))
                .map(i -> size <= most ? i : (int) ((long) i * (size - 1) / (most - 1)))
                .toArray();
    }

    /** One index at random from each of so many equal stretches; a fixed stride could follow the rows' own cycle. */
    static int[] scattered(int size, int most) {
        SplittableRandom random = new SplittableRandom(size);
        return size <= most
                ? IntStream.range(0, size).toArray()
                : IntStream.range(0, most)
                        .map(i -> random.nextInt((int) ((long) i * size / most), (int) ((i + 1L) * size / most)))
                        .toArray();
    }

    /** Of sorted values: evenly spaced ones, and so many more in each tail, ever closer towards its end. */
    static int[] withTails(int size, int most, int tail) {
        return IntStream.concat(
                        Arrays.stream(even(size, most)),
                        IntStream.range(0, Math.min(tail, size))
                                .map(i -> Math.max(i, (int) Math.pow(size / 10.0, (double) i / tail) - 1))
                                .flatMap(i -> IntStream.of(i, size - 1 - i)))
                .distinct()
                .sorted()
                .toArray();
    }

    /** The indices of the finite values that lie farthest from zero, the farthest first. */
    static int[] farthest(double[] values, int count) {
        double[] sizes = Arrays.stream(values)
                .map(Math::abs)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double least = sizes.length == 0 ? 0 : sizes[Math.max(0, sizes.length - count)];
        return IntStream.range(0, values.length)
                .filter(i -> Double.isFinite(values[i]) && Math.abs(values[i]) >= least)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -Math.abs(values[i])))
                .limit(count)
                .mapToInt(i -> i)
                .toArray();
    }
}
