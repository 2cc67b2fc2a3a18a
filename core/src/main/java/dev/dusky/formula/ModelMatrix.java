package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.design.FixedTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;

/** Turns terms into columns, with treatment contrasts and R's names. */
final class ModelMatrix {
    private static final String INTERCEPT = "(Intercept)";
    private static final int MOST_COLUMNS = 5000;

    private final Terms terms;
    private final Map<String, List<String>> levels;

    /** Columns with their names and, for a whole matrix, the terms that they make up. */
    record Columns(List<String> names, List<double[]> values, List<FixedTerm> terms) {
        Columns(List<String> names, List<double[]> values) {
            this(names, values, new ArrayList<>());
        }

        double[][] array() {
            return values.toArray(double[][]::new);
        }
    }

    /** The map gives the levels of each variable that is a factor. */
    ModelMatrix(Terms terms, Map<String, List<String>> levels) {
        this.terms = terms;
        this.levels = levels;
    }

    Columns encode(int rowCount, IntUnaryOperator rowNumber, Function<Expression, List<Column>> variables) {
        double[] ones = new double[rowCount];
        Arrays.fill(ones, 1);
        Columns all = new Columns(new ArrayList<>(), new ArrayList<>());
        if (terms.intercept()) {
            all.names().add(INTERCEPT);
            all.values().add(ones.clone());
        }
        boolean constantSpanned = terms.intercept();
        for (int t = 0; t < terms.terms().size(); t++) {
            Columns product = new Columns(List.of(""), List.of(ones));
            for (Expression variable : terms.terms().get(t)) {
                boolean isFactor = levels.containsKey(variable.text());
                // Without an intercept, the first factor keeps all its levels.
                boolean contrasts = constantSpanned && marginIsPresent(t, variable);
                constantSpanned |= isFactor;
                List<Column> columns = variables.apply(variable);
                product = multiply(
                        product,
                        isFactor
                                ? indicators(variable, columns.get(0), contrasts, rowNumber)
                                : numbers(columns, rowNumber));
            }
            all.names().addAll(product.names());
            all.values().addAll(product.values());
            all.terms()
                    .add(new FixedTerm(
                            terms.terms().get(t).stream().map(Expression::text).toList(), product.names()));
        }
        return all;
    }

    /** A factor loses its first level where the rest of its term is already in the model. */
    private boolean marginIsPresent(int term, Expression variable) {
        List<Expression> rest = new ArrayList<>(terms.terms().get(term));
        rest.remove(variable);
        return rest.isEmpty() || terms.terms().subList(0, term).stream().anyMatch(earlier -> earlier.containsAll(rest));
    }

    private Columns indicators(Expression variable, Column column, boolean contrasts, IntUnaryOperator rowNumber) {
        List<String> known = Objects.requireNonNull(levels.get(variable.text()));
        requireFew(known.size(), variable.text());
        Column factor = column.asFactor();
        int[] positions = factor.levels().stream().mapToInt(known::indexOf).toArray();
        int[] codes = factor.codes();
        double[][] values = new double[known.size()][codes.length];
        for (int row = 0; row < codes.length; row++) {
            if (codes[row] < 0) {
                for (double[] indicator : values) {
                    indicator[row] = Double.NaN;
                }
            } else if (positions[codes[row]] < 0) {
                throw new InputException("'" + Formula.label(variable) + "' is '" + factor.cell(row) + "' in row "
                        + rowNumber.applyAsInt(row) + ", a level that the model was not fitted to.");
            } else {
                values[positions[codes[row]]][row] = 1;
            }
        }
        int first = contrasts ? 1 : 0;
        return new Columns(
                known.stream().skip(first).map(level -> variable.text() + level).toList(),
                Arrays.stream(values).skip(first).toList());
    }

    private static Columns numbers(List<Column> columns, IntUnaryOperator rowNumber) {
        if (!columns.get(0).isNumeric()) {
            throw new InputException(DataChecks.notNumeric(columns.get(0), rowNumber));
        }
        return new Columns(
                columns.stream().map(Column::name).toList(),
                columns.stream().map(Column::numbers).toList());
    }

    /** All products of a left and a right column, the left varying fastest. */
    private static Columns multiply(Columns left, Columns right) {
        requireFew(
                (long) left.names().size() * right.names().size(),
                left.names().get(0) + ":" + right.names().get(0));
        if (left.names().get(0).isEmpty()) {
            return right;
        }
        Columns products = new Columns(new ArrayList<>(), new ArrayList<>());
        for (int j = 0; j < right.names().size(); j++) {
            for (int i = 0; i < left.names().size(); i++) {
                double[] product = left.values().get(i).clone();
                double[] multiplier = right.values().get(j);
                for (int row = 0; row < product.length; row++) {
                    product[row] *= multiplier[row];
                }
                products.names().add(left.names().get(i) + ":" + right.names().get(j));
                products.values().add(product);
            }
        }
        return products;
    }

    private static void requireFew(long count, String name) {
        if (count > MOST_COLUMNS) {
            throw new InputException("The term with '" + name + "' has " + count + " columns, and the limit is "
                    + MOST_COLUMNS + ". A factor with so many levels belongs after the bar, as in (1|group).");
        }
    }
}
