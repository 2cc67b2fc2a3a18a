package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One figure of a report, read back into the data's units by its tick labels, as a reader would. */
record Drawing(String title, String svg) {
    private static final Pattern FIGURE =
            Pattern.compile("<svg role=\"img\" aria-label=\"([^\"]*)\"[^>]*>(.*?)</svg>", Pattern.DOTALL);
    private static final Pattern POINT = Pattern.compile("(?:cx=\"|[ML])(-?[0-9.]+)(?:\" cy=\"| )(-?[0-9.]+)");

    /** A label's baseline lies this far below its tick. */
    private static final double BASELINE = 4;

    record Point(double across, double up) {}

    static List<Drawing> all(String page) {
        return FIGURE.matcher(page)
                .results()
                .map(found -> new Drawing(found.group(1), found.group(2)))
                .toList();
    }

    /** The first of that title. */
    static Drawing of(String page, String title) {
        assertThat(all(page)).extracting(Drawing::title).contains(title);
        return all(page).stream()
                .filter(figure -> figure.title.equals(title))
                .findFirst()
                .orElseThrow();
    }

    /** Those along the axis {@code across} or {@code up}. */
    List<String> labels(String axis) {
        return texts(axis).map(text -> text.group(3)).toList();
    }

    /** Where the labels across the figure lie, in pixels. */
    List<Double> ticks() {
        return texts("across").map(text -> Double.valueOf(text.group(1))).toList();
    }

    /** The dots and vertices of one style. A coordinate is NaN along an axis of names. */
    List<Point> points(String style) {
        DoubleUnaryOperator across = scale("across", 1, 0);
        DoubleUnaryOperator up = scale("up", 2, BASELINE);
        return Pattern.compile("<g class=\"" + style + "\">(.*?)</g>", Pattern.DOTALL)
                .matcher(svg)
                .results()
                .flatMap(layer -> POINT.matcher(layer.group(1)).results())
                .map(point -> new Point(
                        across.applyAsDouble(Double.parseDouble(point.group(1))),
                        up.applyAsDouble(Double.parseDouble(point.group(2)))))
                .toList();
    }

    private DoubleUnaryOperator scale(String axis, int coordinate, double shift) {
        List<MatchResult> ticks = texts(axis).toList();
        if (ticks.size() < 2 || !ticks.stream().allMatch(tick -> tick.group(3).matches("-?[0-9.]+"))) {
            return pixel -> Double.NaN;
        }
        MatchResult last = ticks.get(ticks.size() - 1);
        double origin = Double.parseDouble(ticks.get(0).group(coordinate));
        double least = Double.parseDouble(ticks.get(0).group(3));
        double slope =
                (Double.parseDouble(last.group(3)) - least) / (Double.parseDouble(last.group(coordinate)) - origin);
        return pixel -> least + slope * (pixel + shift - origin);
    }

    private Stream<MatchResult> texts(String role) {
        return Pattern.compile("<text class=\"" + role + "\" x=\"([^\"]*)\" y=\"([^\"]*)\"[^>]*>([^<]*)<")
                .matcher(svg)
                .results();
    }
}
