package dev.dusky.report.html;

import java.util.List;

/**
 * All that the template shows, in its order. Every text is plain, and escaped there.
 *
 * @param overview the tables of all the methods
 * @param otherQuantities a sentence, or empty
 * @param details the tables of the leading method
 */
public record Page(
        String formula,
        String description,
        List<Section> estimates,
        List<Grid> overview,
        String otherQuantities,
        List<Grid> details,
        List<String> notes,
        List<Section> checks) {
    /**
     * Figures under a heading.
     *
     * @param remark why some or all of them are missing, or empty
     */
    public record Section(String heading, String explanation, List<Figure> figures, String remark) {}

    /** A table, with its cells rounded. */
    public record Grid(String caption, List<Heading> headings, List<List<String>> rows) {}

    /** A column's title. */
    public record Heading(String title, boolean numeric) {}
}
