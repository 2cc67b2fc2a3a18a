package dev.dusky.fit;

import java.util.OptionalDouble;

/**
 * An estimated coefficient.
 *
 * @param standardError empty where the information does not give one
 */
public record Estimate(String name, double estimate, OptionalDouble standardError) {}
