package dev.dusky.cli.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** One figure in inline SVG, drawn in the data's own units. */
final class Plot {
    private static final int WIDTH = 340;
    private static final int TOP = 8;
    private static final int RIGHT = 20;
    private static final int BOTTOM = 36;
    private static final int LINE = 18;
    private static final int WIDEST_LABEL = 150;

    private final String caption;
    private final Axis across;
    private final Axis up;
    private final int left;
    private final int height;
    private final StringBuilder marks = new StringBuilder();

    private Plot(String caption, Axis across, String acrossTitle, Axis up, int left, int height) {
        this.caption = caption;
        this.across = across;
        this.up = up;
        this.left = left;
        this.height = height;
        double free = 0;
        for (double tick : across.ticks()) {
            line("grid", tick, up.low(), tick, up.high());
            double half = Label.width(Axis.label(tick)) / 2.0;
            // A number that would touch the one before it, or the edge, is left out.
            if (x(tick) - half >= free && x(tick) + half <= WIDTH) {
                text("middle", x(tick), height - BOTTOM + 14, Axis.label(tick), "");
                free = x(tick) + half + 4;
            }
        }
        text("middle", (left + WIDTH - RIGHT) / 2.0, height - 5, Label.shortened(acrossTitle, WIDTH - left), "");
    }

    static Plot of(String caption, Axis across, String acrossTitle, Axis up, String upTitle) {
        Plot plot = new Plot(caption, across, acrossTitle, up, 54, 250);
        for (double tick : up.ticks()) {
            plot.line("grid", across.low(), tick, across.high(), tick);
            plot.text("end", plot.left - 5, plot.y(tick) + 4, Axis.label(tick), "");
        }
        plot.text(
                "middle",
                -(TOP + plot.height - BOTTOM) / 2.0,
                11,
                Label.shortened(upTitle, plot.height - BOTTOM),
                " transform=\"rotate(-90)\"");
        return plot;
    }

    /** A line for each label, at heights 0, -1, -2 and so on. */
    static Plot ofRows(String caption, Axis across, String acrossTitle, List<String> labels) {
        List<String> shortened = labels.stream()
                .map(label -> Label.shortened(label, WIDEST_LABEL))
                .toList();
        Plot plot = new Plot(
                caption,
                across,
                acrossTitle,
                new Axis(0.4 - labels.size(), 0.6),
                10 + shortened.stream().mapToInt(Label::width).max().orElse(0),
                TOP + BOTTOM + LINE * labels.size());
        IntStream.range(0, labels.size())
                .forEach(row -> plot.text("end", plot.left - 6, plot.y(-row) + 4, shortened.get(row), ""));
        return plot;
    }

    void line(String style, double fromX, double fromY, double toX, double toY) {
        path(style, new double[] {fromX, toX}, new double[] {fromY, toY});
    }

    /** Joins points; a point that is NaN leaves a gap. */
    void path(String style, double[] xs, double[] ys) {
        marks.append("<path class=\"").append(style).append("\" d=\"");
        boolean joined = false;
        for (int i = 0; i < xs.length; i++) {
            boolean present = !Double.isNaN(xs[i]) && !Double.isNaN(ys[i]);
            marks.append(
                    present ? String.format(Locale.ROOT, "%s%.1f %.1f", joined ? "L" : "M", x(xs[i]), y(ys[i])) : "");
            joined = present;
        }
        marks.append("\"/>");
    }

    void point(String style, double atX, double atY) {
        if (Double.isFinite(atX + atY)) {
            marks.append(String.format(
                    Locale.ROOT,
                    "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%s\"/>",
                    style,
                    x(atX),
                    y(atY),
                    style.equals("faint") ? "1.8" : "3"));
        }
    }

    /** Text beside a point, on the side that has the room. */
    void label(double atX, double atY, String label) {
        text(
                across.share(atX) > 0.75 ? "end" : "start",
                x(atX) + (across.share(atX) > 0.75 ? -5 : 5),
                y(atY) + 3,
                label,
                " class=\"mark\"");
    }

    String html() {
        return "<figure>" + Html.element("figcaption", caption) + "<svg role=\"img\" aria-label=\""
                + Html.escape(caption) + "\" viewBox=\"0 0 " + WIDTH + " " + height + "\">" + marks
                + "</svg></figure>\n";
    }

    private void text(String anchor, double atX, double atY, String text, String attributes) {
        marks.append(String.format(
                Locale.ROOT,
                "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\"%s>%s</text>",
                atX,
                atY,
                anchor,
                attributes,
                Html.escape(text)));
    }

    private double x(double value) {
        return left + across.share(value) * (WIDTH - RIGHT - left);
    }

    private double y(double value) {
        return height - BOTTOM - up.share(value) * (height - BOTTOM - TOP);
    }
}
