package dev.dusky.design;

/**
 * A part of a model that a method must know of, or it would fit another model without a word. A design is given only to
 * the methods that {@linkplain dev.dusky.spi.Estimator#supports support} all of its features. A third party's family or
 * structure may define its own.
 *
 * @param description what it is, as the object of "it cannot fit"; features with the same description are the same
 */
public record Feature(String description) {
    /** The levels of a term are correlated by a pedigree or a matrix. */
    public static final Feature RELATED_LEVELS = new Feature("related levels");

    /** The random effects are not normal. */
    public static final Feature NON_NORMAL_EFFECTS = new Feature("non-normal random effects");

    /** Some groups have non-normal effects that are drawn for each level, and not for each block. */
    public static final Feature PER_LEVEL_EFFECTS = new Feature("non-normal effects for each level of a group");
}
