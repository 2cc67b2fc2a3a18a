package dev.dusky.design;

/** A linear predictor that a row may have. More may be added. */
public enum Predictor {
    /** The one that the link turns into the mean. */
    MEAN(0, "mean"),
    /** The logit of the probability of a structural zero. */
    ZERO_INFLATION(1, "zero-inflation"),
    /** The logarithm of the family's own parameter, such as the Gaussian variance or the negative binomial's theta. */
    DISPERSION(2, "dispersion");

    private final int index;

    private final String label;

    Predictor(int index, String label) {
        this.index = index;
        this.label = label;
    }

    /** Its number in a parameter's key, which never changes. */
    public int index() {
        return index;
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
