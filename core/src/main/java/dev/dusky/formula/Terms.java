package dev.dusky.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One side of a formula with its operators expanded by Wilkinson and Rogers's rules.
 *
 * @param terms main effects first, then interactions of each order; each holds its variables in order of first mention
 */
record Terms(boolean intercept, List<List<Expression>> terms) {
    static Terms expand(Expression side, Source source) {
        Expander expander = new Expander(source);
        List<List<Expression>> terms = expander.sum(side).stream()
                .sorted(Comparator.comparingInt(BitSet::cardinality))
                .map(term -> term.stream().mapToObj(expander.variables::get).toList())
                .toList();
        return new Terms(expander.intercept, terms);
    }

    Stream<Expression> variables() {
        return terms.stream().flatMap(List::stream);
    }

    /** Treats a term as the set of its variables' numbers. */
    private static final class Expander {
        private final Source source;
        private final List<Expression> variables = new ArrayList<>();
        private final Map<String, Integer> numbers = new HashMap<>();
        private boolean intercept = true;
        private long products;

        Expander(Source source) {
            this.source = source;
        }

        /** Goes through a + b + ... in a loop, as it may be far too long for recursion. */
        Set<BitSet> sum(Expression side) {
            Deque<Expression.Binary> steps = new ArrayDeque<>();
            Expression first = side;
            while (first instanceof Expression.Binary step && Set.of("+", "-").contains(step.operator())) {
                FormulaLimits.requireShallow(step.right(), source);
                steps.push(step);
                first = step.left();
            }
            FormulaLimits.requireShallow(first, source);
            Set<BitSet> terms = expand(first, true);
            for (Expression.Binary step : steps) {
                terms = combine(terms, step, true);
            }
            return terms;
        }

        private Set<BitSet> expand(Expression node, boolean adding) {
            if (node instanceof Expression.Parenthesised group && !Formula.isBar(group.inner())) {
                return Comparisons.isCondition(group.inner()) ? variable(group.inner()) : expand(group.inner(), adding);
            }
            if (node instanceof Expression.Constant constant) {
                if (constant.value() != 0 && constant.value() != 1) {
                    throw source.error(node.position(), "Only 0 and 1 can stand as terms. For arithmetic, use I().");
                }
                intercept = (constant.value() == 1) == adding;
                return new LinkedHashSet<>();
            }
            if (node instanceof Expression.Unary unary && Set.of("+", "-").contains(unary.operator())) {
                boolean plus = unary.operator().equals("+");
                Set<BitSet> terms = expand(unary.operand(), plus == adding);
                return plus ? terms : new LinkedHashSet<>();
            }
            if (node instanceof Expression.Binary binary) {
                return combine(expand(binary.left(), adding), binary, adding);
            }
            if (node instanceof Expression.Quoted) {
                throw source.error(node.position(), "Quote a column's name with back-quotes, not with these.");
            }
            return variable(node);
        }

        private Set<BitSet> variable(Expression node) {
            BitSet term = new BitSet();
            term.set(numbers.computeIfAbsent(node.text(), text -> {
                variables.add(node);
                return variables.size() - 1;
            }));
            return new LinkedHashSet<>(List.of(term));
        }

        private Set<BitSet> combine(Set<BitSet> left, Expression.Binary node, boolean adding) {
            switch (node.operator()) {
                case "+" -> left.addAll(expand(node.right(), adding));
                case "-" -> left.removeAll(expand(node.right(), !adding));
                case ":" -> {
                    return interact(node, left, expand(node.right(), adding));
                }
                case "%in%" -> {
                    return interact(node, left, Set.of(union(expand(node.right(), adding))));
                }
                case "/" -> left.addAll(interact(node, Set.of(union(left)), expand(node.right(), adding)));
                case "*" -> {
                    Set<BitSet> right = expand(node.right(), adding);
                    Set<BitSet> interactions = interact(node, left, right);
                    left.addAll(right);
                    left.addAll(interactions);
                }
                case "^" -> {
                    return power(left, node.right());
                }
                case "|", "||" ->
                    throw source.error(node.position(), "A random term needs parentheses, as in (1|group).");
                case "~" -> throw source.error(node.position(), "A formula has only one '~'.");
                default ->
                    throw source.error(node.position(), "To use '" + node.operator() + "' in a term, wrap it in I().");
            }
            FormulaLimits.require(left.size(), FormulaLimits.TERMS, "terms", source, node.position());
            return left;
        }

        private Set<BitSet> power(Set<BitSet> base, Expression exponent) {
            if (!(exponent instanceof Expression.Constant order)
                    || order.value() < 1
                    || order.value() != Math.rint(order.value())) {
                throw source.error(
                        exponent.position(),
                        "The order of interaction must be a whole number. For a power, use I(x^2).");
            }
            Set<BitSet> terms = base;
            for (int i = 1; i < Math.min(order.value(), base.size()); i++) {
                terms = interact(exponent, base, terms);
            }
            return terms;
        }

        private Set<BitSet> interact(Expression node, Set<BitSet> left, Set<BitSet> right) {
            products += (long) left.size() * right.size();
            FormulaLimits.require(
                    (double) products, FormulaLimits.PRODUCTS, "products of terms", source, node.position());
            Set<BitSet> terms = new LinkedHashSet<>();
            for (BitSet first : left) {
                right.forEach(second -> terms.add(union(List.of(first, second))));
                FormulaLimits.require(terms.size(), FormulaLimits.TERMS, "terms", source, node.position());
            }
            return terms;
        }

        private static BitSet union(Collection<BitSet> terms) {
            BitSet all = new BitSet();
            terms.forEach(all::or);
            return all;
        }
    }
}
