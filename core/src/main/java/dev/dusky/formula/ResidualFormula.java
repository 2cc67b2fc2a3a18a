package dev.dusky.formula;

import dev.dusky.data.Column;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A residual structure as written, such as {@code us(visit | arm / subject)}.
 *
 * @param term its left side names the occasion or the coordinates, or nothing for the order of the rows
 * @param group the variables whose combinations are independent; none if all rows are one group
 * @param arm those whose combinations have parameters of their own
 */
public record ResidualFormula(Source source, RandomSpecification term, List<Expression> group, List<Expression> arm) {
    /** Parses one, or throws an {@link InputException} that points at the fault. */
    public static ResidualFormula parse(String text) {
        Source source = new Source(text.strip());
        Expression parsed = Parser.parse(source);
        parsed = parsed instanceof Expression.Unary side && side.operator().equals("~") ? side.operand() : parsed;
        if (!(parsed instanceof Expression.Call call)
                || call.arguments().isEmpty()
                || Set.of("offset", "strata").contains(call.function())) {
            throw source.error(
                    0, "A residual structure is a name, then the occasion and the group, as in ar1(visit | subject).");
        }
        Expression first = call.arguments().get(0).value();
        boolean grouped = Formula.isBar(first);
        Expression.Binary bar = grouped
                ? (Expression.Binary) first
                : new Expression.Binary(
                        first.position(), "|", first, new Expression.Name(first.position(), "", "all rows"));
        List<Expression.Argument> arguments = new ArrayList<>(call.arguments());
        arguments.set(0, new Expression.Argument("", bar));
        List<RandomSpecification> terms =
                Formula.termsOf(new Expression.Call(call.position(), "", call.function(), arguments), source);
        if (!bar.operator().equals("|") || terms.size() > 2) {
            throw source.error(
                    bar.position(),
                    "A residual structure has one bar, and after it a group, or arm / group for a covariance in"
                            + " each arm.");
        }
        return new ResidualFormula(
                source,
                terms.get(0),
                grouped ? terms.get(0).group() : List.of(),
                terms.size() == 2 ? terms.get(1).group() : List.of());
    }

    public String structure() {
        return term.structure();
    }

    /** Empty if all rows are one group. */
    public String groupName() {
        return group.isEmpty() ? "" : term.groupName();
    }

    /** The variables left of the bar. */
    List<Expression> occasion() {
        return term.columns().variables().distinct().toList();
    }

    List<Expression> variables() {
        return Stream.concat(occasion().stream(), group.stream()).toList();
    }

    /** The names that it uses, each a column or a constant. */
    public List<String> names() {
        return Formula.names(variables().stream()).toList();
    }

    /** Each row's group. */
    Column groups(Evaluator evaluator) {
        return combinations(group, evaluator);
    }

    /** Each row's arm. */
    Column arms(Evaluator evaluator) {
        return combinations(arm, evaluator);
    }

    /** With no variable, one level with an empty name. */
    static Column combinations(List<Expression> variables, Evaluator evaluator) {
        return variables.stream()
                .map(variable -> evaluator.column(variable).asFactor())
                .reduce(Frame::cross)
                .orElseGet(() -> Column.text(
                        "", Collections.nCopies(evaluator.table.rowCount(), "").toArray(String[]::new)));
    }

    /** As the user wrote it. */
    @Override
    public String toString() {
        return source.text();
    }
}
