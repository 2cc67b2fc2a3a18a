package dev.dusky.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A word or symbol of a formula. */
record Token(Kind kind, String text, int position) {
    private static final Pattern NEXT = Pattern.compile("(?<number>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)L?"
            + "|(?<name>[\\p{L}.][\\p{L}\\p{M}\\p{N}._]*)|`(?<backQuoted>[^`]+)`"
            + "|\"(?<doubleQuoted>[^\"]*)\"|'(?<singleQuoted>[^']*)'"
            + "|(?<symbol>\\|\\||&&|:::?|%in%|%%|%/%|\\*\\*|[=!<>]=|[-+*/^:~|&!<>=(),$])");

    enum Kind {
        NUMBER,
        NAME,
        QUOTED,
        SYMBOL,
        END
    }

    static List<Token> split(Source source) {
        String text = source.text();
        List<Token> tokens = new ArrayList<>();
        Matcher matcher = NEXT.matcher(text);
        int at = 0;
        while (at < text.length()) {
            char first = text.charAt(at);
            if (Character.isWhitespace(first) || Character.isSpaceChar(first)) {
                at++;
            } else if (matcher.region(at, text.length()).lookingAt()) {
                tokens.add(of(matcher));
                at = matcher.end();
            } else if ("`'\"".indexOf(first) >= 0) {
                throw source.error(at, "This quote is never closed.");
            } else if (first == '[') {
                throw source.error(
                        at,
                        "Indexing needs R's session. Name a column; if '[' is part of its name, put that in"
                                + " back-quotes.");
            } else {
                throw source.error(
                        at,
                        "A formula cannot hold '" + first
                                + "'. If it is part of a column's name, put the name in back-quotes.");
            }
        }
        tokens.add(new Token(Kind.END, "", text.length()));
        return tokens;
    }

    boolean is(String symbol) {
        return kind == Kind.SYMBOL && text.equals(symbol);
    }

    private static Token of(Matcher match) {
        if (match.group("number") != null) {
            return new Token(Kind.NUMBER, match.group("number"), match.start());
        }
        if (match.group("symbol") != null) {
            return new Token(Kind.SYMBOL, match.group().equals("**") ? "^" : match.group(), match.start());
        }
        if (match.group("name") != null) {
            return new Token(Kind.NAME, match.group(), match.start());
        }
        String inner = match.group().substring(1, match.group().length() - 1);
        return new Token(match.group("backQuoted") != null ? Kind.NAME : Kind.QUOTED, inner, match.start());
    }
}
