package dev.dusky.formula;

import dev.dusky.internal.text.Names;
import dev.dusky.spi.CovarianceStructure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A random term as written, after nesting and double bars are expanded.
 *
 * @param group the variables whose combinations are the levels
 * @param arguments the formulas given to the structure, by name
 * @param number the number given to the structure
 */
record RandomSpecification(
        int position,
        String structure,
        Terms columns,
        List<Expression> group,
        Map<String, Terms> arguments,
        Optional<StructureNumber> number) {
    /** Expands {@code columns | groups} or {@code columns || groups}. */
    static List<RandomSpecification> expand(
            int position, String structure, Expression.Binary bar, Map<String, Terms> arguments, Source source) {
        Terms columns = Terms.expand(bar.left(), source);
        if (!columns.intercept() && columns.terms().isEmpty()) {
            throw source.error(
                    position, "This random term has no coefficient. For a random intercept, write (1|group).");
        }
        List<Terms> parts = new ArrayList<>();
        if (bar.operator().equals("|")) {
            parts.add(columns);
        } else {
            if (columns.intercept()) {
                parts.add(new Terms(true, List.of()));
            }
            columns.terms().forEach(term -> parts.add(new Terms(false, List.of(term))));
        }
        List<RandomSpecification> expanded = new ArrayList<>();
        for (List<Expression> group : groups(bar.right(), source)) {
            parts.forEach(part -> expanded.add(
                    new RandomSpecification(position, structure, part, group, arguments, Optional.empty())));
            FormulaLimits.require(expanded.size(), FormulaLimits.RANDOM_TERMS, "random terms", source, position);
        }
        return expanded;
    }

    RandomSpecification with(Optional<StructureNumber> given) {
        return new RandomSpecification(position, structure, columns, group, arguments, given);
    }

    String groupName() {
        return group.stream().map(Formula::label).collect(Collectors.joining(":"));
    }

    String label() {
        Stream<String> terms = columns.terms().stream()
                .map(term -> term.stream().map(Expression::text).collect(Collectors.joining(":")));
        return Stream.concat(Stream.of(columns.intercept() ? "1" : "0"), terms)
                .collect(Collectors.joining(" + ", "(", " | " + groupName() + ")"));
    }

    void requireArgumentsOf(CovarianceStructure provider, Source source) {
        number.ifPresent(given -> given.requireTakenBy(provider, source));
        for (String name : arguments.keySet()) {
            if (!provider.arguments().contains(name)) {
                throw source.error(
                        position,
                        Names.unknown(
                                "argument of " + structure + "() named", name, new TreeSet<>(provider.arguments())));
            }
        }
    }

    /** As in lme4, a/b gives b:a and then a. */
    private static List<List<Expression>> groups(Expression node, Source source) {
        if (node instanceof Expression.Parenthesised group) {
            return groups(group.inner(), source);
        }
        if (node instanceof Expression.Name || node instanceof Expression.Call) {
            return List.of(List.of(node));
        }
        if (!(node instanceof Expression.Binary binary) || !Set.of(":", "/").contains(binary.operator())) {
            throw source.error(
                    node.position(),
                    "A group is a column, or columns joined by ':' or '/'. For crossed groups, write (1|a) + (1|b).");
        }
        List<List<Expression>> outer = groups(binary.left(), source);
        List<List<Expression>> groups = new ArrayList<>();
        for (List<Expression> inner : groups(binary.right(), source)) {
            if (binary.operator().equals("/")) {
                groups.add(join(inner, outer.get(0)));
            } else {
                outer.forEach(first -> groups.add(join(first, inner)));
            }
            FormulaLimits.require(groups.size(), FormulaLimits.RANDOM_TERMS, "random terms", source, node.position());
        }
        if (binary.operator().equals("/")) {
            groups.addAll(outer);
        }
        return groups;
    }

    private static List<Expression> join(List<Expression> first, List<Expression> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
