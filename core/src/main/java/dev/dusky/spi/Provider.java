package dev.dusky.spi;

/** What the three services have in common. A provider is stateless, and one instance serves all threads. */
public interface Provider {
    /** The name by which users choose it; unique within its service. */
    String name();

    /** One line on what it does. */
    String description();
}
