package dev.dusky.request;

import java.util.Locale;

/** A part of a request that a message may have to name. */
public enum Setting {
    WHERE,
    FACTOR,
    ORDERED,
    CONTRASTS,
    OPTION,
    MEMBERS,
    PEDIGREE,
    RELATIONSHIP,
    RELATIONSHIP_INVERSE,
    METHOD,
    METHODS,
    BY,
    INTERVALS,
    AGAINST,
    TABLE,
    UNITS,
    DOMAIN,
    DOMAIN_WEIGHTS,
    SAVE,
    REPORT,
    PAIRS,
    CONTRAST,
    CONTROL,
    WITHIN,
    AT,
    RATIOS,
    ODDS_RATIOS,
    EXPONENTIATE,
    SET;

    /** Its words in lower case with hyphens between them, from which a front end makes its own spelling. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
