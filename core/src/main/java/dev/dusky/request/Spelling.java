package dev.dusky.request;

/** How a front end's users write a setting: as a flag, a field or an argument. */
@FunctionalInterface
public interface Spelling {
    String of(Setting setting);
}
