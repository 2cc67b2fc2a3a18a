package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.TermCovariance;

/** First-order antedependence (Gabriel 1962): given an occasion, the later ones are independent of the earlier. */
public final class Antedependence implements CovarianceStructure {
    @Override
    public String name() {
        return "ante";
    }

    @Override
    public String description() {
        return "A variance for each occasion, and a correlation for each pair of neighbours.";
    }

    @Override
    public boolean isOrdered() {
        return true;
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        return ScaledCorrelation.heterogeneous(name(), columns, ChainCorrelation.of(name(), columns));
    }
}
