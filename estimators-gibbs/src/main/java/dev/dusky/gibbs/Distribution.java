package dev.dusky.gibbs;

import dev.dusky.internal.text.Names;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** A prior distribution as it is printed: its name and its numbers. */
record Distribution(String name, Map<Constant, Double> constants) {
    /** The numbers that distributions have, in the order of the table's columns. */
    enum Constant {
        MEAN,
        SD,
        DF,
        SCALE,
        SHAPE,
        RATE,
        ETA,
        LOWER,
        UPPER,
        CORRELATION;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Distribution named(String name) {
        return new Distribution(name, Map.of());
    }

    static Distribution normal(double mean, double deviation) {
        return named("normal").with(Constant.MEAN, mean).with(Constant.SD, deviation);
    }

    Distribution with(Constant constant, double value) {
        Map<Constant, Double> more = new EnumMap<>(Constant.class);
        more.putAll(constants);
        more.put(constant, value);
        return new Distribution(name, more);
    }

    /** Cut off below a bound, if that is finite. */
    Distribution above(double bound) {
        return Double.isFinite(bound) ? with(Constant.LOWER, bound) : this;
    }

    /** Such as "half-t(df 3, scale 2.5)". */
    String text() {
        return constants.isEmpty()
                ? name
                : constants.entrySet().stream()
                        .map(entry -> entry.getKey().label() + " " + number(entry.getValue()))
                        .collect(Collectors.joining(", ", name + "(", ")"));
    }

    /** To six significant digits. */
    static String number(double value) {
        return Names.number(new BigDecimal(value).round(new MathContext(6)).doubleValue());
    }
}
