package dev.dusky.spi;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import java.util.List;
import java.util.function.Function;

/** A named, typed setting of a model or an estimator, given by the user as text. */
public final class Option<T> {
    private final String name;
    private final String description;
    private final String defaultText;
    private final Function<String, T> parser;

    private Option(String name, String description, String defaultText, Function<String, T> parser) {
        this.name = name;
        this.description = description;
        this.defaultText = defaultText;
        this.parser = parser;
    }

    /**
     * An option of any type.
     *
     * @param parser throws an IllegalArgumentException whose message says what is wanted, such as "a whole number"
     */
    public static <T> Option<T> of(String name, String description, String defaultText, Function<String, T> parser) {
        return new Option<>(name, description, defaultText, parser);
    }

    /** One of several words, of which the first is the default. */
    public static Option<String> choice(String name, String description, String... choices) {
        List<String> allowed = List.of(choices);
        return of(name, description, choices[0], text -> {
            if (!allowed.contains(text)) {
                throw new IllegalArgumentException("one of " + String.join(", ", allowed));
            }
            return text;
        });
    }

    /** A whole number within inclusive bounds. */
    public static Option<Integer> integer(String name, String description, int defaultValue, int least, int most) {
        return of(name, description, Integer.toString(defaultValue), text -> {
            double value = Decimals.parse(text);
            if (!(value >= least && value <= most) || value != Math.rint(value)) {
                throw new IllegalArgumentException("a whole number from " + least + " to " + most);
            }
            return (int) value;
        });
    }

    /** A finite number above zero. */
    public static Option<Double> positive(String name, String description, double defaultValue) {
        return of(name, description, Names.number(defaultValue), text -> {
            double value = Decimals.parse(text);
            if (!(value > 0 && Double.isFinite(value))) {
                throw new IllegalArgumentException("a positive number");
            }
            return value;
        });
    }

    public String name() {
        return name;
    }

    public String description() {
        return description;
    }

    /** The value used when none is given, as the user would write it. */
    public String defaultText() {
        return defaultText;
    }

    T parse(String text) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException wanted) {
            throw new InputException(
                    Code.SETTING,
                    "The option '" + name + "' must be " + wanted.getMessage() + ", not '" + text + "'.",
                    wanted);
        }
    }
}
