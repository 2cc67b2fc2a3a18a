package dev.dusky.design;

/** A linear predictor that a row may have. More may be added. */
public enum Predictor {
    /** The one that the link turns into the mean. */
    MEAN("mean"),
    /** The logit of the probability of a structural zero. */
    ZERO_INFLATION("zero-inflation"),
    /** The logarithm of the family's own parameter, such as the Gaussian variance or the negative binomial's theta. */
    DISPERSION("dispersion");

    private final String label;

    Predictor(String label) {
        this.label = label;
    }

    /** Its name in results and settings. */
    public String label() {
        return label;
    }

    /** The name of one of its coefficients or groups among those of the whole model. */
    public String qualify(String name) {
        return this == MEAN ? name : label + " " + name;
    }
}
