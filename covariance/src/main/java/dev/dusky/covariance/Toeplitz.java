package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.TermCovariance;

/** A correlation for each lag between equally spaced occasions, with a variance for each occasion. */
public final class Toeplitz implements CovarianceStructure {
    @Override
    public String name() {
        return "toep";
    }

    @Override
    public String description() {
        return "A variance for each occasion, and a correlation for each lag.";
    }

    @Override
    public boolean isOrdered() {
        return true;
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        return ScaledCorrelation.heterogeneous(name(), columns, StationaryCorrelation.byLag(name(), columns));
    }
}
