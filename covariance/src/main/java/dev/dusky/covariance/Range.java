package dev.dusky.covariance;

import dev.dusky.spi.Kernel;
import dev.dusky.spi.Parameter;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The distance over which a correlation decays. Its parameter is log(range / unit), with a unit between the nearest and
 * the farthest distance, so that nothing depends on how distance is measured.
 */
final class Range {
    /** Far beyond where any correlation is 0 or 1, and short of overflow. */
    private static final double LIMIT = 100;

    private final Kernel.Extent extent;
    private final double unit;

    Range(Kernel.Extent extent) {
        this.extent = extent;
        this.unit = extent.nearest() * Math.cbrt(extent.farthest() / extent.nearest());
    }

    boolean isOnLine() {
        return extent.dimensions() == 1;
    }

    Parameter parameter() {
        return Parameter.of("log(range)", Parameter.Role.SHAPE, 0);
    }

    double at(double parameter) {
        return unit * Math.exp(Math.max(-LIMIT, Math.min(LIMIT, parameter)));
    }

    /** Parameters in equal steps of at most a factor of three, from below the nearest distance to the farthest. */
    DoubleStream starts() {
        double lowest = Math.log(extent.nearest() / 2 / unit);
        double highest = Math.log(extent.farthest() / unit);
        int steps = (int) Math.max(2, Math.min(8, Math.ceil((highest - lowest) / Math.log(3))));
        return IntStream.rangeClosed(0, steps).mapToDouble(step -> lowest + (highest - lowest) * step / steps);
    }
}
