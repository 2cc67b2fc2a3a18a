package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.TermCovariance;

/** Any stationary covariance over equally spaced occasions. */
public final class HomogeneousToeplitz implements CovarianceStructure {
    @Override
    public String name() {
        return "homtoep";
    }

    @Override
    public String description() {
        return "One variance, and a correlation for each lag.";
    }

    @Override
    public boolean isOrdered() {
        return true;
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        return ScaledCorrelation.homogeneous(columns, StationaryCorrelation.byLag(name(), columns));
    }
}
