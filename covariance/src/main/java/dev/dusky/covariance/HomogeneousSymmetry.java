package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.TermCovariance;

/** Classical compound symmetry: one variance and one correlation. */
public final class HomogeneousSymmetry implements CovarianceStructure {
    @Override
    public String name() {
        return "homcs";
    }

    @Override
    public String description() {
        return "One variance and one correlation: classical compound symmetry.";
    }

    @Override
    public TermCovariance bind(TermColumns columns) {
        return ScaledCorrelation.homogeneous(columns, CommonCorrelation.of(name(), columns));
    }
}
