package dev.dusky.report.html;

import dev.dusky.report.html.Figure.Anchor;
import dev.dusky.report.html.Figure.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Lays out one figure that is drawn in the data's own units. */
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
    private final List<Figure.Line> lines = new ArrayList<>();
    private final List<Figure.Dot> dots = new ArrayList<>();
    private final List<Figure.Text> texts = new ArrayList<>();

    private Plot(String caption, Axis across, String acrossTitle, Axis up, int left, int height) {
        this.caption = caption;
        this.across = across;
        this.up = up;
        this.left = left;
        this.height = height;
        double free = 0;
        for (double tick : across.ticks()) {
            line(Style.GRID, tick, up.low(), tick, up.high());
            double half = Label.width(Axis.label(tick)) / 2.0;
            // A number that would touch the one before it, or the edge, is left out.
            if (x(tick) - half >= free && x(tick) + half <= WIDTH) {
                text(Anchor.MIDDLE, x(tick), height - BOTTOM + 14, Axis.label(tick));
                free = x(tick) + half + 4;
            }
        }
        text(Anchor.MIDDLE, (left + WIDTH - RIGHT) / 2.0, height - 5, Label.shortened(acrossTitle, WIDTH - left));
    }

    static Plot of(String caption, Axis across, String acrossTitle, Axis up, String upTitle) {
        Plot plot = new Plot(caption, across, acrossTitle, up, 54, 250);
        for (double tick : up.ticks()) {
            plot.line(Style.GRID, across.low(), tick, across.high(), tick);
            plot.text(Anchor.END, plot.left - 5, plot.y(tick) + 4, Axis.label(tick));
        }
        plot.texts.add(new Figure.Text(
                Style.UPRIGHT,
                Anchor.MIDDLE,
                -(TOP + plot.height - BOTTOM) / 2.0,
                11,
                Label.shortened(upTitle, plot.height - BOTTOM)));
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
                .forEach(row -> plot.text(Anchor.END, plot.left - 6, plot.y(-row) + 4, shortened.get(row)));
        return plot;
    }

    void line(Style style, double fromX, double fromY, double toX, double toY) {
        path(style, new double[] {fromX, toX}, new double[] {fromY, toY});
    }

    /** Joins points; a point that is NaN leaves a gap. */
    void path(Style style, double[] xs, double[] ys) {
        List<Figure.Vertex> vertices = new ArrayList<>();
        boolean joined = false;
        for (int i = 0; i < xs.length; i++) {
            boolean present = !Double.isNaN(xs[i]) && !Double.isNaN(ys[i]);
            if (present) {
                vertices.add(new Figure.Vertex(x(xs[i]), y(ys[i]), joined));
            }
            joined = present;
        }
        lines.add(new Figure.Line(style, vertices));
    }

    void point(Style style, double atX, double atY) {
        if (Double.isFinite(atX + atY)) {
            dots.add(new Figure.Dot(style, x(atX), y(atY), style == Style.FAINT ? 1.8 : 3));
        }
    }

    /** Text beside a point, on the side that has the room. */
    void label(double atX, double atY, String label) {
        boolean before = across.share(atX) > 0.75;
        texts.add(new Figure.Text(
                Style.MARK, before ? Anchor.END : Anchor.START, x(atX) + (before ? -5 : 5), y(atY) + 3, label));
    }

    Figure figure() {
        return new Figure(caption, WIDTH, height, List.copyOf(lines), List.copyOf(dots), List.copyOf(texts));
    }

    private void text(Anchor anchor, double atX, double atY, String text) {
        texts.add(new Figure.Text(Style.TICK, anchor, atX, atY, text));
    }

    private double x(double value) {
        return left + across.share(value) * (WIDTH - RIGHT - left);
    }

    private double y(double value) {
        return height - BOTTOM - up.share(value) * (height - BOTTOM - TOP);
    }
}
