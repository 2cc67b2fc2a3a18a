package dev.dusky.report;

/** The forms in which every {@link Report} can be written. More may be added. */
public enum Format {
    /** For people: rounded and aligned. Its layout may change between releases. */
    TEXT,
    /** One object, with every digit of its numbers. A number that is absent or not finite is null. */
    JSON,
    /**
     * A tidy table, in which text that a spreadsheet would evaluate starts with an apostrophe. A fit's notes and
     * warnings have no place in it, and are logged.
     */
    CSV,
    /** What {@link #TEXT} shows, in CommonMark with GitHub's tables. Its layout too may change between releases. */
    MARKDOWN
}
