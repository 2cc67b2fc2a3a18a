package dev.dusky.fit;

/** Something that only some methods' fits can do. Ask a fit for one with {@link Fit#capability}. */
public interface Capability {}
