package dev.dusky.inference;

import dev.dusky.fit.Warning;
import dev.dusky.numerics.quadrature.Rule;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;

/** Averages over a fit's random effects, and says when no average exists. */
final class Population {
    /** For a mean that is given although {@link #overreaches} holds. */
    static final Warning OVERREACH = new Warning(
            "effects-outside-range",
            "The random effects reach outside the link's range, so strictly the population mean does not exist, and"
                    + " the value given overlooks that. For the mean at zero effects, set the averaging to zero.");

    /** The share of the population that may lie outside the link's range; less where the mean is infinite there. */
    private static final double NEGLIGIBLE = 1e-5;

    private static final double NEGLIGIBLE_PAST_POLE = 1e-8;

    private final LinkScale link;
    private final double growth;

    Population(LinkScale link) {
        this.link = link;
        growth = link.growth();
    }

    /** Why the mean has no average around a predictor that is in the link's range. */
    Optional<Absence> absence(double predictor, Spread spread) {
        // E|T|^k is finite just for k below the degrees of freedom, so E exp(T) never is.
        if (Double.isFinite(spread.freedom()) && growth >= spread.freedom()) {
            return Optional.of(Absence.HEAVY_TAILS);
        }
        double allowed = Double.isNaN(link.pole()) ? NEGLIGIBLE : NEGLIGIBLE_PAST_POLE;
        return !link.isIdentity() && shareOutside(predictor, spread) > allowed
                ? Optional.of(Absence.EFFECTS_OUTSIDE_RANGE)
                : Optional.empty();
    }

    /** Whether enough of the population lies outside the link's range to mention; past a pole, any is enough. */
    boolean overreaches(double predictor, Spread spread) {
        return shareOutside(predictor, spread) > (Double.isNaN(link.pole()) ? NEGLIGIBLE : 0);
    }

    /** The expectation of a function of the predictor, which is held at the edge of the link's range past it. */
    double average(DoubleUnaryOperator function, double predictor, Spread spread) {
        if (spread.isNone()) {
            return function.applyAsDouble(predictor);
        }
        // A node that happened to fall beside a pole would outweigh all the rest.
        double margin = Double.isNaN(link.pole()) ? 0 : 0.01 * Math.abs(predictor - link.pole());
        DoubleUnaryOperator held =
                x -> function.applyAsDouble(Math.max(link.lowest + margin, Math.min(link.highest - margin, x)));
        Rule shifts = spread.shifts();
        return spread.variances()
                .average(
                        variance -> {
                            Rule normal = Rule.normal(Math.sqrt(variance));
                            return shifts.average(centre -> normal.average(held, centre), predictor);
                        },
                        0);
    }

    private double shareOutside(double predictor, Spread spread) {
        if (spread.isNone()) {
            return 0;
        }
        Rule shifts = spread.shifts();
        return spread.variances()
                .average(
                        variance -> shifts.average(
                                centre -> beyond(centre - link.lowest, Math.sqrt(variance))
                                        + beyond(link.highest - centre, Math.sqrt(variance)),
                                predictor),
                        0);
    }

    /** The probability that a normal variable exceeds its mean by a distance. */
    private static double beyond(double distance, double deviation) {
        if (deviation == 0) {
            return distance < 0 ? 1 : 0;
        }
        return Erf.erfc(distance / (deviation * Math.sqrt(2))) / 2;
    }
}
