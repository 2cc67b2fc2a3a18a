package dev.dusky.numerics.profile;

import dev.dusky.fit.Capability;

/**
 * Marks a fit whose method has its own reason for giving no profiles.
 *
 * @param reason sentences that give the cause and a remedy
 */
public record ProfileRefusal(String reason) implements Capability {}
