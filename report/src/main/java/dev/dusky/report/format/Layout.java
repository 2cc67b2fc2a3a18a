package dev.dusky.report.format;

/** The parts of a summary for people. Each layout keeps users' text from acting as anything but text. */
interface Layout {
    /** One line of the opening description. An empty label continues the last. */
    void fact(String label, String text);

    /** A fact that is in the language of formulas. */
    void formula(String label, String text);

    /** Starts a part of the summary, which may have no heading. */
    void section(String heading);

    void table(TextTable table);

    /** One of a list of sentences. */
    void remark(String text);
}
