package dev.dusky.inference;

import java.util.Locale;

/** How the p-values and intervals of a family of comparisons allow for their number. */
public enum Adjustment {
    /** By the studentised range (Tukey and Kramer); for all pairs. */
    TUKEY,
    /** Holm's step-down p-values. They have no intervals of their own, and take Bonferroni's. */
    HOLM,
    BONFERRONI,
    /** By the multivariate t with the estimated correlations; for comparisons with a control. */
    DUNNETT,
    NONE;

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
