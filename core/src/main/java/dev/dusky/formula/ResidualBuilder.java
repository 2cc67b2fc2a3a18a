package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.designs.Extents;
import dev.dusky.internal.providers.Registry;
import dev.dusky.internal.residual.OccasionShape;
import dev.dusky.internal.residual.ResidualNumber;
import dev.dusky.internal.residual.ResidualShape;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Applies a residual structure to a table. */
final class ResidualBuilder {
    /** A structure that is no kernel has a square factor, and a derivative of it for each parameter. */
    private static final int MOST_OCCASIONS = 500;

    /** The rows of one group, unless its precision is sparse. Its covariance is factored at every step. */
    private static final int MOST_DENSE_ROWS = 5000;

    final Frame frame;

    private final ResidualFormula formula;
    private final Evaluator whole;

    ResidualBuilder(ResidualFormula formula, Table data, @Nullable String weights, IntPredicate isUsable) {
        this.formula = formula;
        whole = new Evaluator(formula.source(), data, new Memory(Optional.empty()));
        frame = new Frame(whole, formula.variables(), weights, isUsable);
    }

    /** Adds what the user should know to the warnings. */
    ResidualDesign build(Registry<CovarianceStructure> structures, boolean correlationOnly, Set<Warning> warnings) {
        if (!structures.names().contains(formula.structure())) {
            throw formula.source()
                    .error(0, Names.unknown("covariance structure", formula.structure(), structures.names()));
        }
        CovarianceStructure structure = structures.named(formula.structure());
        formula.term().requireArgumentsOf(structure, formula.source());
        OccasionScale scale = OccasionScale.learn(formula, structure, whole, frame);
        double[][] everyPlace = scale.places(formula, whole);
        double[][] places =
                Arrays.stream(frame.rows).mapToObj(row -> everyPlace[row]).toArray(double[][]::new);
        Column group = formula.group().isEmpty()
                ? formula.groups(whole).select(frame.rows)
                : frame.grouping(formula.groupName(), formula.group());
        Buckets buckets = Buckets.of(group.codes(), group.levels().size());
        List<int[]> groups = IntStream.range(0, buckets.count())
                .mapToObj(g ->
                        ordered(buckets.bucket(g), places, scale, group.levels().get(g)))
                .toList();
        Column arm = formula.arms(whole).select(frame.rows).asFactor();
        int[] armOfRows = arm.codes();

        ResidualRecipe recipe = recipe(structure, scale, places, group, arm.levels(), correlationOnly);
        ResidualShape shape = bind(recipe, structure);
        if (!recipe.scale().labels().isEmpty()) {
            warnings.addAll(structure.bind(recipe.columns()).warnings());
        }
        warnings.addAll(frame.warnings());
        ResidualDesign design = new ResidualDesign(
                recipe.withNumbers(ResidualNumber.of(shape, arm.levels().size())),
                shape,
                group.levels(),
                groups,
                groups.stream().mapToInt(rows -> armOfRows[rows[0]]).toArray(),
                places,
                structure.isOrdered()
                        && scale.kind() == OccasionScale.Kind.LEVELS
                        && !whole.column(formula.occasion().get(0)).hasMeaningfulOrder()
                        && scale.labels().stream()
                                .noneMatch(label -> label.chars().anyMatch(Character::isDigit)));
        requireEstimable(design);
        return design;
    }

    /** A structure speaks of a random term's coefficients, which here are the occasions. */
    private ResidualShape bind(ResidualRecipe recipe, CovarianceStructure structure) {
        try {
            return recipe.shape(structure);
        } catch (InputException refusal) {
            int count = recipe.scale().labels().size();
            throw new InputException(
                    refusal.code(),
                    formula + " has " + (count == 1 ? "one occasion" : count + " occasions") + ", which "
                            + formula.structure() + " takes as it would the coefficients of a random term. "
                            + refusal.getMessage(),
                    refusal);
        }
    }

    /** A group's rows in the order of their places along a line, and otherwise as they came. */
    private int[] ordered(int[] rows, double[][] places, OccasionScale scale, String group) {
        int[] sorted = Arrays.stream(rows)
                .boxed()
                .sorted((one, other) -> Arrays.compare(places[one], places[other]))
                .mapToInt(row -> row)
                .toArray();
        for (int i = 1; i < sorted.length; i++) {
            double[] place = places[sorted[i]];
            if (Arrays.equals(place, places[sorted[i - 1]])) {
                boolean isPlace = scale.kind() == OccasionScale.Kind.COORDINATES;
                throw new InputException(
                        Code.DATA,
                        "In " + formula + ", rows " + frame.rowNumber(sorted[i - 1]) + " and "
                                + frame.rowNumber(sorted[i])
                                + (formula.group().isEmpty() ? "" : ", both of '" + group + "',")
                                + (isPlace
                                        ? " lie at the same place, "
                                                + Arrays.stream(place)
                                                        .mapToObj(Names::number)
                                                        .collect(Collectors.joining(", ", "(", ")"))
                                                + ", so their residuals would have to be equal. Write the"
                                                + " structure as a random term, which leaves each row a"
                                                + " residual of its own."
                                        : " are at the same occasion, '" + scale.label((int) place[0])
                                                + "'. A group has one row at each: remove one, or add to the"
                                                + " group whatever tells them apart."));
            }
        }
        return places[rows[0]].length == 1 ? sorted : rows;
    }

