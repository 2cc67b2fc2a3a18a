package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Model;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A parsed formula, sorted into its response, fixed terms, offsets, strata and random terms. */
public final class Formula {
    final Source source;
    final Expression response;
    final Terms fixed;
    final List<Expression> offsets = new ArrayList<>();
    final List<Expression> strata = new ArrayList<>();
    final List<RandomSpecification> random = new ArrayList<>();

    /** Whether the whole right side is one bar, with no parentheses. */
    final boolean isBareBar;

    private Formula(Source source, Expression response, Expression side) {
        this.source = source;
        isBareBar = isBar(side);
        Terms right = Terms.expand(enclosed(side), source);
        this.response = response;
        List<List<Expression>> fixedTerms = new ArrayList<>();
        for (List<Expression> term : right.terms()) {
            for (Expression variable : term) {
                if (term.size() > 1 && isSpecial(variable)) {
                    throw source.error(variable.position(), "Add this with '+': it cannot be part of an interaction.");
                }
            }
            if (isSpecial(term.get(0))) {
                addSpecial(term.get(0));
                FormulaLimits.require(
                        random.size(),
                        FormulaLimits.RANDOM_TERMS,
                        "random terms",
                        source,
                        term.get(0).position());
            } else {
                fixedTerms.add(term);
            }
        }
        fixed = new Terms(right.intercept(), List.copyOf(fixedTerms));
    }

    /** Parses a formula, or throws an {@link InputException} that points at the fault. */
    public static Formula parse(String text) {
        Source source = new Source(text.strip());
        if (!(Parser.parse(source) instanceof Expression.Binary sides)
                || !sides.operator().equals("~")) {
            throw source.error(0, "A formula is a response, '~', then terms, as in y ~ x + (1|group).");
        }
        if (sides.left() instanceof Expression.Binary left && left.operator().equals("~")) {
            throw source.error(sides.position(), "A formula has only one '~'.");
        }
        FormulaLimits.requireShallow(sides.left(), source);
        return new Formula(source, sides.left(), sides.right());
    }

    /** Parses the formula of a further predictor, which has no response. */
    public static Formula parseOneSided(String text) {
        Source source = new Source(text.strip());
        if (!(Parser.parse(source) instanceof Expression.Unary side)
                || !side.operator().equals("~")) {
            throw source.error(0, "This formula starts with '~' and has no response, as in ~ x + (1|group).");
        }
        return new Formula(source, new Expression.Constant(0, 0), side.operand());
    }

    /** The random terms that a structure's call stands for. */
    static List<RandomSpecification> termsOf(Expression.Call call, Source source) {
        Formula formula = new Formula(source, new Expression.Constant(0, 0), new Expression.Constant(0, 1));
        formula.addSpecial(call);
        return formula.random;
    }

    /** Whether it has no term at all, as {@code ~ 0}. */
    boolean isEmpty() {
        return !fixed.intercept() && fixed.terms().isEmpty() && offsets.isEmpty() && random.isEmpty();
    }

    /** A further predictor's formula in which, as in glmmTMB, a dot stands for the mean's terms without its offsets. */
    Formula following(Formula mean) {
        int side = Token.split(mean.source).stream()
                        .filter(token -> token.is("~"))
                        .findFirst()
                        .orElseThrow()
                        .position()
                + 1;
        String removed = mean.offsets.stream()
                .map(offset -> " - offset(" + offset.text() + ")")
                .collect(Collectors.joining());
        List<Integer> dots = dots();
        return dots.isEmpty()
                ? this
                : parseOneSided(
                        replaced(dots, "((" + mean.source.text().substring(side).strip() + ")" + removed + ")"));
    }

    /** Everything that needs a value in each row, but the response. */
    Stream<Expression> variables() {
        return Stream.of(predictors(), strata.stream(), random.stream().flatMap(term -> term.group().stream()))
                .flatMap(part -> part);
    }

    /** As in lme4, a right side that is all one bar is one random term; but an offset after it stays an offset. */
    private static Expression enclosed(Expression side) {
        if (!isBar(side)) {
            return side;
        }
        Expression.Binary bar = (Expression.Binary) side;
        if (bar.right() instanceof Expression.Binary sum
                && sum.operator().equals("+")
                && sum.right() instanceof Expression.Call call
                && call.function().equals("offset")) {
            return new Expression.Binary(
                    sum.position(),
                    "+",
                    new Expression.Parenthesised(
                            bar.position(),
                            new Expression.Binary(bar.position(), bar.operator(), bar.left(), sum.left())),
                    call);
        }
        if (isBar(bar.left())) {
            return side;
        }
        return new Expression.Parenthesised(bar.position(), bar);
    }

