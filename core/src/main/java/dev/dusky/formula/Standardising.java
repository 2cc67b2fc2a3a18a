package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.Map;

/** The functions that place a value among the fitted ones. */
final class Standardising {
    private Standardising() {}

    static Column scale(Arguments given) {
        double[] values = given.numbers("x");
        double[] learned = given.learn(length -> length == 2, () -> {
            double[] present = given.present(values);
            double centre = setting(given, "center", Vectors.mean(present), 0);
            double spread = setting(
                    given,
                    "scale",
                    Math.sqrt(Arrays.stream(present)
                                    .map(value -> (value - centre) * (value - centre))
                                    .sum()
                            / (present.length - 1)),
                    1);
            if (!(spread > 0)) {
                throw given.error("This cannot be scaled, because it does not vary.");
            }
            return new double[] {centre, spread};
        });
        return given.map(values, value -> (value - learned[0]) / learned[1]);
    }

    /** An argument that is TRUE (the default), FALSE or a number. */
    private static double setting(Arguments given, String name, double ifTrue, double ifFalse) {
        return given.truth(name).map(truth -> truth ? ifTrue : ifFalse).orElseGet(() -> given.number(name, ifTrue));
    }

    /** A value that was not fitted ranks halfway between its neighbours' places. */
    static Column rank(Arguments given) {
        String ties = given.label("ties.method", "average");
        Double share = Map.of("min", 0.0, "average", 0.5, "max", 1.0).get(ties);
        if (share == null) {
            throw given.error("Ties can be ranked by \"average\", \"min\" or \"max\", not by \"" + ties + "\".");
        }
        double[] values = given.numbers("x");
        double[] sorted = given.learn(
                length -> length > 0,
                () -> Arrays.stream(given.present(values)).sorted().toArray());
        return given.map(values, value -> {
            int below = Quantiles.countBelow(sorted, value);
            int equal = Quantiles.countBelow(sorted, Math.nextUp(value)) - below;
            return below + (equal == 0 ? 0.5 : 1 + share * (equal - 1));
        });
    }
}
