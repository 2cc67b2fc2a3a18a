package dev.dusky.formula;

import dev.dusky.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Parses an expression by precedence climbing, with R's order of operators. */
final class Parser {
    /** Binary operators, the loosest first. */
    private static final List<Set<String>> PRECEDENCE = List.of(
            Set.of("~"),
            Set.of("|", "||"),
            Set.of("&", "&&"),
            Set.of("==", "!=", "<", ">", "<=", ">="),
            Set.of("+", "-"),
            Set.of("*", "/"),
            Set.of("%in%", "%%", "%/%"),
            Set.of(":"),
            Set.of("^"));

    private static final int COMPARISON = 3;
    private static final int POWER = PRECEDENCE.size() - 1;

    private final Source source;
    private final List<Token> tokens;
    private int next;
    private int nesting;

    private Parser(Source source) {
        this.source = source;
        tokens = Token.split(source);
    }

    static Expression parse(Source source) {
        FormulaLimits.require(source.text().length(), FormulaLimits.LENGTH, "characters", source, 0);
        Parser parser = new Parser(source);
        Expression whole = parser.expression(0);
        if (parser.peek().kind() != Token.Kind.END) {
            throw parser.unexpected();
        }
        return whole;
    }

    private Expression expression(int loosest) {
        FormulaLimits.require(++nesting, FormulaLimits.NESTING, "levels of nesting", source, peek().position());
        Expression left = operand();
        for (int level = precedence(peek()); level >= loosest; level = precedence(peek())) {
            Token operator = tokens.get(next++);
            // Only ^ groups from the right.
            left = new Expression.Binary(
                    operator.position(), operator.text(), left, expression(level == POWER ? POWER : level + 1));
        }
        nesting--;
        return left;
    }

    private Expression operand() {
        Token token = tokens.get(next++);
        int at = token.position();
        return switch (token.kind()) {
            case NUMBER -> number(token);
            case QUOTED -> new Expression.Quoted(at, token.text());
            case NAME -> named(token);
            case END -> throw source.error(at, "The formula ends too soon: a term should follow.");
            case SYMBOL -> prefixed(token);
        };
    }

    /** A name or a call. R's package before a function, or data frame before a column, only stays in the label. */
    private Expression named(Token first) {
        if (!peek().is("$") && !peek().is("::") && !peek().is(":::")) {
            return peek().is("(")
                    ? call(first.position(), "", first)
                    : new Expression.Name(first.position(), "", first.text());
        }
        Token sign = tokens.get(next++);
        if (peek().kind() != Token.Kind.NAME) {
            throw source.error(
                    sign.position(),
                    "A name should follow this '" + sign.text()
                            + "'. If it is part of a column's name, put that in back-quotes.");
        }
        Token name = tokens.get(next++);
        if (sign.is("$") == peek().is("(")) {
            throw source.error(
                    first.position(),
                    "'" + first.text() + sign.text() + name.text()
                            + "' needs R's session. Add its values to the data as a column.");
        }
        String prefix = first.text() + sign.text();
        return sign.is("$")
                ? new Expression.Name(first.position(), prefix, name.text())
                : call(first.position(), prefix, name);
    }

    private Expression number(Token token) {
        double value = Double.parseDouble(token.text());
        if (Double.isInfinite(value)) {
            throw source.error(token.position(), "This number is too large.");
        }
        return new Expression.Constant(token.position(), value);
    }

    private Expression prefixed(Token token) {
        return switch (token.text()) {
            case "(" -> {
                Expression inner = expression(0);
                close(token);
                yield new Expression.Parenthesised(token.position(), inner);
            }
            case "+", "-" -> new Expression.Unary(token.position(), token.text(), expression(POWER));
            case "!" -> new Expression.Unary(token.position(), token.text(), expression(COMPARISON));
            case "~" -> new Expression.Unary(token.position(), token.text(), expression(1));
            default -> throw source.error(token.position(), "A term should come before this '" + token.text() + "'.");
        };
    }

    private Expression call(int position, String prefix, Token function) {
        Token open = tokens.get(next++);
        List<Expression.Argument> arguments = new ArrayList<>();
        while (!peek().is(")") && peek().kind() != Token.Kind.END) {
            if (!arguments.isEmpty()) {
                if (!peek().is(",")) {
                    throw unexpected();
                }
                next++;
            }
            String name = "";
            if (peek().kind() == Token.Kind.NAME && tokens.get(next + 1).is("=")) {
                name = peek().text();
                next += 2;
            }
            arguments.add(new Expression.Argument(name, expression(0)));
        }
        close(open);
        return new Expression.Call(position, prefix, function.text(), List.copyOf(arguments));
    }

    private void close(Token open) {
        if (peek().kind() == Token.Kind.END) {
            throw source.error(open.position(), "This '(' is never closed.");
        }
        if (!peek().is(")")) {
            throw unexpected();
        }
        next++;
    }

    private InputException unexpected() {
        Token token = peek();
        if (token.is(")")) {
            return source.error(token.position(), "This ')' closes nothing.");
        }
        return source.error(
                token.position(),
                token.kind() == Token.Kind.SYMBOL
                        ? "'" + token.text() + "' is out of place here."
                        : "An operator such as '+' should come before '" + token.text()
                                + "'. A name that holds a space or starts with a digit needs back-quotes.");
    }

    private Token peek() {
        return tokens.get(next);
    }

    private static int precedence(Token token) {
        return IntStream.range(0, PRECEDENCE.size())
                .filter(level -> token.kind() == Token.Kind.SYMBOL
                        && PRECEDENCE.get(level).contains(token.text()))
                .findFirst()
                .orElse(-1);
    }
}
