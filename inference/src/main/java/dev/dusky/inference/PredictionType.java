package dev.dusky.inference;

/** What is predicted of a model with several predictors. With one, the first two are the same. */
public enum PredictionType {
    /** The mean response, structural zeros included. On the link scale it is the mean's own predictor. */
    MEAN,
    /** The mean of the responses that are no structural zeros. */
    CONDITIONAL,
    /** The probability of a structural zero, which in a hurdle model is any zero. */
    ZERO,
    /** The family's own parameter, as its dispersion formula gives it. */
    DISPERSION
}
