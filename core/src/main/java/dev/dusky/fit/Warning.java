package dev.dusky.fit;

/**
 * Something the user should know about a fit.
 *
 * @param code a stable name for programs, such as {@code singular}
 * @param message the explanation for people
 */
public record Warning(String code, String message) {}
