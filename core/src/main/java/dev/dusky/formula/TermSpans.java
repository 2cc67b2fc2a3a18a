package dev.dusky.formula;

import dev.dusky.data.Table;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The column space of each fixed term with every level of its factors, as vectors in the kept coefficients. A term's
 * own columns lack whatever an earlier term supplied, which depends on the coding and the order; this does not.
 *
 * <p>The space has a basis of products: the term's numeric columns times contrasts of any subset of its factors. Each
 * product is a column of the model, or a weighted sum of columns over all levels of some factors.
 */
public final class TermSpans {
    /** A sum this small beside its parts is rounding error. */
    private static final double CANCELLED = 1e-9;

    private final Terms terms;
    private final int coefficientCount;
    private final Map<Expression, FactorBasis> factors = new HashMap<>();
    private final Map<Expression, Integer> widths = new HashMap<>();
    /** By the position of each of its variables' contrast or column. */
    private final Map<Map<Expression, Integer>, double[]> products = new LinkedHashMap<>();

    public TermSpans(LearnedRecipe recipe) {
        terms = recipe.parsed().fixedTerms(recipe.model());
        Learned learned = recipe.learned();
        coefficientCount = learned.fixedNames().size();
        // Only the columns' names and number are needed, so no row is.
        Evaluator empty = recipe.evaluator(Table.of(
                recipe.referenceValues().stream().map(values -> values.select()).toList()));
        terms.variables().distinct().forEach(variable -> {
            List<String> levels = learned.levels().get(variable.text());
            widths.put(variable, levels == null ? empty.variable(variable).size() : levels.size());
            if (levels != null) {
                factors.put(
                        variable,
                        new FactorBasis(levels.size(), learned.contrasts().get(variable.text())));
            }
        });
        ModelMatrix.Columns all = recipe.allFixedColumns(empty);
        double[][] vectors = vectors(recipe, all);
        ModelMatrix matrix = new ModelMatrix(terms, learned.levels(), learned.contrasts());
        List<Map<Expression, Integer>> layout = matrix.layout(this::width);
        List<Set<Expression>> contrasted = matrix.contrasted();
        int next = 0;
        if (terms.intercept()) {
            products.put(Map.of(), vectors[next++]);
        }
        for (int t = 0; t < terms.terms().size(); t++) {
            Map<Map<Expression, Integer>, double[]> columns = new LinkedHashMap<>();
            for (int end = next + all.terms().get(t).coefficients().size(); next < end; next++) {
                columns.put(layout.get(next), vectors[next]);
            }
            for (Expression variable : terms.terms().get(t)) {
                FactorBasis basis = factors.get(variable);
                if (basis != null && !contrasted.get(t).contains(variable)) {
                    columns = transformed(columns, variable, basis.size, basis::at, true);
                }
            }
            columns.forEach(products::putIfAbsent);
        }
    }

    public int termCount() {
        return terms.terms().size();
    }

    /** The intercept's column, if the formula has one. It is zero where the family absorbs it. */
    public List<double[]> intercept() {
        return terms.intercept() ? List.copyOf(span(List.of()).values()) : List.of();
    }

    /** Vectors that span a term. A vector that two terms share is the same array, and must not be changed. */
    public List<double[]> of(int term) {
        return List.copyOf(span(terms.terms().get(term)).values());
    }

    /** A term's columns with an indicator for every level of each factor, whatever their contrasts. */
    public List<double[]> cells(int term) {
        Map<Map<Expression, Integer>, double[]> columns = span(terms.terms().get(term));
        for (Expression variable : terms.terms().get(term)) {
            FactorBasis basis = factors.get(variable);
            if (basis != null) {
                columns = transformed(columns, variable, basis.size, basis::share, false);
            }
        }
        return List.copyOf(columns.values());
    }

    /** Whether one term has all the variables of another. */
    public boolean contains(int term, int other) {
        return terms.terms().get(term).containsAll(terms.terms().get(other));
    }

    /** Whether it has them all, and besides them only factors. */
    public boolean refines(int term, int other) {
        return contains(term, other)
                && numeric(terms.terms().get(term)).equals(numeric(terms.terms().get(other)));
    }

    private int width(Expression variable) {
        return Objects.requireNonNull(widths.get(variable));
    }

    private List<Expression> numeric(List<Expression> term) {
        return term.stream().filter(variable -> !factors.containsKey(variable)).toList();
    }

    private Map<Map<Expression, Integer>, double[]> span(List<Expression> term) {
        List<Expression> numeric = numeric(term);
        Map<Map<Expression, Integer>, double[]> span = new LinkedHashMap<>(products);
        span.keySet()
                .removeIf(product ->
                        !term.containsAll(product.keySet()) || !product.keySet().containsAll(numeric));
        return span;
    }

    private interface Weights {
        double of(int to, int from);
    }

    /**
     * Takes columns from one factor's levels to its basis, or back. The constant of a basis, at position zero, is keyed
     * by leaving the factor out.
     */
    private Map<Map<Expression, Integer>, double[]> transformed(
            Map<Map<Expression, Integer>, double[]> columns,
            Expression factor,
            int size,
            Weights weights,
            boolean toBasis) {
        Map<Map<Expression, Integer>, Sum> sums = new LinkedHashMap<>();
        columns.forEach((key, vector) -> {
            for (int to = 0; to < size; to++) {
                double weight = weights.of(to, key.getOrDefault(factor, 0));
                if (weight != 0) {
                    Map<Expression, Integer> target = new HashMap<>(key);
                    target.put(factor, to);
                    target.remove(factor, toBasis ? 0 : -1);
                    sums.computeIfAbsent(
                                    target,
                                    absent -> new Sum(new double[coefficientCount], new double[coefficientCount]))
                            .add(weight, vector);
                }
            }
        });
        Map<Map<Expression, Integer>, double[]> result = new LinkedHashMap<>();
        sums.forEach((key, sum) -> result.put(key, sum.withoutRounding()));
        return result;
    }

    private record Sum(double[] total, double[] size) {
        void add(double weight, double[] vector) {
            Vectors.add(total, weight, vector);
            Arrays.setAll(size, j -> size[j] + Math.abs(weight * vector[j]));
        }

        double[] withoutRounding() {
            Arrays.setAll(total, j -> Math.abs(total[j]) > CANCELLED * size[j] ? total[j] : 0);
            return total;
        }
    }

    /** Each column, kept or dropped, in the kept coefficients. */
    private static double[][] vectors(LearnedRecipe recipe, ModelMatrix.Columns all) {
        int[] kept = recipe.kept(all);
        return IntStream.range(0, all.names().size())
                .mapToObj(j -> {
                    double[] alias = recipe.learned().aliases().get(all.names().get(j));
                    int position = Arrays.binarySearch(kept, j);
                    if (position < 0 && alias != null) {
                        return Arrays.copyOf(Estimability.withoutRounding(alias), kept.length);
                    }
                    return IntStream.range(0, kept.length)
                            .mapToDouble(k -> k == position ? 1 : 0)
                            .toArray();
                })
                .toArray(double[][]::new);
    }
}