    /** This formula with each dot among its terms written out as all the columns that the response does not use. */
    Formula withoutDots(List<String> columns) {
        List<Integer> dots = columns.contains(".") ? List.of() : dots();
        if (dots.isEmpty()) {
            return this;
        }
        List<String> others = columns.stream()
                .filter(name -> !responseColumns().contains(name))
                .map(name -> new Expression.Name(0, "", name).text())
                .toList();
        if (others.isEmpty()) {
            throw source.error(dots.get(0), "The table has no other column for this '.' to stand for.");
        }
        return parse(replaced(dots, "(" + String.join(" + ", others) + ")"));
    }

    /** Where a dot stands among the terms. */
    private List<Integer> dots() {
        if (source.text().indexOf('.') < 0) {
            return List.of();
        }
        Set<Integer> inCalls = predictors()
                .filter(variable -> !(variable instanceof Expression.Name))
                .flatMap(Expression::walk)
                .map(Expression::position)
                .collect(Collectors.toSet());
        return Token.split(source).stream()
                .dropWhile(token -> !token.is("~"))
                .filter(token -> token.kind() == Token.Kind.NAME
                        && token.text().equals(".")
                        && !inCalls.contains(token.position()))
                .map(Token::position)
                .toList();
    }

    private String replaced(List<Integer> dots, String terms) {
        StringBuilder text = new StringBuilder(source.text());
        for (int dot = dots.size() - 1; dot >= 0; dot--) {
            text.replace(dots.get(dot), dots.get(dot) + 1, terms);
        }
        return text.toString();
    }

    /** The arguments of the formula's {@code offset} or {@code strata} terms. */
    public Set<String> argumentsOf(String special) {
        return (special.equals("offset") ? offsets : strata)
                .stream().map(Expression::text).collect(Collectors.toSet());
    }

    /** The names of the random terms' groups. */
    public List<String> groups() {
        return random.stream().map(RandomSpecification::groupName).distinct().toList();
    }

    /** Those of a table's columns that the formula uses, in the table's order. */
    public List<String> columnsAmong(List<String> available) {
        return withoutDots(available).namedAmong(available);
    }

    private List<String> namedAmong(List<String> available) {
        Set<String> named =
                names(Stream.concat(Stream.of(response), variables())).collect(Collectors.toSet());
        return available.stream().filter(named::contains).toList();
    }

    /** The columns that the random terms' groups name. */
    public List<String> groupColumns() {
        return names(random.stream().flatMap(term -> term.group().stream())).toList();
    }

    /**
     * Whether every predictor and group is an analytic function of the columns, or a plain factor. A linear relation
     * that holds among such variables over some range holds everywhere; one with abs or a comparison need not.
     */
    boolean isAnalytic() {
        return Stream.concat(predictors(), random.stream().flatMap(term -> term.group().stream()))
                .flatMap(Expression::walk)
                .allMatch(Formula::isAnalytic);
    }

    private static boolean isAnalytic(Expression node) {
        if (node instanceof Expression.Call call) {
            // A root or a logarithm can undo a square, and so make an absolute value.
            return Set.of("I", "exp", "sin", "cos", "scale", "poly").contains(call.function())
                    || (Set.of("log", "sqrt", "factor", "as.factor", "ordered", "as.ordered")
                                    .contains(call.function())
                            && call.parts().size() == 1
                            && call.parts().get(0) instanceof Expression.Name);
        }
        if (node instanceof Expression.Binary binary) {
            return Set.of("+", "-", "*", "/").contains(binary.operator())
                    || (binary.operator().equals("^")
                            && binary.right() instanceof Expression.Constant power
                            && power.value() == Math.rint(power.value()));
        }
        return !(node instanceof Expression.Unary unary) || !unary.operator().equals("!");
    }

    /** The variables whose combinations are a random term's levels, in no order. */
    public Set<String> groupVariables(int term) {
        return random.get(term).group().stream().map(Formula::label).collect(Collectors.toSet());
    }

