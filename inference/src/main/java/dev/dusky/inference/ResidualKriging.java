package dev.dusky.inference;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.Warning;
import dev.dusky.formula.FittedRows;
import dev.dusky.formula.LearnedPlaces;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.residual.ResidualShape;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.results.FittedResiduals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Adds to a prediction what a known group's residuals say of a new occasion or place. Regress the new residual on the
 * group's, with weights k. The new response less k'y is then a linear model in x - X'k and z - Z'k whose residual is
 * independent of the data, so it is predicted as any row is.
 */
final class ResidualKriging {
    /** Each pair of a row's effects needs its covariance, so a row with more than these has no standard error. */
    private static final int MOST_LEVELS = 200;

    /** For each row, the variance that is left of its own residual; zero where none is predicted. */
    final double[] innovations;

    final List<Warning> notes = new ArrayList<>();

    private final List<Regression> regressions = new ArrayList<>();

    /** The regression of a new row's residual on those of some fitted rows. */
    private record Regression(int row, int[] fitted, double[] weights) {}

    /** Changes the mean's rows in place. It does nothing to a fit without a residual structure. */
    ResidualKriging(Fit whole, Table table, Optional<PredictorRows> ofMean) {
        innovations = new double[table.rowCount()];
        ResidualRecipe recipe = ResidualRecipe.of(whole.recipe()).orElse(null);
        if (recipe == null || ofMean.isEmpty()) {
            return;
        }
        FittedRows fitted = FittedRows.of(whole).orElse(null);
        List<String> absent = recipe.formula().names().stream()
                .filter(name -> !table.columnNames().contains(name) && !name.equals("pi"))
                .toList();
        if (fitted == null || !absent.isEmpty()) {
            notes.add(new Warning(
                    "no-kriging",
                    "The predictions do not use the correlation of the residuals, because "
                            + (fitted == null
                                    ? "its occasions are the order of the rows."
                                    : "the table lacks " + Names.list(absent) + ".")));
            return;
        }
        regress(whole, recipe, fitted, table);
        regressions.forEach(regression -> subtractFixed(regression, fitted, ofMean.get()));
        for (int t = 0; t < fitted.levels().size(); t++) {
            subtractRandom(whole, t, fitted, ofMean.get());
        }
        if (!regressions.isEmpty()) {
            notes.add(new Warning(
                    "kriged",
                    regressions.size() + " of " + table.rowCount()
                            + " rows lie at a new occasion or place of a known group. Each is predicted"
                            + " with its residual, given the group's, and its standard error includes"
                            + " what is left of that residual's variance."));
        }
    }

    /**
     * A last column for a fit with a residual structure: 1 where the prediction includes a residual, and otherwise 0.
     */
    Stream<Column> marks(Fit fit) {
        double[] marks = new double[innovations.length];
        regressions.forEach(regression -> marks[regression.row] = 1);
        return fit.recipe().residual().map(any -> Column.numeric("kriged", marks)).stream();
    }

    private void regress(Fit whole, ResidualRecipe recipe, FittedRows fitted, Table table) {
        int[] groups = Levels.match(recipe.groups(table), fitted.groupNames());
        double[][] places = recipe.places(table);
        double[] multiples = FittedRows.multiples(whole, table);
        ResidualShape shape = recipe.shape();
        int count = shape.parameters().size();
        double[] raw = FittedResiduals.known(whole);
        Map<Integer, List<Integer>> byGroup = IntStream.range(0, groups.length)
                .filter(row -> groups[row] >= 0 && groups[row] < fitted.groups().size())
                .boxed()
                .collect(Collectors.groupingBy(row -> groups[row]));
        int unplaced = 0;
        for (Map.Entry<Integer, List<Integer>> entry : byGroup.entrySet()) {
            int arm = fitted.arms()[entry.getKey()];
            Group group = new Group(
                    fitted,
                    fitted.groups().get(entry.getKey()),
                    shape.at(Arrays.copyOfRange(raw, arm * count, (arm + 1) * count)),
                    shape.isMarkov());
            for (int row : entry.getValue()) {
                if (places[row].length != fitted.places()[0].length
                        || !Double.isFinite(Vectors.dot(places[row], places[row]) + multiples[row])) {
                    unplaced++;
                } else if (!group.sorted.containsKey(places[row])) {
                    add(row, places[row], multiples[row], group);
                }
            }
        }
        if (unplaced > 0) {
            notes.add(new Warning(
                    "no-kriging",
                    unplaced + " of " + table.rowCount() + " rows have no occasion at which " + recipe.formula()
                            + " is known, and are predicted without their group's residuals."));
        }
    }

