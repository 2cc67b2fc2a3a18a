package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.numerics.results.Linearisation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** Whether a model suits its data: tests by simulation, of the effects and of the hazards, and R-squared. Immutable. */
public final class Checks {
    /** The p-value up to which a check is flagged. It is not adjusted for the number of checks. */
    public static final double LEVEL = 0.05;

    private final List<Check> checks;

    private Checks(List<Check> checks) {
        this.checks = checks;
    }

    /** As {@link #of(Fit, long)}, with the fit's own seed. */
    public static Checks of(Fit fit) {
        return of(fit, fit.settings().seed());
    }

    /**
     * Makes every check. One that does not apply to the model says why.
     *
     * @throws InputException if the fit was opened from a file, and so has no data
     */
    public static Checks of(Fit fit, long seed) {
        Design design = Targets.design(fit, "a check");
        Optional<String> obstacle = obstacle(fit);
        if (obstacle.isPresent()) {
            return new Checks(refused(List.of(Check.Kind.values()), obstacle.get()));
        }
        // The stream must differ from those of a simulation that made the data with the same seed.
        SplittableRandom random = new SplittableRandom(Simulator.seedOf(seed, -1));
        Optional<Linearisation> linear = design.randomTerms().isEmpty() ? Optional.empty() : Linearisation.of(fit);
        DrawnEffects effects = DrawnEffects.of(fit, design, linear, random.split());
        List<Check> checks = new ArrayList<>();
        checks.addAll(attempt(SimulatedChecks.KINDS, () -> SimulatedChecks.of(fit, design, effects, random.split())));
        checks.addAll(EffectsNormality.of(fit, design, effects, random.split()));
        checks.addAll(attempt(List.of(Check.Kind.INFLUENCE), () -> GroupInfluence.of(fit, design, linear)));
        checks.addAll(ProportionalHazards.of(design, effects));
        checks.addAll(attempt(ExplainedVariance.KINDS, () -> ExplainedVariance.of(fit, design)));
        return new Checks(List.copyOf(checks));
    }

    /** In the order of their kinds, each of which occurs at least once. */
    public List<Check> list() {
        return checks;
    }

    /**
     * A row for each: {@code check}, {@code subject}, {@code result}, {@code statistic}, {@code expected}, {@code p}
     * and {@code note}.
     */
    public Table table() {
        return Table.of(
                text("check", check -> check.kind().label()),
                text("subject", Check::subject),
                text("result", check -> check.result().label()),
                numbers("statistic", Check::statistic),
                numbers("expected", Check::expected),
                numbers("p", Check::p),
                text("note", Check::note));
    }

    private Column text(String name, Function<Check, String> cell) {
        return Column.text(name, checks.stream().map(cell).toArray(String[]::new));
    }

    private Column numbers(String name, ToDoubleFunction<Check> cell) {
        return Column.numeric(name, checks.stream().mapToDouble(cell).toArray());
    }

    private static Optional<String> obstacle(Fit fit) {
        if (!fit.converged()) {
            return Optional.of("The fit did not converge.");
        }
        return fit.scale() != EffectScale.CONDITIONAL_LINK
                        || fit.randomEffects().stream().anyMatch(RandomEffects::isOnMeanScale)
                ? Optional.of("The method " + fit.method() + " does not give effects on the link scale.")
                : Optional.empty();
    }

    private static List<Check> attempt(List<Check.Kind> kinds, Supplier<List<Check>> checking) {
        try {
            return checking.get();
        } catch (InputException refusal) {
            return refused(kinds, String.valueOf(refusal.getMessage()));
        }
    }

    private static List<Check> refused(List<Check.Kind> kinds, String reason) {
        return kinds.stream().map(kind -> Check.notApplicable(kind, "", reason)).toList();
    }
}
