package dev.dusky.internal;

import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** One number of a fit, in the flat form that tables need. */
public record Quantity(Kind kind, String group, String term, double estimate, OptionalDouble standardError) {
    /** The part of the model that it belongs to. */
    public enum Kind {
        FIXED,
        VARIANCE,
        COVARIANCE,
        PARAMETER,
        MEAN,
        LOWER,
        UPPER,
        STATISTIC
    }

    public static Quantity of(Kind kind, Estimate estimate) {
        return new Quantity(kind, "", estimate.name(), estimate.estimate(), estimate.standardError());
    }

    public static List<Quantity> of(Fit fit) {
        List<Quantity> all = new ArrayList<>();
        fit.fixedEffects().forEach(effect -> all.add(of(Kind.FIXED, effect)));
        for (RandomEffects term : fit.randomEffects()) {
            double[][] covariance = term.covariance();
            Optional<double[][]> errors = term.covarianceStandardErrors();
            for (int i = 0; i < covariance.length; i++) {
                for (int j = 0; j <= i; j++) {
                    all.add(new Quantity(
                            i == j ? Kind.VARIANCE : Kind.COVARIANCE,
                            term.group(),
                            i == j
                                    ? term.terms().get(i)
                                    : term.terms().get(j) + ", " + term.terms().get(i),
                            covariance[i][j],
                            errors.isPresent() ? OptionalDouble.of(errors.get()[i][j]) : OptionalDouble.empty()));
                }
            }
            term.parameters()
                    .forEach(own -> all.add(new Quantity(
                            Kind.PARAMETER, term.group(), own.name(), own.estimate(), own.standardError())));
        }
        fit.dispersion().ifPresent(value -> all.add(plain(Kind.PARAMETER, "", "dispersion", value)));
        fit.parameters().forEach((name, value) -> all.add(plain(Kind.PARAMETER, "", name, value)));
        fit.logLikelihood()
                .ifPresent(value -> all.add(plain(
                        Kind.STATISTIC, "", fit.isRestricted() ? "restrictedLogLikelihood" : "logLikelihood", value)));
        return all;
    }

    /** The rows used and dropped, and 1 if the fit converged. */
    public static List<Quantity> counts(Fit fit) {
        return List.of(
                plain(Kind.STATISTIC, "", "observations", fit.observations()),
                plain(Kind.STATISTIC, "", "droppedRows", fit.droppedRows()),
                plain(Kind.STATISTIC, "", "converged", fit.converged() ? 1 : 0));
    }

    private static Quantity plain(Kind kind, String group, String name, double value) {
        return new Quantity(kind, group, name, value, OptionalDouble.empty());
    }
}
