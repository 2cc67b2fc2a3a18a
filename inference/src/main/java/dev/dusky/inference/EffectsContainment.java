package dev.dusky.inference;

import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.internal.designs.ShiftedCoefficient;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Decides whether one fit's effects are a special case of another's, when either has a draw for each level. */
final class EffectsContainment {
    /** With no more degrees of freedom, the score of a variance that is zero has no variance of its own. */
    private static final double FOURTH_MOMENT = 4;

    private static final String NOT_REGULAR = ", so the ratio is not chi-squared. Compare their AIC or BIC";

    private EffectsContainment() {}

    static boolean applies(Fit smaller, Fit larger) {
        return Stream.of(smaller, larger)
                .anyMatch(fit -> !fit.effectsDistribution().groups().isEmpty());
    }

    /** Whether some group is normal in the smaller fit and t in the larger, of which the normal is a limit. */
    static boolean freesTails(Fit smaller, Fit larger) {
        return larger.effectsDistribution().groups().keySet().stream()
                .anyMatch(group -> of(larger, group).equals(EffectsDistribution.studentT())
                        && of(smaller, group).kind() == EffectsDistribution.Kind.NORMAL);
    }

    /** Why there is no test, as a clause; empty if the effects' distributions allow one. */
    static Optional<String> refusal(Fit smaller, Fit larger) {
        if (Stream.of(smaller, larger)
                .map(Fit::effectsDistribution)
                .anyMatch(effects -> effects.groups().isEmpty() && effects.kind() != EffectsDistribution.Kind.NORMAL)) {
            return Optional.of("one draws its effects for each block and the other for each level");
        }
        return Stream.of(smaller, larger)
                .flatMap(fit -> fit.randomEffects().stream())
                .map(RandomEffects::group)
                .distinct()
                .flatMap(group -> refusal(smaller, larger, group).stream())
                .findFirst();
    }

    private static Optional<String> refusal(Fit smaller, Fit larger, String group) {
        EffectsDistribution inner = of(smaller, group);
        EffectsDistribution outer = of(larger, group);
        List<String> few = SharedDraw.coefficients(smaller, group);
        List<String> many = SharedDraw.coefficients(larger, group);
        String named = "'" + group + "'";
        // Normal effects can stand in for those of another group, but not once either has a draw of its own.
        if (!many.containsAll(few)) {
            return Optional.of("with non-normal effects each group of the smaller must have all its coefficients in the"
                    + " larger too, and "
                    + named + " has not");
        }
        if (outer.kind() == EffectsDistribution.Kind.MIXTURE
                && (few.isEmpty() || inner.kind() == EffectsDistribution.Kind.NORMAL)) {
            return Optional.of("the likelihood of the mixture for " + named
                    + " has no curvature at a separation of zero" + NOT_REGULAR);
        }
        if (few.isEmpty() && outer.parameter().isPresent()) {
            return Optional.of("without " + named + " its degrees of freedom mean nothing" + NOT_REGULAR);
        }
        if (!few.isEmpty()
                && !inner.equals(outer)
                && !(outer.equals(EffectsDistribution.studentT())
                        && inner.kind() != EffectsDistribution.Kind.MIXTURE)) {
            return Optional.of("the effects of " + named + " are " + inner + " in one and " + outer
                    + " in the other, so neither is a special case of the other. Compare their AIC or BIC");
        }
        if (outer.kind() == EffectsDistribution.Kind.MIXTURE
                && !few.get(ShiftedCoefficient.among(few)).equals(many.get(ShiftedCoefficient.among(many)))) {
            return Optional.of("their mixtures shift different coefficients of " + named);
        }
        return many.size() > few.size() && freedom(few.isEmpty() ? larger : smaller, group) <= FOURTH_MOMENT
                ? Optional.of("a variance of " + named
                        + " is tested at zero under t effects with at most 4 degrees of freedom" + NOT_REGULAR)
                : Optional.empty();
    }

    private static double freedom(Fit fit, String group) {
        int place = List.copyOf(fit.effectsDistribution().groups().keySet()).indexOf(group);
        return place < 0
                ? Double.POSITIVE_INFINITY
                : SharedDraw.of(fit).get(place).freedom();
    }

    private static EffectsDistribution of(Fit fit, String group) {
        return fit.effectsDistribution().groups().getOrDefault(group, EffectsDistribution.normal());
    }
}
