package dev.dusky.report.html;

import dev.dusky.report.html.Figure.Anchor;
import dev.dusky.report.html.Figure.Ink;
import dev.dusky.report.html.Figure.Role;
import dev.dusky.report.html.Figure.Style;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Lays out one figure that is drawn in the data's own units. */
final class Plot {
    private static final int WIDTH = 340;
    private static final int HEIGHT = 240;
    private static final int TOP = 8;
    private static final int RIGHT = 16;
    private static final int LINE = 14;
    private static final int WIDEST_LABEL = 175;

    /** The width that names along the bottom may always share. */
    static final int ROOM_ACROSS = 250;

    private final Axis across;
    private final Axis up;
    private final int left;
    private final int floor;
    private final int height;
    private final Map<Ink, Figure.Layer> layers =
            new TreeMap<>(Comparator.comparing(Ink::style).thenComparingInt(Ink::series));
    private final List<Figure.Text> texts = new ArrayList<>();

    private Plot(Axis across, String acrossTitle, Axis up, int left, int floor) {
        this.across = across;
        this.up = up;
        this.left = left;
        this.floor = floor;
        height = floor + (acrossTitle.isEmpty() ? 20 : 36);
        double free = 0;
        for (Axis.Tick tick : across.ticks()) {
            vertical(Style.GRID, tick.at());
            double half = Label.width(tick.label()) / 2.0;
            // A number that would touch the one before it, or the edge, is left out.
            if (x(tick.at()) - half >= free && x(tick.at()) + half <= WIDTH) {
                texts.add(new Figure.Text(Role.ACROSS, Anchor.MIDDLE, x(tick.at()), floor + 14, tick.label()));
                free = x(tick.at()) + half + 4;
            }
        }
        if (!acrossTitle.isEmpty()) {
            texts.add(new Figure.Text(
                    Role.TITLE,
                    Anchor.MIDDLE,
                    (left + WIDTH - RIGHT) / 2.0,
                    height - 5,
                    Label.shortened(acrossTitle, WIDTH - left)));
        }
        for (Axis.Tick tick : up.ticks()) {
            texts.add(new Figure.Text(Role.UP, Anchor.END, left - 6, y(tick.at()) + 4, tick.label()));
        }
    }

    static Plot of(Axis across, String acrossTitle, Axis up, String upTitle) {
        Axis fitting = shortened(up, 64);
        Plot plot = new Plot(across, acrossTitle, fitting, 24 + Math.max(20, widest(fitting)), HEIGHT - 36);
        up.ticks().forEach(tick -> plot.horizontal(Style.GRID, tick.at()));
        plot.texts.add(new Figure.Text(
                Role.UPRIGHT, Anchor.MIDDLE, -(TOP + plot.floor) / 2.0, 11, Label.shortened(upTitle, plot.floor)));
        return plot;
    }

    /** A line for each label, at heights 0, -1, -2 and so on. */
    static Plot ofRows(Axis across, String acrossTitle, List<String> labels) {
        return ofRows(across, acrossTitle, labels, LINE);
    }

    /** The same with some pixels for each line, if that is more than usual. */
    static Plot ofRows(Axis across, String acrossTitle, List<String> labels, int pixels) {
        Axis rows = shortened(
                new Axis(
                        0.5 - labels.size(),
                        0.5,
                        IntStream.range(0, labels.size())
                                .mapToObj(row -> new Axis.Tick(-row, labels.get(row)))
                                .toList()),
                WIDEST_LABEL);
        return new Plot(across, acrossTitle, rows, 10 + widest(rows), TOP + 4 + Math.max(LINE, pixels) * labels.size());
    }

    /** A line across the whole figure, if the axis reaches it. */
    void horizontal(Style style, double atY) {
        if (up.contains(atY)) {
            line(style.ink(), across.low(), atY, across.high(), atY);
        }
    }

    void vertical(Style style, double atX) {
        if (across.contains(atX)) {
            line(style.ink(), atX, up.low(), atX, up.high());
        }
    }

    void line(Ink ink, double fromX, double fromY, double toX, double toY) {
        path(ink, new double[] {fromX, toX}, new double[] {fromY, toY});
    }

