package dev.dusky.covariance;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.TermColumns;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.TermCovariance;

/** A structure over times or places. It exists only as a kernel, and has no factor of a term's columns. */
abstract class CoordinateStructure implements CovarianceStructure {
    @Override
    public final boolean takesCoordinates() {
        return true;
    }

    @Override
    public final TermCovariance bind(TermColumns columns) {
        throw new InputException(
                Code.FORMULA,
                name() + " needs one factor of times or places and no intercept, as in " + name()
                        + "(0 + numFactor(x) | group), not " + columns.label() + ".");
    }
}
