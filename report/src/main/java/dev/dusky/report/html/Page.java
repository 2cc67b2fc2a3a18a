package dev.dusky.report.html;

import dev.dusky.InputException;
import java.util.List;
import java.util.function.Supplier;

/** All that the template shows, in its order. Every text is plain, and escaped there. */
public record Page(
        String title, String formula, List<Item> facts, List<Item> warnings, List<Chapter> chapters, String footer) {
    /** A short text after its label. */
    public record Item(String label, String text) {}

    /** Sections under a heading. */
    public record Chapter(String heading, List<Section> sections) {}

    /**
     * Tables, and then figures.
     *
     * @param heading empty for a chapter's only section
     * @param explanation what the figures have in common, which is shown only with them
     * @param remarks what is left out, and why
     */
    public record Section(
            String heading, List<Grid> grids, String explanation, List<Figure> figures, List<String> remarks) {
        static final Section NONE = ofRemarks("", List.of());

        /** A section that a fit does not allow costs only itself, and says why. */
        static Section guarded(String heading, Supplier<Section> section) {
            try {
                return section.get();
            } catch (InputException refused) {
                return ofRemarks(heading, List.of(String.valueOf(refused.getMessage())));
            }
        }

        static Section ofGrids(String heading, List<Grid> grids) {
            return new Section(heading, grids, "", List.of(), List.of());
        }

        static Section ofFigures(String heading, String explanation, List<Figure> figures) {
            return new Section(heading, List.of(), explanation, figures, List.of());
        }

        static Section ofRemarks(String heading, List<String> remarks) {
            return new Section(heading, List.of(), "", List.of(), remarks);
        }

        boolean isEmpty() {
            return grids.isEmpty() && figures.isEmpty() && remarks.isEmpty();
        }
    }

    /** A table, with its cells rounded. Its title and its caption may be empty. */
    public record Grid(String title, String caption, List<Heading> headings, List<Row> rows) {}

    /**
     * A table's row.
     *
     * @param note sentences that run under the cells, or empty
     * @param alarming whether it must catch the eye
     */
    public record Row(List<Cell> cells, String note, boolean alarming) {}

    /** A column's title. */
    public record Heading(String title, boolean numeric) {}

    /**
     * A table's cell.
     *
     * @param padding the widths of a digit to leave after it, so that decimal points line up
     */
    public record Cell(String text, int padding) {}
}