    /** Joins points; a point that is NaN leaves a gap. */
    void path(Ink ink, double[] xs, double[] ys) {
        List<Figure.Vertex> vertices = new ArrayList<>();
        boolean joined = false;
        for (int i = 0; i < xs.length; i++) {
            boolean present = !Double.isNaN(xs[i]) && !Double.isNaN(ys[i]);
            if (present) {
                vertices.add(new Figure.Vertex(x(xs[i]), y(ys[i]), joined));
            }
            joined = present;
        }
        if (vertices.size() > 1) {
            layer(ink).lines().add(vertices);
        }
    }

    /** Shades between two curves, wherever both are known. */
    void band(Ink ink, double[] xs, double[] lower, double[] upper) {
        int start = 0;
        for (int end = 0; end <= xs.length; end++) {
            if (end == xs.length || Double.isNaN(lower[end]) || Double.isNaN(upper[end])) {
                int count = end - start;
                double[] outlineX = new double[2 * count];
                double[] outlineY = new double[2 * count];
                for (int i = 0; i < count; i++) {
                    outlineX[i] = xs[start + i];
                    outlineY[i] = lower[start + i];
                    outlineX[2 * count - 1 - i] = xs[start + i];
                    outlineY[2 * count - 1 - i] = upper[start + i];
                }
                path(ink, outlineX, outlineY);
                start = end + 1;
            }
        }
    }

    /** A point outside the axes is left out: at their edge it would stand for another value. */
    void point(Ink ink, double atX, double atY) {
        if (across.contains(atX) && up.contains(atY)) {
            layer(ink).dots().add(new Figure.Dot(x(atX), y(atY)));
        }
    }

    /** An arrowhead at the edge beyond which a point lies; nothing if it lies inside. */
    void overflow(Ink ink, double atX, double atY) {
        double right = atX > across.high() ? 4 : atX < across.low() ? -4 : 0;
        double down = atY > up.high() ? -4 : atY < up.low() ? 4 : 0;
        if (right != 0 || down != 0) {
            layer(ink)
                    .lines()
                    .add(List.of(
                            new Figure.Vertex(x(atX) - right - down, y(atY) - down - right, false),
                            new Figure.Vertex(x(atX), y(atY), true),
                            new Figure.Vertex(x(atX) - right + down, y(atY) - down + right, true)));
        }
    }

    /** Text beside a point, on the side that has the room, unless another is in the way. */
    void label(double atX, double atY, String label) {
        boolean before = across.share(atX) > 0.7;
        Figure.Text text = new Figure.Text(
                Role.MARK, before ? Anchor.END : Anchor.START, x(atX) + (before ? -6 : 6), y(atY) + 3, label);
        if (texts.stream()
                .noneMatch(other -> other.role() == Role.MARK
                        && Math.abs(other.down() - text.down()) < 9
                        && start(other) < start(text) + Label.width(label)
                        && start(text) < start(other) + Label.width(other.content()))) {
            texts.add(text);
        }
    }

    Figure figure(String title, String caption) {
        return figure(title, caption, List.of());
    }

    Figure figure(String title, String caption, List<String> legend) {
        return new Figure(title, caption, legend, WIDTH, height, List.copyOf(layers.values()), List.copyOf(texts));
    }

    private static double start(Figure.Text text) {
        return text.across() - (text.anchor() == Anchor.END ? Label.width(text.content()) : 0);
    }

    private Figure.Layer layer(Ink ink) {
        return layers.computeIfAbsent(ink, key -> new Figure.Layer(key, new ArrayList<>(), new ArrayList<>()));
    }

    private static Axis shortened(Axis axis, int room) {
        return axis.marked(axis.ticks().stream()
                .map(tick -> new Axis.Tick(tick.at(), Label.shortened(tick.label(), room))));
    }

    private static int widest(Axis axis) {
        return axis.ticks().stream()
                .mapToInt(tick -> Label.width(tick.label()))
                .max()
                .orElse(0);
    }

    private double x(double value) {
        return left + across.share(value) * (WIDTH - RIGHT - left);
    }

    private double y(double value) {
        return floor - up.share(value) * (floor - TOP);
    }
}
