package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import dev.dusky.formula.LearnedPlaces;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.residual.ResidualNumber;
import dev.dusky.internal.text.Names;
import dev.dusky.internal.tidy.Quantity;
import dev.dusky.spi.Model;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The quantities that have intervals: fixed effects, standard deviations, correlations and the model's own numbers. */
final class Targets {
    private Targets() {}

    enum Kind {
        FIXED,
        DEVIATION,
        CORRELATION,
        /** A correlation that is reported itself, not by way of a covariance. */
        OWN_CORRELATION,
        POSITIVE,
        /** Any other number that is no fixed effect. */
        REAL
    }

    /**
     * A function of a fit's reported values.
     *
     * @param key the variance of a deviation, the covariance of a correlation, or else the value itself
     */
    record Target(String name, Kind kind, ParameterKey key) {
        double of(ParameterValues values) {
            return kind == Kind.DEVIATION ? Math.sqrt(smooth(values)) : smooth(values);
        }

        /** The same but for a deviation, which is smooth at zero only as a variance. */
        double smooth(ParameterValues values) {
            if (key.kind() == ParameterKey.Kind.STRUCTURE) {
                // A refit with no variance has no range.
                return values.find(key).orElse(Double.NaN);
            }
            if (kind != Kind.CORRELATION) {
                return values.get(key);
            }
            double product =
                    values.get(variances().get(0)) * values.get(variances().get(1));
            return Math.max(-1, Math.min(1, values.get(key) / Math.sqrt(product)));
        }

        boolean isDispersion() {
            return key.kind() == ParameterKey.Kind.DISPERSION;
        }

        /** Those of a correlation's two coefficients. */
        List<ParameterKey> variances() {
            return IntStream.of(key.index(), key.otherIndex())
                    .mapToObj(c -> ParameterKey.covariance(key.term(), c, c))
                    .toList();
        }
    }

    /** The fixed effects, each term's deviations and then its correlations, and the family's numbers. */
    static List<Target> of(Fit fit) {
        Map<String, Target> targets = new LinkedHashMap<>();
        fit.estimates().stream()
                .sorted(Comparator.comparingInt((ParameterEstimate estimate) -> Quantity.section(estimate.key()))
                        .thenComparing(estimate -> !estimate.key().isVariance()))
                .flatMap(estimate -> target(WholeFit.of(fit), estimate).stream())
                .forEach(target -> {
                    String name = Names.unused(target.name, targets.keySet());
                    targets.put(name, new Target(name, target.kind, target.key));
                });
        return List.copyOf(targets.values());
    }

    private static Optional<Target> target(Fit fit, ParameterEstimate estimate) {
        ParameterKey key = estimate.key();
        String group = estimate.parameter().group();
        String label = estimate.parameter().label();
        return switch (key.kind()) {
            case THRESHOLD, COEFFICIENT -> Optional.of(new Target(label, Kind.FIXED, key));
            case COVARIANCE ->
                Optional.of(
                                key.isVariance()
                                        ? new Target(group + " sd " + label, Kind.DEVIATION, key)
                                        : new Target(group + " correlation " + label, Kind.CORRELATION, key))
                        .filter(target -> (key.isVariance() || estimate.estimate() != 0)
                                && fit.randomEffects().get(key.term()).isRepresentative(key.index(), key.otherIndex()));
            case DISPERSION ->
                Optional.of(
                        fit.recipe().model().traits().contains(Model.Trait.RESIDUAL_VARIANCE)
                                ? new Target("residual sd", Kind.DEVIATION, key)
                                : new Target(label, Kind.POSITIVE, key));
            case FAMILY -> Optional.of(new Target(label, Kind.POSITIVE, key));
            case RESIDUAL -> Optional.of(ofResidual(fit, estimate));
            case STRUCTURE -> ofKernel(fit, estimate).map(kind -> new Target(group + " " + label, kind, key));
            case EFFECTS, METHOD -> Optional.empty();
        };
    }

    private static Target ofResidual(Fit fit, ParameterEstimate estimate) {
        ResidualRecipe residual = ResidualRecipe.of(fit.recipe()).orElseThrow();
        ResidualNumber number = residual.numbers().stream()
                .filter(own -> own.key().equals(estimate.key()))
                .findFirst()
                .orElseThrow();
        return switch (number.sort()) {
            case VARIANCE ->
                new Target(
                        (estimate.parameter().group() + " sd " + number.subject()).strip(),
                        Kind.DEVIATION,
                        estimate.key());
            case PAIR, CORRELATION -> new Target(estimate.name(), Kind.OWN_CORRELATION, estimate.key());
            case POSITIVE -> new Target(estimate.name(), Kind.POSITIVE, estimate.key());
            case REAL -> new Target(estimate.name(), Kind.REAL, estimate.key());
        };
    }

    /** A kernel's number has an interval unless it is at a limit, or is neither positive nor a correlation. */
    private static Optional<Kind> ofKernel(Fit fit, ParameterEstimate estimate) {
        LearnedPlaces places =
                LearnedPlaces.all(fit.recipe()).get(estimate.key().term());
        if (!places.hasKernel() || estimate.standardError().isEmpty()) {
            return Optional.empty();
        }
        DoubleSummaryStatistics plausible = KernelShapes.reported(
                        places.covariance(), estimate.key().index())
                .summaryStatistics();
        return plausible.getMin() > 0
                ? Optional.of(Kind.POSITIVE)
                : Optional.of(Kind.CORRELATION)
                        .filter(kind -> plausible.getMin() < 0
                                && plausible.getMin() > -1
                                && plausible.getMax() < 1
                                && Math.abs(estimate.estimate()) <= 1);
    }

    /** The fit's own rows, which a saved fit does not have. */
    static Design design(Fit fit, String purpose) {
        return fit.design()
                .orElseThrow(() -> new InputException(
                        Code.NOT_APPLICABLE,
                        "A saved fit does not hold its data, which " + purpose + " needs. Fit the model again."));
    }
}
