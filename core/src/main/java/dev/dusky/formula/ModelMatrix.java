package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import dev.dusky.design.FixedTerm;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.resources.Room;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns terms into columns, with R's rules for contrasts and R's names. */
final class ModelMatrix {
    private static final String INTERCEPT = "(Intercept)";
    /** The matrix, the copy that is orthogonalised, and the estimator's own. */
    private static final int COPIES = 3;

    private final Terms terms;
    private final Map<String, List<String>> levels;
    private final Map<String, Contrasts> codings;

    /** Columns with their names and, for a whole matrix, the terms that they make up. */
    record Columns(List<String> names, List<MatrixColumn> values, List<FixedTerm> terms) {
        Columns(List<String> names, List<MatrixColumn> values) {
            this(names, values, new ArrayList<>());
        }

        double[][] array() {
            return MatrixColumn.toArrays(values);
        }
    }

    /** The maps give the levels of each variable that is a factor, and its contrasts unless they are treatment's. */
    ModelMatrix(Terms terms, Map<String, List<String>> levels, Map<String, Contrasts> codings) {
        this.terms = terms;
        this.levels = levels;
        this.codings = codings;
    }

    Columns encode(int rowCount, IntUnaryOperator rowNumber, Function<Expression, List<Column>> variables) {
        Map<Expression, List<Column>> evaluated = new HashMap<>();
        terms.variables().forEach(variable -> evaluated.computeIfAbsent(variable, variables));
        Function<Expression, List<Column>> columnsOf = variable -> Objects.requireNonNull(evaluated.get(variable));
        List<Set<Expression>> contrasted = contrasted();
        requireRoom(rowCount, contrasted, columnsOf);
        double[] ones = new double[rowCount];
        Arrays.fill(ones, 1);
        Columns all = new Columns(new ArrayList<>(), new ArrayList<>());
        if (terms.intercept()) {
            all.names().add(INTERCEPT);
            all.values().add(MatrixColumn.whole(ones));
        }

        for (int t = 0; t < terms.terms().size(); t++) {
            Columns product = new Columns(List.of(""), List.of(MatrixColumn.whole(ones)));
            for (Expression variable : terms.terms().get(t)) {
                boolean isFactor = levels.containsKey(variable.text());
                boolean contrasts = contrasted.get(t).contains(variable);
                List<Column> columns = columnsOf.apply(variable);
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

    /**
     * What each column of {@link #encode} is a product of: the position of each variable's level, of its contrast
     * counting from one, or of its column if it is numeric.
     *
     * @param width the number of columns of a numeric variable
     */
    List<Map<Expression, Integer>> layout(ToIntFunction<Expression> width) {
        List<Map<Expression, Integer>> all = new ArrayList<>(terms.intercept() ? List.of(Map.of()) : List.of());
        List<Set<Expression>> contrasted = contrasted();
        for (int t = 0; t < contrasted.size(); t++) {
            List<Map<Expression, Integer>> products = List.of(Map.of());
            for (Expression variable : terms.terms().get(t)) {
                List<String> known = levels.get(variable.text());
                boolean contrasts = contrasted.get(t).contains(variable);
                int count = known == null
                        ? width.applyAsInt(variable)
                        : contrasts ? contrastNames(variable).size() + 1 : known.size();
                List<Map<Expression, Integer>> longer = new ArrayList<>();
                for (int at = contrasts ? 1 : 0; at < count; at++) {
                    for (Map<Expression, Integer> product : products) {
                        Map<Expression, Integer> next = new HashMap<>(product);
                        next.put(variable, at);
                        longer.add(next);
                    }
                }
                products = longer;
            }
            all.addAll(products);
        }
        return all;
    }

    /** The factors of each term that are coded by contrasts: those for which the rest of the term is in the model. */
    List<Set<Expression>> contrasted() {
        List<Set<Expression>> contrasted = new ArrayList<>();
        Set<List<Expression>> earlier = new HashSet<>();
        // Without an intercept, the first factor keeps all its levels.
        boolean constantSpanned = terms.intercept();
        for (List<Expression> term : terms.terms()) {
            Set<Expression> factors = new HashSet<>();
            for (Expression variable : term) {
                if (levels.containsKey(variable.text())) {
                    List<Expression> rest = new ArrayList<>(term);
                    rest.remove(variable);
                    if (constantSpanned
                            && (rest.isEmpty()
                                    || earlier.contains(rest)
                                    || earlier.stream().anyMatch(other -> other.containsAll(rest)))) {
                        factors.add(variable);
                    }
                    constantSpanned = true;
                }
            }
            contrasted.add(factors);
            earlier.add(term);
        }
        return contrasted;
    }

    /** Counts the columns before any is made. */
    private void requireRoom(
            int rowCount, List<Set<Expression>> contrasted, Function<Expression, List<Column>> columnsOf) {
        double total = terms.intercept() ? 1 : 0;
        double stored = total;
        for (int t = 0; t < contrasted.size(); t++) {
            List<Expression> term = terms.terms().get(t);
            double count = 1;
            double inRow = 1;
            for (Expression variable : term) {
                List<String> known = levels.get(variable.text());
                boolean contrasts = contrasted.get(t).contains(variable);
                int width = known == null
                        ? columnsOf.apply(variable).size()
                        : contrasts ? contrastNames(variable).size() : known.size();
                count *= width;
                inRow *= known == null || isCoded(variable, contrasts) ? width : 1;
            }
            if (count > FormulaLimits.TERM_COLUMNS) {
                throw new InputException(
                        Code.TOO_LARGE,
                        "The term '" + term.stream().map(Expression::text).collect(Collectors.joining(":")) + "' has "
                                + Names.number(count) + " columns, and the limit is " + FormulaLimits.TERM_COLUMNS
                                + ". A factor with so many levels belongs after the bar, as in (1|group).");
            }
            total += count;
            stored += inRow;
        }
        String matrix = "A model matrix of " + rowCount + " rows and " + Names.number(total) + " columns";
        if (total > FormulaLimits.COLUMNS) {
            throw new InputException(
                    Code.TOO_LARGE, matrix + " is past the limit of " + FormulaLimits.COLUMNS + " columns.");
        }
        Room.require(COPIES * Double.BYTES * (stored * rowCount + total * total), matrix);
    }

    /** Whether a factor's columns are anything but indicators of its levels. */
    private boolean isCoded(Expression variable, boolean contrasts) {
        return contrasts && codings.containsKey(variable.text());
    }

    private Columns indicators(Expression variable, Column column, boolean contrasts, IntUnaryOperator rowNumber) {
        List<String> known = Objects.requireNonNull(levels.get(variable.text()));

        Column factor = column.asFactor();
        int[] codes = Levels.match(factor, known);
        List<String> names = contrasts ? contrastNames(variable) : known;
        double[][] coding = isCoded(variable, contrasts)
                ? coding(variable, Objects.requireNonNull(codings.get(variable.text())), known)
                : null;
        for (int row = 0; row < codes.length; row++) {
            if (codes[row] >= known.size()) {
                throw new InputException(
                        Code.DATA,
                        "'" + Formula.label(variable) + "' is '" + factor.cell(row) + "' in row "
                                + rowNumber.applyAsInt(row) + ", a level that the model was not fitted to.");
            }
        }
        return new Columns(
                names.stream().map(name -> variable.text() + name).toList(),
                coding == null
                        ? indicators(codes, known.size(), contrasts ? 1 : 0)
                        : coded(codes, coding, names.size()));
    }

    /** Those of the levels from a first. A row with no level is missing in all. */
    private static List<MatrixColumn> indicators(int[] codes, int levelCount, int first) {
        Buckets byLevel = Buckets.of(codes, levelCount);
        int[] missing = IntStream.range(0, byLevel.starts()[levelCount] == codes.length ? 0 : codes.length)
                .filter(row -> codes[row] < 0)
                .toArray();
        List<MatrixColumn> columns = new ArrayList<>();
        for (int level = first; level < levelCount; level++) {
            int[] rows = missing.length == 0
                    ? byLevel.bucket(level)
                    : IntStream.concat(Arrays.stream(byLevel.bucket(level)), Arrays.stream(missing))
                            .sorted()
                            .toArray();
            double[] values = new double[rows.length];
            for (int entry = 0; entry < rows.length; entry++) {
                values[entry] = codes[rows[entry]] < 0 ? Double.NaN : 1;
            }
            columns.add(MatrixColumn.sparse(codes.length, rows, values));
        }
        return columns;
    }

    private static List<MatrixColumn> coded(int[] codes, double[][] coding, int width) {
        List<MatrixColumn> columns = new ArrayList<>();
        for (int j = 0; j < width; j++) {
            double[] values = new double[codes.length];
            for (int row = 0; row < codes.length; row++) {
                values[row] = codes[row] < 0 ? Double.NaN : coding[codes[row]][j];
            }
            columns.add(MatrixColumn.packed(values));
        }
        return columns;
    }

    private List<String> contrastNames(Expression variable) {
        return codings.getOrDefault(variable.text(), Contrasts.treatment())
                .names(Objects.requireNonNull(levels.get(variable.text())));
    }

    /** A factor's matrix of contrasts. */
    static double[][] coding(Expression variable, Contrasts contrasts, List<String> known) {
        try {
            return contrasts.matrix(known.size());
        } catch (InputException unsuited) {
            throw new InputException(
                    unsuited.code(),
                    "'" + Formula.label(variable) + "' has the levels " + Names.list(known) + " in the rows used. "
                            + unsuited.getMessage(),
                    unsuited);
        }
    }

    private static Columns numbers(List<Column> columns, IntUnaryOperator rowNumber) {
        if (!columns.get(0).isNumeric()) {
            throw new InputException(Code.FORMULA, DataChecks.notNumeric(columns.get(0), rowNumber));
        }
        return new Columns(
                columns.stream().map(Column::name).toList(),
                columns.stream()
                        .map(column -> MatrixColumn.whole(column.numbers()))
                        .toList());
    }

    /** All products of a left and a right column, the left varying fastest. */
    private static Columns multiply(Columns left, Columns right) {
        if (left.names().equals(List.of(""))) {
            return right;
        }
        Columns products = new Columns(new ArrayList<>(), new ArrayList<>());
        // A missing value makes its whole row missing, and so must meet the zeros too.
        boolean hasGaps =
                !Stream.concat(left.values().stream(), right.values().stream()).allMatch(MatrixColumn::isFinite);
        for (int j = 0; j < right.names().size(); j++) {
            for (int i = 0; i < left.names().size(); i++) {
                MatrixColumn one = left.values().get(i);
                MatrixColumn other = right.values().get(j);
                products.names().add(left.names().get(i) + ":" + right.names().get(j));
                products.values()
                        .add(
                                hasGaps
                                        ? MatrixColumn.packed(MatrixColumn.whole(one.view())
                                                .times(MatrixColumn.whole(other.view()))
                                                .view())
                                        : one.times(other));
            }
        }
        return products;
    }
}
