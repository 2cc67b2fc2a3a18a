package dev.dusky.fit;

/** What a fit's fixed effects measure. Effects on different scales cannot be compared directly. */
public enum EffectScale {
    /** The link of the mean of a unit whose random effects are zero. */
    CONDITIONAL_LINK,
    /** The link of the mean over the population of random effects. */
    MARGINAL_LINK,
    /** The mean over the population of random effects. */
    MARGINAL_MEAN
}