    private void add(int row, double[] place, double multiple, Group group) {
        int[] neighbours = group.isMarkov
                ? Stream.of(group.sorted.lowerEntry(place), group.sorted.higherEntry(place))
                        .filter(Objects::nonNull)
                        .mapToInt(Map.Entry::getValue)
                        .toArray()
                : group.rows;
        double[] between = Arrays.stream(neighbours)
                .mapToDouble(
                        other -> group.covariances.between(place, group.fitted.places()[other]))
                .toArray();
        double[] weights = (group.isMarkov ? group.factor(neighbours) : group.whole.get()).solve(between.clone());
        innovations[row] = multiple
                * multiple
                * Math.max(0, group.covariances.between(place, place) - Vectors.dot(weights, between));
        Arrays.setAll(weights, i -> weights[i] * multiple / group.fitted.multiples()[neighbours[i]]);
        regressions.add(new Regression(row, neighbours, weights));
    }

    private static void subtractFixed(Regression regression, FittedRows fitted, PredictorRows rows) {
        rows.offset[regression.row] +=
                Vectors.dot(regression.weights, Matrices.select(fitted.responses(), regression.fitted));
        for (int j = 0; j < fitted.fixed().length; j++) {
            rows.fixedRows[regression.row][j] -=
                    Vectors.dot(regression.weights, Matrices.select(fitted.fixed()[j], regression.fitted));
        }
    }

    /** A term enters once more for each level that a group's rows have. */
    private void subtractRandom(Fit whole, int term, FittedRows fitted, PredictorRows rows) {
        RandomEffects effects = whole.randomEffects().get(term);
        double[][] predictions = effects.predictions();
        double[][] columns = fitted.random().get(term);
        int[] levels = fitted.levels().get(term);
        LearnedPlaces places = new LearnedPlaces(whole.recipe(), term);
        boolean isDense = places.hasKernel() && !places.covariance().isChain();
        List<PredictorRows.Term> added = new ArrayList<>();
        for (Regression regression : regressions) {
            Map<Integer, double[]> byLevel = new LinkedHashMap<>();
            for (int i = 0; i < regression.fitted.length; i++) {
                double[] values =
                        byLevel.computeIfAbsent(levels[regression.fitted[i]], level -> new double[columns.length]);
                for (int c = 0; c < columns.length; c++) {
                    values[c] -= regression.weights[i] * columns[c][regression.fitted[i]];
                }
            }
            int slot = 0;
            for (Map.Entry<Integer, double[]> level : byLevel.entrySet()) {
                if (isDense || byLevel.size() > MOST_LEVELS) {
                    rows.offset[regression.row] += Vectors.dot(level.getValue(), predictions[level.getKey()]);
                    innovations[regression.row] = Double.NaN;
                    continue;
                }
                if (slot == added.size()) {
                    added.add(new PredictorRows.Term(
                            term,
                            effects.group(),
                            new double[innovations.length][columns.length],
                            new int[innovations.length],
                            effects.covariance(),
                            predictions,
                            new double[innovations.length],
                            Optional.empty()));
                }
                added.get(slot).levels()[regression.row] = level.getKey();
                added.get(slot++).values()[regression.row] = level.getValue();
            }
        }
        rows.terms.addAll(added);
    }

    /** One fitted group. */
    private static final class Group {
        final FittedRows fitted;
        final int[] rows;
        final ResidualShape.Covariances covariances;
        final boolean isMarkov;
        final NavigableMap<double[], Integer> sorted = new TreeMap<>(Arrays::compare);
        final Supplier<DenseCholesky> whole;

        Group(FittedRows fitted, int[] rows, ResidualShape.Covariances covariances, boolean isMarkov) {
            this.fitted = fitted;
            this.rows = rows;
            this.covariances = covariances;
            this.isMarkov = isMarkov;
            Arrays.stream(rows).forEach(row -> sorted.put(fitted.places()[row], row));
            whole = new Lazy<>(() -> factor(rows));
        }

        /**
         * Random effects can leave the residuals a singular covariance, whose directions of no variance say nothing.
         */
        DenseCholesky factor(int[] chosen) {
            double[][] matrix = Arrays.stream(chosen)
                    .mapToObj(row -> Arrays.stream(chosen)
                            .mapToDouble(other -> covariances.between(fitted.places()[row], fitted.places()[other]))
                            .toArray())
                    .toArray(double[][]::new);
            DenseCholesky exact = DenseCholesky.of(matrix);
            IntStream.range(0, matrix.length)
                    .forEach(i -> matrix[i][i] = matrix[i][i] > 0 ? matrix[i][i] * (1 + 1e-9) : 1);
            return Objects.requireNonNull(exact == null ? DenseCholesky.of(matrix) : exact);
        }
    }
}
