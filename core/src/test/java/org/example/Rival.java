package org.example;

import dev.dusky.spi.Provider;

/** A third party's provider. */
public record Rival(String name, String description) implements Provider {}
