package dev.dusky.covariance;

import dev.dusky.spi.Kernel;
import java.util.Map;
import java.util.Optional;

/** The covariance s^2 exp(-(d / range)^2) between places a distance d apart, also called Gaussian. */
public final class SquaredExponential extends CoordinateStructure {
    @Override
    public String name() {
        return "gau";
    }

    @Override
    public String description() {
        return "One variance, and correlation exp(-(distance / range)^2); as in gau(0 + numFactor(x, y)|g).";
    }

    @Override
    public Optional<Kernel> kernel(Kernel.Extent extent) {
        return Optional.of(new Decay(new Range(extent), true, range -> Map.of("range", range)));
    }
}