    /** The response as R prints it. */
    public String responseText() {
        return response.text();
    }

    /** Whether the response is a natural logarithm, so that exp undoes it. */
    public boolean hasLogResponse() {
        return response instanceof Expression.Call call
                && call.function().equals("log")
                && call.arguments().size() == 1;
    }

    /** Whether the response is a logarithm to any base. */
    public boolean hasAnyLogResponse() {
        return response instanceof Expression.Call call
                && Set.of("log", "log2", "log10", "log1p").contains(call.function());
    }

    /** The columns that the response names, in order. */
    public List<String> responseColumns() {
        return names(Stream.of(response)).toList();
    }

    /** The fixed terms. A model that absorbs the intercept is coded as if it had one. */
    Terms fixedTerms(Model model) {
        return new Terms(fixed.intercept() || model.absorbsIntercept(), fixed.terms());
    }

    /** Everything that enters the predictor, apart from the groups. */
    Stream<Expression> predictors() {
        return Stream.of(
                        fixed.variables(),
                        offsets.stream(),
                        random.stream().flatMap(term -> term.columns().variables()))
                .flatMap(part -> part);
    }

    static boolean isBar(Expression node) {
        return node instanceof Expression.Binary binary && binary.operator().startsWith("|");
    }

    /** A variable's name in messages and results: a column's own name needs no back-quotes there. */
    static String label(Expression variable) {
        return variable instanceof Expression.Name name ? name.name() : variable.text();
    }

    /** The names within some variables, in order. Each is a column or a constant such as pi. */
    static Stream<String> names(Stream<Expression> variables) {
        Set<String> names = new LinkedHashSet<>();
        variables.forEachOrdered(variable -> addNames(variable, names));
        return names.stream();
    }

    private static void addNames(Expression node, Set<String> names) {
        if (node instanceof Expression.Name name) {
            names.add(name.name());
        }
        node.parts().forEach(part -> addNames(part, names));
    }

    private static boolean isSpecial(Expression variable) {
        if (variable instanceof Expression.Call call) {
            // Around a bar, exp is the structure and not the function.
            return Set.of("offset", "strata").contains(call.function())
                    || ((!Functions.NAMES.contains(call.function())
                                    || call.function().equals("exp"))
                            && !call.arguments().isEmpty()
                            && isBar(call.arguments().get(0).value()));
        }
        return variable instanceof Expression.Parenthesised;
    }

    private void addSpecial(Expression variable) {
        if (variable instanceof Expression.Parenthesised term) {
            random.addAll(RandomSpecification.expand(
                    term.position(), CovarianceStructure.DEFAULT, (Expression.Binary) term.inner(), Map.of(), source));
            return;
        }
        Expression.Call call = (Expression.Call) variable;
        List<Expression> arguments =
                call.arguments().stream().map(Expression.Argument::value).toList();
        if (call.function().equals("strata") && !arguments.isEmpty()) {
            strata.addAll(arguments);
        } else if (call.function().equals("offset") && arguments.size() == 1) {
            offsets.add(arguments.get(0));
        } else if (arguments.isEmpty()
                || !isBar(arguments.get(0))
                || call.function().equals("offset")) {
            throw source.error(call.position(), call.function() + "() takes one argument.");
        } else {
            Map<String, Terms> formulas = new TreeMap<>();
            Optional<StructureNumber> number = Optional.empty();
            for (Expression.Argument argument : call.arguments().subList(1, arguments.size())) {
                if (number.isEmpty() && StructureNumber.of(argument).isPresent()) {
                    number = StructureNumber.of(argument);
                } else if (argument.name().isEmpty()
                        || !(argument.value() instanceof Expression.Unary side)
                        || !side.operator().equals("~")
                        || formulas.put(argument.name(), Terms.expand(side.operand(), source)) != null) {
                    throw source.error(
                            argument.value().position(),
                            "A structure's further arguments are formulas, each named once, as in ar = ~ lag,"
                                    + " or one number, as in d = 2.");
                }
            }
            for (RandomSpecification term : RandomSpecification.expand(
                    call.position(), call.function(), (Expression.Binary) arguments.get(0), formulas, source)) {
                random.add(term.with(number));
            }
        }
    }

    /** As the user wrote it. */
    @Override
    public String toString() {
        return source.text();
    }
}
