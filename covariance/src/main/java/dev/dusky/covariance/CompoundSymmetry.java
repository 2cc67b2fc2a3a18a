package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.TermCovariance;

/** One correlation for all pairs of coefficients, and a variance for each, as glmmTMB's cs. */
public final class CompoundSymmetry implements CovarianceStructure {
    @Override
    public String name() {
        return "cs";
    }

    @Override
    public String description() {
        return "A variance for each coefficient, and one correlation.";
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        return ScaledCorrelation.heterogeneous(name(), columns, CommonCorrelation.of(name(), columns));
    }
}
