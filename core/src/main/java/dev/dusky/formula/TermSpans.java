package dev.dusky.formula;

import dev.dusky.data.Table;
import dev.dusky.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The column space of each fixed term with every level of its factors, as vectors in the kept coefficients. A term's
 * own columns lack whatever an earlier term supplied, which depends on the labels and the order; this does not.
 *
 * <p>The space has a basis of products: the term's numeric columns times indicators, of levels past the first, of any
 * subset of its factors. Each product is a column of the model, or a sum of columns over all levels of some factors.
 */
public final class TermSpans {
    /** A sum this small beside its parts is rounding error. */
    private static final double CANCELLED = 1e-9;

    private final Terms terms;
    private final Set<String> factors;
    /** By the position of each of its variables' level or column. */
    private final Map<Map<Expression, Integer>, double[]> products = new LinkedHashMap<>();

    public TermSpans(LearnedRecipe recipe) {
        terms = recipe.parsed().fixedTerms(recipe.model());
        factors = recipe.learned().levels().keySet();
        // Only the columns' names and number are needed, so no row is.
        Evaluator empty = recipe.evaluator(Table.of(
                recipe.referenceValues().stream().map(values -> values.select()).toList()));
        ModelMatrix.Columns all = recipe.allFixedColumns(empty);
        double[][] vectors = vectors(recipe, all);
        ModelMatrix matrix = new ModelMatrix(terms, recipe.learned().levels());
        List<Map<Expression, Integer>> layout =
                matrix.layout(variable -> empty.variable(variable).size());
        List<Set<Expression>> contrasted = matrix.contrasted();
        int next = 0;
        if (terms.intercept()) {
            products.put(Map.of(), vectors[next++]);
        }
        for (int t = 0; t < terms.terms().size(); t++) {
            Map<Map<Expression, Integer>, List<double[]>> parts = new LinkedHashMap<>();
            for (int end = next + all.terms().get(t).coefficients().size(); next < end; next++) {
                for (Map<Expression, Integer> product : margins(layout.get(next), t, contrasted.get(t))) {
                    parts.computeIfAbsent(product, key -> new ArrayList<>()).add(vectors[next]);
                }
            }
            parts.forEach((product, summands) -> products.putIfAbsent(product, sum(summands)));
        }
    }

    public int termCount() {
        return terms.terms().size();
    }

    /** The intercept's column, if the formula has one. It is zero where the family absorbs it. */
    public List<double[]> intercept() {
        return terms.intercept() ? span(List.of()) : List.of();
    }

    /** Vectors that span a term. A vector that two terms share is the same array, and must not be changed. */
    public List<double[]> of(int term) {
        return span(terms.terms().get(term));
    }

    /** Whether one term has all the variables of another. */
    public boolean contains(int term, int other) {
        return terms.terms().get(term).containsAll(terms.terms().get(other));
    }

    private List<double[]> span(List<Expression> term) {
        List<Expression> numeric = term.stream()
                .filter(variable -> !factors.contains(variable.text()))
                .toList();
        return products.entrySet().stream()
                .filter(product -> term.containsAll(product.getKey().keySet())
                        && product.getKey().keySet().containsAll(numeric))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** The products that a column is a part of. Only a factor that has all its levels can be summed over. */
    private List<Map<Expression, Integer>> margins(
            Map<Expression, Integer> column, int term, Set<Expression> contrasted) {
        List<Map<Expression, Integer>> margins = new ArrayList<>(List.of(column));
        for (Expression variable : terms.terms().get(term)) {
            if (factors.contains(variable.text()) && !contrasted.contains(variable)) {
                for (Map<Expression, Integer> margin : List.copyOf(margins)) {
                    Map<Expression, Integer> summed = new HashMap<>(margin);
                    summed.remove(variable);
                    margins.add(summed);
                }
                margins.removeIf(margin -> margin.getOrDefault(variable, -1) == 0);
            }
        }
        return margins;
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

    private static double[] sum(List<double[]> summands) {
        double[] sum = new double[summands.get(0).length];
        double[] size = new double[sum.length];
        for (double[] summand : summands) {
            Vectors.add(sum, 1, summand);
            Arrays.setAll(size, j -> size[j] + Math.abs(summand[j]));
        }
        Arrays.setAll(sum, j -> Math.abs(sum[j]) > CANCELLED * size[j] ? sum[j] : 0);
        return sum;
    }
}
