package dev.dusky.inference;

/** The scale on which a mean is given. */
public enum Scale {
    LINK,
    RESPONSE
}
