package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.TermCovariance;

/** The correlation rho^|i - j| over equally spaced occasions, with a variance for each. */
public final class HeterogeneousAutoregressive implements CovarianceStructure {
    @Override
    public String name() {
        return "hetar1";
    }

    @Override
    public String description() {
        return "A variance for each occasion, and correlation rho^lag.";
    }

    @Override
    public boolean isOrdered() {
        return true;
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        return ScaledCorrelation.heterogeneous(name(), columns, StationaryCorrelation.firstOrder(name(), columns));
    }
}
