package dev.dusky.covariance;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.spi.Kernel;
import java.util.Map;
import java.util.Optional;

/** A first-order autoregression in continuous time: covariance s^2 exp(-rate |t - t'|). */
public final class OrnsteinUhlenbeck extends CoordinateStructure {
    @Override
    public String name() {
        return "ou";
    }

    @Override
    public String description() {
        return "One variance, and correlation exp(-rate * time apart); as in ou(0 + numFactor(time)|g).";
    }

    @Override
    public Optional<Kernel> kernel(Kernel.Extent extent) {
        if (extent.dimensions() != 1) {
            throw new InputException(
                    Code.FORMULA,
                    "ou takes one coordinate, a time, but " + extent.label() + " has " + extent.dimensions()
                            + ". For places, use exp.");
        }
        return Optional.of(new Decay(new Range(extent), false, range -> Map.of("rate", 1 / range)));
    }
}
