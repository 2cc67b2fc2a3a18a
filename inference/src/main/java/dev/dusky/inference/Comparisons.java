package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.text.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Which marginal means to compare; see {@link Means#compare}. Immutable. */
public final class Comparisons {
    final Kind kind;
    final String control;
    final Map<String, Map<String, Double>> weights;
    final List<String> within;

    /** Each with the adjustments that are valid for it. */
    enum Kind {
        MEANS("means that are not compared", Adjustment.HOLM, Adjustment.BONFERRONI, Adjustment.NONE),
        PAIRS("all pairs", Adjustment.TUKEY, Adjustment.HOLM, Adjustment.BONFERRONI, Adjustment.NONE),
        CONTROL(
                "comparisons with a control",
                Adjustment.DUNNETT,
                Adjustment.HOLM,
                Adjustment.BONFERRONI,
                Adjustment.NONE),
        WEIGHTS("contrasts that are written out", Adjustment.HOLM, Adjustment.BONFERRONI, Adjustment.NONE);

        private final String words;

        @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
        private final List<Adjustment> valid;

        Kind(String words, Adjustment... valid) {
            this.words = words;
            this.valid = List.of(valid);
        }

        void check(Adjustment adjustment) {
            if (!valid.contains(adjustment)) {
                throw new InputException(
                                Code.SETTING,
                                "The adjustment " + adjustment.label() + " is for "
                                        + (adjustment == Adjustment.TUKEY ? PAIRS : CONTROL).words + ". For " + words
                                        + ", choose from: "
                                        + Names.list(valid.stream()
                                                .map(Adjustment::label)
                                                .toList()) + ".")
                        .withSettings("adjust", adjustment == Adjustment.TUKEY ? "pairs" : "control");
            }
        }
    }

    private Comparisons(Kind kind, String control, Map<String, Map<String, Double>> weights, List<String> within) {
        this.kind = kind;
        this.control = control;
        this.weights = weights;
        this.within = within;
    }

    /** Every pair, the earlier against the later. */
    public static Comparisons pairs() {
        return new Comparisons(Kind.PAIRS, "", Map.of(), List.of());
    }

    /** Each other mean against one, which is named by its levels with colons between them. */
    public static Comparisons control(String name) {
        return new Comparisons(Kind.CONTROL, name, Map.of(), List.of());
    }

    /** Weighted sums: for each one's name, its weights by the means' names. */
    public static Comparisons of(Map<String, Map<String, Double>> weights) {
        Map<String, Map<String, Double>> copy = new LinkedHashMap<>();
        weights.forEach((name, sum) -> copy.put(name, new TreeMap<>(sum)));
        return new Comparisons(Kind.WEIGHTS, "", copy, List.of());
    }

    /**
     * The same comparisons at each combination of some predictors' values, which then have no part in the means' names.
     * Each combination is a family of its own for an {@link Adjustment}.
     */
    public Comparisons within(List<String> predictors) {
        return new Comparisons(kind, control, weights, List.copyOf(predictors));
    }

    /**
     * Refuses an adjustment that is not valid for these comparisons, with no need for a fit.
     *
     * @throws InputException with those that are
     */
    public void check(Adjustment adjustment) {
        kind.check(adjustment);
    }
}
