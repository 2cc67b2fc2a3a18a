package dev.dusky.gibbs;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Option;

/** The density det(R)^(eta - 1) of a correlation matrix R (Lewandowski, Kurowicka and Joe 2009). */
record CorrelationPrior(double eta) {
    static final Option<CorrelationPrior> OPTION = Option.of(
            "correlation-prior", "lkj:ETA; 1 is uniform, and more favours small correlations", "lkj:1", text -> {
                double eta = text.startsWith("lkj:") ? Decimals.parse(text.substring("lkj:".length())) : Double.NaN;
                if (!(eta > 0 && Double.isFinite(eta))) {
                    throw new IllegalArgumentException("lkj:ETA, with a positive number");
                }
                return new CorrelationPrior(eta);
            });

    double logDensity(double logDeterminant) {
        return (eta - 1) * logDeterminant;
    }

    /** If det R vanishes as the power m of the distance from an end, the density needs m (1 - eta) below 1. */
    void requireProper(double order, String name) {
        if (order * (1 - eta) > 1 - 1e-9) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "The prior lkj:" + Names.number(eta) + " is improper for '" + name
                            + "'. Give correlation-prior an eta above " + Distribution.number(1 - 1 / order) + ".");
        }
    }

    Distribution distribution() {
        return Distribution.named("lkj").with(Distribution.Constant.ETA, eta);
    }
}
