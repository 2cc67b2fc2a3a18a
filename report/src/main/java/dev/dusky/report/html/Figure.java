package dev.dusky.report.html;

import java.util.List;

/** A drawing for the template, in pixels from its top left corner. Its text is plain, and escaped there. */
public record Figure(String caption, int width, int height, List<Line> lines, List<Dot> dots, List<Text> texts) {
    /** The look of a mark, which the style sheet gives under this name in lower case. */
    public enum Style {
        GRID,
        RANGE,
        CURVE,
        BOX,
        DOT,
        FAINT,
        CHAIN0,
        CHAIN1,
        CHAIN2,
        CHAIN3,
        TICK,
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

    /** A line through points. */
    public record Line(Style style, List<Vertex> vertices) {}

    /** A filled circle. */
    public record Dot(Style style, double across, double down, double radius) {}

    /** One line of text. */
    public record Text(Style style, Anchor anchor, double across, double down, String content) {}
}
