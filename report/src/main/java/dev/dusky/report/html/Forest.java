package dev.dusky.report.html;

import dev.dusky.inference.Interval;
import dev.dusky.report.html.Figure.Ink;
import dev.dusky.report.html.Figure.Style;
import java.util.List;
import java.util.stream.DoubleStream;

/** Draws intervals of one unit, each on a line of its own. */
final class Forest {
    static final int MOST_LINES = 40;
    /** An interval so many times as wide as another of its unit is that of an effect with no finite estimate. */
    private static final double RUN_OFF = 1000;

    private Forest() {}

    /** An interval under its own name; doubtful if its fit did not converge. */
    record Line(Interval interval, boolean doubtful) {
        double width() {
            return interval.upper() - interval.lower();
        }

        DoubleStream values() {
            return DoubleStream.of(interval.estimate(), interval.lower(), interval.upper());
        }
    }

    /**
     * The values that an axis must hold. Limits far beyond all the estimates would squeeze the rest to nothing, and
     * so would the wild ends of an unconverged fit.
     */
    static DoubleStream reach(List<Line> lines) {
        double narrowest = lines.stream()
                .mapToDouble(Line::width)
                .filter(width -> width > 0)
                .min()
                .orElse(Double.NaN);
        List<Line> sound = lines.stream()
                .filter(line -> !line.doubtful() && !(line.width() > RUN_OFF * narrowest))
                .toList();
        List<Line> trusted = sound.isEmpty() ? lines : sound;
        double[] sizes = trusted.stream()
                .mapToDouble(line -> line.values()
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .max()
                        .orElse(0))
                .filter(size -> size > 0)
                .sorted()
                .toArray();
        double most = sizes.length == 0
                ? Double.POSITIVE_INFINITY
                : 3
                        * Math.max(
                                sizes[(sizes.length - 1) / 2],
                                trusted.stream()
                                        .mapToDouble(
                                                line -> Math.abs(line.interval().estimate()))
                                        .filter(Double::isFinite)
                                        .max()
                                        .orElse(0));
        return DoubleStream.concat(
                trusted.stream().mapToDouble(line -> line.interval().estimate()),
                lines.stream().flatMapToDouble(Line::values).filter(value -> Math.abs(value) <= most));
    }

    static Figure of(String title, Axis axis, String axisTitle, List<Line> all) {
        List<Line> lines = all.subList(0, Math.min(all.size(), MOST_LINES));
        Plot plot = Plot.ofRows(
                axis,
                axisTitle,
                lines.stream().map(line -> line.interval().name()).toList());
        plot.vertical(Style.ZERO, 0);
        for (int row = 0; row < lines.size(); row++) {
            Interval interval = lines.get(row).interval();
            boolean doubtful = lines.get(row).doubtful();
            Ink ink = (doubtful ? Style.DOUBTFUL : Style.CURVE).ink();
            plot.line(ink, interval.lower(), -row, interval.upper(), -row);
            for (double end : lines.get(row).values().toArray()) {
                plot.overflow(ink, end, -row);
            }
            plot.point(doubtful ? ink : Style.DOT.ink(), interval.estimate(), -row);
        }
        return plot.figure(
                title, all.size() > lines.size() ? "The first " + lines.size() + " of " + all.size() + "." : "");
    }
}
