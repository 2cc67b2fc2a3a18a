package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Which rows of a table the data can speak for. In the data each dropped column is a combination of the kept ones, and
 * a row, or a weighted sum of rows, is estimable just if it keeps those relations (Searle 1971, Linear Models, 5.4).
 */
public final class Estimability {

    /** Far above the rounding of an orthogonalisation, and far below any real departure. */
    private static final double TOLERANCE = 1e-6;

    private final LearnedRecipe recipe;
    private final int rowCount;
    private final ModelMatrix.Columns all;
    private final List<Relation> relations = new ArrayList<>();

    /** Among all the columns, the dropped one is a constant plus multiples of some others. */
    private record Relation(int dropped, double constant, int[] others, double[] multiples) {}

    /** How far each relation is from holding, and the size of the numbers in it. */
    public record Departure(double[] amounts, double[] sizes) {
        public Departure plus(double weight, Departure other) {
            return new Departure(
                    Vectors.sum(amounts, weight, other.amounts), Vectors.sum(sizes, Math.abs(weight), other.sizes));
        }

        public Departure times(double weight) {
            return new Departure(new double[amounts.length], new double[sizes.length]).plus(weight, this);
        }

        public boolean isEstimable() {
            return IntStream.range(0, amounts.length).allMatch(this::holds);
        }

        private boolean holds(int relation) {
            // A row with a missing value has NaN here, which says nothing against it.
            return !(Math.abs(amounts[relation]) > TOLERANCE * sizes[relation]);
        }
    }

    public Estimability(LearnedRecipe recipe, Table rows) {
        this.recipe = recipe;
        rowCount = rows.rowCount();
        all = recipe.allFixedColumns(recipe.evaluator(rows));
        int[] kept = recipe.kept(all);
        recipe.learned().aliases().forEach((name, combination) -> {
            if (!all.names().contains(name) || combination.length != kept.length + 1) {
                throw LearnedRecipe.mismatch("dropped columns");
            }
            double[] exact = withoutRounding(combination);
            int[] used =
                    IntStream.range(0, kept.length).filter(j -> exact[j] != 0).toArray();
            relations.add(new Relation(
                    all.names().indexOf(name),
                    exact[kept.length],
                    Arrays.stream(used).map(j -> kept[j]).toArray(),
                    Arrays.stream(used).mapToDouble(j -> exact[j]).toArray()));
        });
    }

    /** A fit saved by version 0.1 has rounding error where an alias has zeros. */
    static double[] withoutRounding(double[] combination) {
        double largest = Arrays.stream(combination).map(Math::abs).max().orElse(0);
        return Arrays.stream(combination)
                .map(multiple -> Math.abs(multiple) < 1e-13 * largest ? 0 : multiple)
                .toArray();
    }

    public Departure departure(int row) {
        double[] amounts = new double[relations.size()];
        double[] sizes = new double[relations.size()];
        for (int i = 0; i < amounts.length; i++) {
            Relation relation = relations.get(i);
            amounts[i] = all.values().get(relation.dropped).at(row) - relation.constant;
            sizes[i] = 1 + Math.abs(relation.constant);
            for (int k = 0; k < relation.others.length; k++) {
                double part = relation.multiples[k]
                        * all.values().get(relation.others[k]).at(row);
                amounts[i] -= part;
                sizes[i] += Math.abs(part);
            }
        }
        return new Departure(amounts, sizes);
    }

    BitSet inestimable() {
        return breaking(IntStream.range(0, relations.size()).toArray());
    }

    /**
     * The rows whose combination of levels cannot be in the data, as it breaks a relation among the factors alone. A
     * row that is inestimable only at its value of a covariate is not among them.
     */
    public BitSet unobserved() {
        Set<String> factors = recipe.referenceValues().stream()
                .filter(values -> values.size() > 1)
                .map(Column::name)
                .collect(Collectors.toSet());
        Set<String> withCovariates = new HashSet<>();
        List<Set<String>> predictors = recipe.termPredictors();
        IntStream.range(0, predictors.size())
                .filter(t -> !factors.containsAll(predictors.get(t)))
                .forEach(t -> withCovariates.addAll(all.terms().get(t).coefficients()));
        return breaking(IntStream.range(0, relations.size())
                .filter(i -> IntStream.concat(
                                IntStream.of(relations.get(i).dropped), Arrays.stream(relations.get(i).others))
                        .mapToObj(all.names()::get)
                        .noneMatch(withCovariates::contains))
                .toArray());
    }

    private BitSet breaking(int[] chosen) {
        BitSet rows = new BitSet();
        for (int row = 0; chosen.length > 0 && row < rowCount; row++) {
            rows.set(row, !Arrays.stream(chosen).allMatch(departure(row)::holds));
        }
        return rows;
    }
}
