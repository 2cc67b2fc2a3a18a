package dev.dusky.covariance;

import dev.dusky.spi.Kernel;
import java.util.Map;
import java.util.Optional;

/** The covariance s^2 exp(-d / range) between places a distance d apart. */
public final class Exponential extends CoordinateStructure {
    @Override
    public String name() {
        return "exp";
    }

    @Override
    public String description() {
        return "One variance, and correlation exp(-distance / range); as in exp(0 + numFactor(x, y)|g).";
    }

    @Override
    public Optional<Kernel> kernel(Kernel.Extent extent) {
        return Optional.of(new Decay(new Range(extent), false, range -> Map.of("range", range)));
    }
}
