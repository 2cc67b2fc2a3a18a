package dev.dusky.inference;

/** What a comparison of two means gives. A ratio has its interval and its test on the log scale. */
public enum Measure {
    /** One less the other, on the chosen scale. */
    DIFFERENCE,
    /** One mean response over the other. For a response written {@code log(y)}, that of y's geometric means. */
    RATIO,
    /** The ratio of two probabilities' odds, under any link. */
    ODDS_RATIO,
    /** The exponential of the difference on the link scale: an odds, rate, risk or hazard ratio, as the link has it. */
    EXPONENTIATED
}
