package dev.dusky.formula;

import dev.dusky.internal.text.Names;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A node of a parsed formula. */
sealed interface Expression {
    /** Where it starts in the formula; for an operation, where its operator stands. */
    int position();

    /** The node as R prints it, which is how R names coefficients. */
    String text();

    /** The nodes directly within this one. */
    default List<Expression> parts() {
        if (this instanceof Parenthesised group) {
            return List.of(group.inner);
        }
        if (this instanceof Unary unary) {
            return List.of(unary.operand);
        }
        if (this instanceof Binary binary) {
            return List.of(binary.left, binary.right);
        }
        return this instanceof Call call
                ? call.arguments.stream().map(Argument::value).toList()
                : List.of();
    }

    /** This node and all within it. */
    default Stream<Expression> walk() {
        Stream.Builder<Expression> nodes = Stream.builder();
        visit(nodes);
        return nodes.build();
    }

    private void visit(Consumer<Expression> visitor) {
        visitor.accept(this);
        for (Expression part : parts()) {
            part.visit(visitor);
        }
    }

    /** A column or a constant. The prefix is empty, or a data frame's, as in {@code d$}. */
    record Name(int position, String prefix, String name) implements Expression {
        private static final Pattern PLAIN = Pattern.compile("(\\p{L}|\\.(?!\\d))[\\p{L}\\p{M}\\p{N}._]*");

        @Override
        public String text() {
            // This is asked often, and most names are letters alone, which need no pattern.
            String own = (!name.isEmpty() && name.chars().allMatch(Character::isLetter))
                            || PLAIN.matcher(name).matches()
                    ? name
                    : "`" + name + "`";
            return prefix.isEmpty() ? own : prefix + own;
        }

        // Linking a record's own equality would take a twentieth of a short command's time.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Name that
                    && position == that.position
                    && prefix.equals(that.prefix)
                    && name.equals(that.name);
        }

        @Override
        public int hashCode() {
            return 31 * position + name.hashCode();
        }
    }

    record Constant(int position, double value) implements Expression {
        @Override
        public String text() {
            // R prints whichever of the fixed and scientific forms is shorter: 1e+05, but 10000 and 0.001.
            BigDecimal decimal = new BigDecimal(Names.number(value)).stripTrailingZeros();
            int exponent = decimal.precision() - decimal.scale() - 1;
            String scientific =
                    decimal.movePointLeft(exponent).toPlainString() + String.format(Locale.ROOT, "e%+03d", exponent);
            return scientific.length() < decimal.toPlainString().length() ? scientific : decimal.toPlainString();
        }
    }

    record Quoted(int position, String value) implements Expression {
        @Override
        public String text() {
            return '"' + value + '"';
        }
    }

    record Parenthesised(int position, Expression inner) implements Expression {
        @Override
        public String text() {
            return "(" + inner.text() + ")";
        }
    }

    record Unary(int position, String operator, Expression operand) implements Expression {
        @Override
        public String text() {
            return operator + operand.text();
        }
    }

    record Binary(int position, String operator, Expression left, Expression right) implements Expression {
        private static final Set<String> TIGHT = Set.of("/", "^", ":", "%%", "%/%");

        @Override
        public String text() {
            return left.text() + (TIGHT.contains(operator) ? operator : " " + operator + " ") + right.text();
        }
    }

    /** The prefix is empty, or a package's, as in {@code splines::}. */
    record Call(int position, String prefix, String function, List<Argument> arguments) implements Expression {
        @Override
        public String text() {
            return arguments.stream()
                    .map(Argument::text)
                    .collect(Collectors.joining(", ", prefix + function + "(", ")"));
        }
    }

    /** An argument of a call; the name is empty if it is given by position. */
    record Argument(String name, Expression value) {
        String text() {
            return name.isEmpty() ? value.text() : name + " = " + value.text();
        }
    }
}