    private ResidualRecipe recipe(
            CovarianceStructure structure,
            OccasionScale scale,
            double[][] places,
            Column group,
            List<String> arms,
            boolean correlationOnly) {
        double last = Arrays.stream(places).mapToDouble(place -> place[0]).max().orElseThrow();
        Kernel.Extent measured = structure.takesCoordinates()
                ? Extents.of(
                        formula.toString(),
                        IntStream.range(0, places[0].length)
                                .mapToObj(axis -> Arrays.stream(places)
                                        .mapToDouble(place -> place[axis])
                                        .toArray())
                                .toArray(double[][]::new),
                        group.codes())
                : new Kernel.Extent(formula.toString(), 1, 1, Math.max(1, last));
        Optional<Kernel.Extent> extent = structure.kernel(measured).map(kernel -> measured);
        int count = scale.kind() == OccasionScale.Kind.LEVELS
                ? scale.labels().size()
                : extent.isPresent() ? 0 : (int) last + 1;
        if (extent.isEmpty() && count > MOST_OCCASIONS) {
            throw new InputException(
                    Code.TOO_LARGE,
                    formula + " has " + count + " occasions, and that structure allows " + MOST_OCCASIONS
                            + ". For a long series use ar1 or ou; for one correlation in large groups, a random"
                            + " intercept.");
        }
        double[] shares = new double[count];
        for (int row = 0; count > 0 && row < places.length; row++) {
            shares[(int) places[row][0]] += 1.0 / places.length;
        }
        OccasionScale listed = scale.listed(count);
        Learned learned = new Learned(
                whole.memory.constants, whole.memory.levels, Map.of(), List.of(), List.of(), Map.of(), List.of());
        return new ResidualRecipe(
                formula,
                learned,
                listed,
                group.levels().size(),
                arms,
                extent,
                shares,
                describe(listed, extent.isPresent() ? 0 : count),
                correlationOnly,
                List.of());
    }

    /** The columns of the occasion in a row that has each, or else the occasions' labels. */
    private Table describe(OccasionScale scale, int count) {
        int[] rows = new int[count];
        Arrays.fill(rows, -1);
        double[][] places = count == 0 ? new double[0][] : scale.places(formula, whole);
        for (int row = 0; row < places.length; row++) {
            if (places[row][0] < count) {
                rows[(int) places[row][0]] = row;
            }
        }
        List<String> names = Formula.names(formula.occasion().stream())
                .filter(whole.table.columnNames()::contains)
                .toList();
        return names.isEmpty() || Arrays.stream(rows).anyMatch(row -> row < 0)
                ? Table.of(Column.parse(
                        names.isEmpty() ? "occasion" : formula.occasion().get(0).text(),
                        scale.labels().toArray(String[]::new)))
                : Table.of(names.stream()
                        .map(name -> whole.table.column(name).select(rows))
                        .toList());
    }

    private void requireEstimable(ResidualDesign design) {
        int largest =
                design.groups().stream().mapToInt(rows -> rows.length).max().orElseThrow();
        if (!design.shape().isMarkov() && largest > MOST_DENSE_ROWS) {
            throw new InputException(
                    Code.TOO_LARGE,
                    formula + " has a group of " + largest + " rows, and a dense covariance allows " + MOST_DENSE_ROWS
                            + ". Along a line, ar1 and ou take any number.");
        }
        for (int arm = 0; arm < design.recipe().arms().size(); arm++) {
            int wanted = arm;
            List<int[]> groups = IntStream.range(0, design.arms().length)
                    .filter(g -> design.arms()[g] == wanted)
                    .mapToObj(design.groups()::get)
                    .toList();
            String where = "In " + formula
                    + (formula.arm().isEmpty()
                            ? ""
                            : ", in the arm '" + design.recipe().arms().get(arm) + "'") + ", ";
            if (design.shape() instanceof OccasionShape shape) {
                requireSeen(design, shape, groups, where);
            } else if (groups.stream().allMatch(rows -> rows.length == 1)) {
                throw new InputException(
                        Code.NOT_ESTIMABLE, where + "no group has two rows, so no correlation can be estimated.");
            }
        }
        if (design.parameterCount() >= frame.rowCount()) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    formula + " has " + design.parameterCount() + " parameters for " + frame.rowCount()
                            + " rows. Choose a simpler structure.");
        }
    }

    private static void requireSeen(ResidualDesign design, OccasionShape shape, List<int[]> groups, String where) {
        List<String> labels = design.recipe().scale().labels();
        boolean[][] seen = new boolean[labels.size()][labels.size()];
        for (int[] rows : groups) {
            for (int i = 0; i < rows.length; i++) {
                for (int j = 0; j <= i; j++) {
                    seen[(int) design.places()[rows[i]][0]][(int) design.places()[rows[j]][0]] = true;
                }
            }
        }
        shape.undetermined(pair -> seen[pair.later()][pair.earlier()]).ifPresent(pair -> {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    where
                            + (pair.later() == pair.earlier()
                                    ? "no row is at the occasion '" + labels.get(pair.later()) + "', so its variance"
                                    : "no group has both the occasions '" + labels.get(pair.earlier()) + "' and '"
                                            + labels.get(pair.later()) + "', so their covariance")
                            + " cannot be estimated. Choose a structure with fewer parameters, or leave out an"
                            + " occasion.");
        });
    }
}
