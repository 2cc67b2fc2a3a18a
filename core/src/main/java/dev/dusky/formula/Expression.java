package dev.dusky.formula;

import dev.dusky.internal.Names;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A node of a parsed formula. */
sealed interface Expression {
    /** Where it starts in the formula; for an operation, where its operator stands. */
    int position();

    /** The node as R prints it, which is how R names coefficients. */
    String text();

    /** This node and all within it. */
    default Stream<Expression> walk() {
        Stream<Expression> parts = Stream.empty();
        if (this instanceof Parenthesised group) {
            parts = Stream.of(group.inner);
        } else if (this instanceof Unary unary) {
            parts = Stream.of(unary.operand);
        } else if (this instanceof Binary binary) {
            parts = Stream.of(binary.left, binary.right);
        } else if (this instanceof Call call) {
            parts = call.arguments.stream().map(Argument::value);
        }
        return Stream.concat(Stream.of(this), parts.flatMap(Expression::walk));
    }

    record Name(int position, String name) implements Expression {
        private static final Pattern PLAIN = Pattern.compile("(\\p{L}|\\.(?!\\d))[\\p{L}\\p{M}\\p{N}._]*");

        @Override
        public String text() {
            return PLAIN.matcher(name).matches() ? name : "`" + name + "`";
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

    record Call(int position, String function, List<Argument> arguments) implements Expression {
        @Override
        public String text() {
            return arguments.stream().map(Argument::text).collect(Collectors.joining(", ", function + "(", ")"));
        }
    }

    /** An argument of a call; the name is empty if it is given by position. */
    record Argument(String name, Expression value) {
        String text() {
            return name.isEmpty() ? value.text() : name + " = " + value.text();
        }
    }
}
