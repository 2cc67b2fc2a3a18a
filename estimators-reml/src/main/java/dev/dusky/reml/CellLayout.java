package dev.dusky.reml;

import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.effects.Blocks;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.marginal.MarginalDesigns;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** A binomial design whose fixed effects are one mean for each cell, split into blocks of rows that share no level. */
final class CellLayout {
    /** The work grows as the cube of a block's rows; at this many an iteration takes seconds. */
    static final int MOST_ROWS = 2000;

    /** The factors that two rows share are kept as the bits of an int. */
    private static final int MOST_FACTORS = 20;

    /** As it was given. The rows below are its observations, of which it may have several in a row. */
    final Design design;

    final Settings settings;
    final MeanVarianceDensity moments;
    final int[] cellOfRows;
    final int cellCount;
    /** Each factor's level of each row. */
    final int[][] levels;

    final double[] trials;
    final double[] proportions;
    final List<int[]> blocks;
    /** Each cell's number of trials, and proportion of successes. */
    final double[] cellTrials;

    final double[] cellProportions;
    final List<String> cellLabels;
    /** Takes cell values to coefficients of X. */
    final double[][] toCoefficients;

    private CellLayout(Design given, Design design, Settings settings) {
        this.settings = settings;
        this.design = given;
        int[] cells = Objects.requireNonNull(
                MarginalDesigns.cells(design, design.fixedNames().size()));
        moments = MarginalDesigns.moments(design);
        cellCount = design.fixedNames().size();
        double[][] columns = design.fixedColumns();

        Table data = design.data();
        int[] firstRows = MarginalDesigns.firstRows(design, cells);
        int[] ranks = new int[cellCount];
        IntStream.range(0, cellCount).forEach(rank -> ranks[cells[firstRows[rank]]] = rank);
        cellOfRows = Arrays.stream(cells).map(cell -> ranks[cell]).toArray();
        cellLabels = Arrays.stream(firstRows)
                .mapToObj(row -> MarginalDesigns.cellLabel(design, data, row))
                .toList();
        Orthogonalisation square = Orthogonalisation.of(Arrays.stream(columns)
                .map(column -> Matrices.select(column, firstRows))
                .toArray(double[][]::new));
        toCoefficients = Matrices.scale(Matrices.multiply(square.inverseTriangle(), square.columns()), 1.0 / cellCount);
        levels = design.randomTerms().stream().map(RandomTerm::levelOfRows).toArray(int[][]::new);
        trials = MarginalDesigns.trials(design);
        proportions =
                IntStream.range(0, trials.length).mapToDouble(moments::response).toArray();
        blocks = Blocks.of(design).rows();
        cellTrials = new double[cellCount];
        cellProportions = new double[cellCount];
        for (int row = 0; row < trials.length; row++) {
            cellTrials[cellOfRows[row]] += trials[row];
            cellProportions[cellOfRows[row]] += trials[row] * proportions[row];
        }
        Arrays.setAll(cellProportions, cell -> cellProportions[cell] / cellTrials[cell]);
    }

    /** The layout of a design that was not refused. */
    static CellLayout of(Design design, Settings settings) {
        return new CellLayout(design, MarginalDesigns.observations(design), settings);
    }

    static Optional<String> refusal(Design design) {
        return MarginalDesigns.refusalUnlessBinomial(design).or(() -> ownRefusal(design));
    }

    /** The factors whose level two rows share, one bit each. */
    int shared(int row, int other) {
        int mask = 0;
        for (int factor = 0; factor < levels.length; factor++) {
            mask |= levels[factor][row] == levels[factor][other] ? 1 << factor : 0;
        }
        return mask;
    }

    private static Optional<String> ownRefusal(Design design) {
        if (design.link().equals("log")) {
            return Optional.of("under the log link normal effects give probabilities above 1");
        }
        if (design.link().equals("identity")) {
            return Optional.of("under the identity link normal effects give probabilities below 0 and above 1");
        }
        if (design.randomTerms().size() > MOST_FACTORS) {
            return Optional.of("it takes at most " + MOST_FACTORS + " random terms, and there are "
                    + design.randomTerms().size());
        }
        Optional<String> fault = CellMeans.fault(design);
        if (fault.isPresent()) {
            return Optional.of(fault.get()
                    + ", and it needs the fixed effects to be one mean for each cell (one factor, or a full "
                    + "interaction, with no covariate or offset), because only then is the "
                    + "marginal mean linear in them");
        }
        // The rows as given have the same cells and blocks as their observations, which may be too many to list.
        CellLayout layout = new CellLayout(design, design, Settings.defaults());
        double[] frequencies = Frequencies.of(design);
        long largest = layout.blocks.stream()
                .mapToLong(block -> Math.round(
                        Arrays.stream(Matrices.select(frequencies, block)).sum()))
                .max()
                .orElse(0);
        if (largest > MOST_ROWS) {

            return Optional.of("the random effects of " + Names.groups(design.randomTerms()) + " connect " + largest
                    + " rows, and this dense method allows " + MOST_ROWS + " in one block"
                    + (Frequencies.isTabulated(design)
                            ? "; a row counts as often as its weight says, so write cbind(successes, failures) instead"
                            : ""));
        }
        return IntStream.range(0, layout.cellCount)
                .filter(cell -> layout.cellProportions[cell] <= 0 || layout.cellProportions[cell] >= 1)
                .boxed()
                .findFirst()
                .map(cell -> "every trial in the cell '" + layout.cellLabels.get(cell)
                        + "' has the same outcome, which leaves it no variance");
    }
}
