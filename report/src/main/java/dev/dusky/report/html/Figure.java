package dev.dusky.report.html;

import java.util.List;

/**
 * A drawing for the template, in pixels from its top left corner. Its text is plain, and escaped there.
 *
 * @param caption what only this figure needs said, or empty
 * @param legend the name of each series
 * @param layers from the lowest
 */
public record Figure(
        String title,
        String caption,
        List<String> legend,
        int width,
        int height,
        List<Layer> layers,
        List<Text> texts) {
    /** The look of a mark, which the style sheet gives under this name in lower case. Later ones lie on top. */
    public enum Style {
        GRID,
        BAND,
        ZERO,
        GUIDE,
        DATUM,
        RANGE,
        BOX,
        TRACE,
        CURVE,
        SMOOTH,
        AVERAGE,
        DOT,
        DOUBTFUL,
        OUTLIER;

        /** In the style's own colour. */
        Ink ink() {
            return new Ink(this, -1);
        }
    }

    /**
     * A style in a colour.
     *
     * @param series the place in the legend; -1 for the style's own colour
     */
    public record Ink(Style style, int series) {
        /** The number of colours in the style sheet. */
        static final int MOST_SERIES = 6;
    }

    /** What a text is for, which is also its class in the style sheet. */
    public enum Role {
        ACROSS,
        UP,
        TITLE,
        UPRIGHT,
        MARK
    }

    /** Which part of a text lies at its position. */
    public enum Anchor {
        START,
        MIDDLE,
        END
    }

    /** A point of a line, joined to the one before it or the start of a new piece. */
    public record Vertex(double across, double down, boolean joined) {}

    /** The centre of a circle. */
    public record Dot(double across, double down) {}

    /** All the marks of one ink. */
    public record Layer(Ink ink, List<List<Vertex>> lines, List<Dot> dots) {
        /** Of a dot. Data are drawn smaller the more there are. */
        public double radius() {
            return ink.style != Style.DATUM ? 3 : dots.size() <= 80 ? 2.6 : dots.size() <= 300 ? 2 : 1.7;
        }
    }

    /** One line of text. */
    public record Text(Role role, Anchor anchor, double across, double down, String content) {}
}
