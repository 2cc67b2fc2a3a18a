package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Warning;
import dev.dusky.internal.designs.Extents;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.designs.Places;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Kernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Codes a term over times or places as one coefficient, whose levels are the pairs of a group and a place that occur. A
 * column for each place would cost the rows times the places.
 */
final class KernelCoding {
    /** Up to here an autoregression keeps a coefficient for each occasion, which every method can fit. */
    private static final int MOST_NARROW = 100;

    /**
     * So does a longer one, as the first release reported it, while its groups times its occasions cubed are within
     * this.
     */
    private static final double AFFORDABLE = 1e9;

    /** A fit takes time as the cube of this, and memory as its square. */
    private static final int MOST_DENSE = 5000;

    private final RandomSpecification term;
    private final CovarianceStructure structure;
    private final Frame frame;
    private final Column group;
    private final String label;

    KernelCoding(RandomSpecification term, CovarianceStructure structure, Frame frame, Column group) {
        this.term = term;
        this.structure = structure;
        this.frame = frame;
        this.group = group;
        label = term.structure() + term.label();
    }

    /** The variable of a term that is written {@code 0 + variable}. */
    static Optional<Expression> soleVariable(RandomSpecification term) {
        List<Expression> variables = term.columns().variables().toList();
        return !term.columns().intercept() && variables.size() == 1 ? Optional.of(variables.get(0)) : Optional.empty();
    }

    /**
     * Empty if the term is to have a coefficient for each of its columns.
     *
     * @param isPlain whether the group has neither a relationship nor members
     */
    Optional<RandomTerm> term(Evaluator whole, boolean isPlain, Predictor predictor) {
        Optional<Expression> variable =
                soleVariable(term).filter(sole -> frame.variable(sole).size() == 1);
        if (structure.takesCoordinates()) {
            if (variable.isEmpty() || !isPlain) {
                throw new InputException(
                        Code.FORMULA,
                        isPlain
                                ? term.structure() + " needs one variable of times or places and no intercept, as in "
                                        + term.structure() + "(0 + numFactor(x) | group), not " + term.label()
                                        + ". Put several coordinates in one numFactor(x, y)."
                                : "The group of " + label + " cannot have a relationship or members.");
            }
            Column column = frame.column(variable.get());
            Coordinates.requireFittedKind(whole.memory, variable.get(), column);
            double[][] coordinates = Coordinates.of(column, 0, frame::rowNumber);
            return Optional.of(build(column, coordinates, List.of(), whole.memory, predictor));
        }
        return variable.filter(sole -> isPlain && !frame.column(sole).isNumeric())
                .flatMap(sole -> overLags(sole, whole, predictor));
    }

    private Optional<RandomTerm> overLags(Expression variable, Evaluator whole, Predictor predictor) {
        Optional<Kernel> kernel = structure.kernel(new Kernel.Extent(label, 1, 1, 1));
        if (kernel.isEmpty()) {
            return Optional.empty();
        }
        List<String> occasions = TermCoding.occasions(variable, frame, whole);
        if (kernel.get().isMarkov()
                && (occasions.size() <= MOST_NARROW
                        || group.levels().size() * Math.pow(occasions.size(), 3) <= AFFORDABLE)
                && group.levels().size() > 1) {
            return Optional.empty();
        }
        Column column = frame.column(variable);
        List<Warning> warnings =
                new ArrayList<>(PredictorChecks.ofFactor(frame.evaluator.table, variable, column, frame::rowNumber));
        double[][] positions = Lags.of(column, occasions, frame::rowNumber);
        warnings.addAll(structure
                .bind(OccasionColumns.of(term.label(), variable, occasions, positions))
                .warnings());
        whole.memory.levels.put(LearnedPlaces.occasionsKey(term), occasions);
        return Optional.of(build(column, positions, warnings, whole.memory, predictor));
    }

    private RandomTerm build(
            Column column, double[][] coordinates, List<Warning> warnings, Memory memory, Predictor predictor) {
        int[] groups = group.codes();
        Comparator<Integer> byLevel = Comparator.<Integer>comparingInt(row -> groups[row])
                .thenComparing(row -> coordinates[row], Arrays::compare);
        List<Integer> firstRows = new ArrayList<>();
        int[] levelOfRows = new int[groups.length];
        int[] starts = new int[group.levels().size() + 1];
        for (Integer row :
                IntStream.range(0, groups.length).boxed().sorted(byLevel).toList()) {
            if (firstRows.isEmpty() || byLevel.compare(firstRows.get(firstRows.size() - 1), row) != 0) {
                firstRows.add(row);
            }
            levelOfRows[row] = firstRows.size() - 1;
            starts[groups[row] + 1] = firstRows.size();
        }
        double[][] axes = IntStream.range(0, coordinates[0].length)
                .mapToObj(axis -> Arrays.stream(coordinates)
                        .mapToDouble(place -> place[axis])
                        .toArray())
                .toArray(double[][]::new);
        Places places = new Places(
                group.levels(),
                starts,
                firstRows.stream().map(row -> coordinates[row]).toArray(double[][]::new),
                Extents.of(label, axes, groups));
        KernelCovariance covariance = new KernelCovariance(kernel(structure, places), places, List.copyOf(warnings));
        if (!covariance.isChain() && places.largestGroup() > MOST_DENSE) {
            throw new InputException(
                    Code.TOO_LARGE,
                    "A group of " + label + " has " + places.largestGroup() + " places, and the limit is " + MOST_DENSE
                            + ". Round the coordinates to a grid, or split the region into groups. Only ar1, and ou or"
                            + " exp along one coordinate, have no limit.");
        }
        LearnedPlaces.remember(term, places, memory);
        return new EvaluatedTerm(
                group.name(),
                firstRows.stream()
                        .map(row -> group.cell(row) + ":" + column.cell(row))
                        .toList(),
                levelOfRows,
                List.of(column.name()),
                LearnedPlaces.ones(groups.length),
                term.structure(),
                covariance,
                Optional.empty(),
                predictor);
    }

    static Kernel kernel(CovarianceStructure structure, Places places) {
        return structure
                .kernel(places.extent())
                .orElseThrow(() -> new InputException(
                        Code.FORMULA, "The structure of " + places.extent().label() + " gives no kernel."));
    }
}
