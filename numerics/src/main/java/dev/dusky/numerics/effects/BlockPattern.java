package dev.dusky.numerics.effects;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.resources.Room;
import dev.dusky.internal.survival.Baseline;
import dev.dusky.numerics.linear.MinimumDegree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The pattern shared by Z'BZ, H and the needed part of its inverse. A matrix on it is one array of entries. */
public final class BlockPattern {
    /** A likelihood that couples its rows fills the whole matrix, which limits the number of effects. */
    static final int MOST_COUPLED_EFFECTS = 6000;

    public final int[] rows;
    public final int[] columns;
    private final RandomDesign random;
    private final List<Panel> panels = new ArrayList<>();
    private final boolean full;
    private final @Nullable Border border;

    public BlockPattern(RandomDesign random, boolean full) {
        this(random, full, RowLinks.NONE);
    }

    /** With room for Z'BZ where B has entries at these links. */
    public BlockPattern(RandomDesign random, boolean full, RowLinks links) {
        this.random = random;
        this.full = full;
        border = null;
        if (full && random.columnCount() > MOST_COUPLED_EFFECTS) {
            throw new InputException(
                    Code.TOO_LARGE,
                    "This family links every pair of random effects, and allows at most " + MOST_COUPLED_EFFECTS
                            + " of them; the model has " + random.columnCount() + ".");
        }
        List<TermBlock> terms = random.terms();
        int size = 0;
        for (int s = 0; s < terms.size(); s++) {
            for (int t = 0; t <= s; t++) {
                Panel.Pairs own = s == t ? within(terms.get(s)) : between(terms.get(s), terms.get(t));
                Panel panel = new Panel(terms, s, t, size, links.extend(own, terms.get(s), terms.get(t)));
                panels.add(panel);
                size = panel.end();
            }
        }
        // The pattern, its analysis, and the matrices on it that two evaluations hold at once.
        Room.require(90.0 * size, "Linking " + random.columnCount() + " random effects");
        rows = new int[size];
        columns = new int[size];
        panels.forEach(panel -> panel.locate(rows, columns));
    }

    /** A pattern with a border for the knots of a baseline hazard. */
    BlockPattern(BlockPattern plain, Baseline baseline) {
        random = plain.random;
        full = false;
        panels.addAll(plain.panels);
        border = new Border(random, baseline, plain.size());
        Room.require(90.0 * border.end, "Linking " + random.columnCount() + " frailties to the baseline hazard");
        rows = Arrays.copyOf(plain.rows, border.end);
        columns = Arrays.copyOf(plain.columns, border.end);
        border.locate(rows, columns);
    }

    public Optional<Border> border() {
        return Optional.ofNullable(border);
    }

    boolean isFull() {
        return full;
    }
    /** Whether no entry links two levels of a term. */
    public boolean hasSeparateLevels(int term) {
        return diagonalPanel(term).rowLevels.length == diagonalPanel(term).down.levelCount;
    }

    /** The number of entries. */
    public int size() {
        return rows.length;
    }

    /** Where the entry for two of a row's effects lies; each is given by its term and column. */
    public int entry(int row, int term, int column, int otherTerm, int otherColumn) {
        return term < otherTerm
                ? entry(row, otherTerm, otherColumn, term, column)
                : panels.get(term * (term + 1) / 2 + otherTerm).atRow(row, column, otherColumn);
    }

    /** Z'WZ, where W is the same within each layer and links none. */
    public double[] crossProducts(double[] weights) {
        return crossProducts((layer, other) -> layer == other ? weights : null);
    }

    /** A vector over the rows for a layer and one that is no later; null stands for zeros. */
    public interface ByLayers {
        double @Nullable [] of(int layer, int other);
    }

    /** Z'WZ, where each row has a small matrix of weights among the layers. */
    public double[] crossProducts(ByLayers weights) {
        double[] matrix = new double[rows.length];
        random.workers.run(panels.size(), place -> {
            Panel panel = panels.get(place);
            double[] own = weights.of(panel.down.layer, panel.across.layer);
            if (own != null) {
                panel.addCrossProducts(own, matrix);
            }
        });
        return matrix;
    }

    /** Sets a vector over the rows to the diagonal of Z M Z' in the mean's layer. */
    public void quadraticForms(double[] matrix, double[] forms) {
        Arrays.fill(forms, 0);
        addQuadraticForms(matrix, (layer, other) -> layer == 0 ? forms : null, forms.length);
    }

    /** Adds each row's entry of Z M Z' for two layers, twice if they differ. */
    public void addQuadraticForms(double[] matrix, ByLayers forms, int rowCount) {
        random.workers.split(rowCount, (from, to) -> {
            for (Panel panel : panels) {
                double[] own = forms.of(panel.down.layer, panel.across.layer);
                if (own != null) {
                    panel.addQuadraticForms(matrix, own, from, to);
                }
            }
        });
    }

    public double[] times(double[] matrix, double[] vector) {
        double[] product = new double[vector.length];
        for (Panel panel : panels) {
            panel.addTimes(matrix, vector, product);
        }
        if (border != null) {
            border.addTimes(matrix, vector, product);
        }
        return product;
    }

    /** L'ML. */
    public double[] transform(double[] matrix, TermMatrices factors) {
        double[] transformed = new double[matrix.length];
        for (Panel panel : panels) {
            panel.transform(matrix, factors.get(panel.rowTerm), factors.get(panel.columnTerm), transformed);
        }
        if (border != null) {
            border.transform(matrix, factors, transformed);
        }
        return transformed;
    }

    /** The derivative of trace(S L'ML) in each term's L. */
    TermMatrices traceGradient(double[] matrix, double[] weights, TermMatrices factors) {
        TermMatrices gradients = random.zeros();
        for (Panel panel : panels) {
            panel.addTraceGradient(matrix, weights, factors, gradients);
        }
        if (border != null) {
            border.addTraceGradient(matrix, weights, gradients);
        }
        return gradients;
    }

    /** The block of a matrix that belongs to one level. */
    public double[][] diagonalBlock(double[] matrix, int term, int level) {
        Panel panel = diagonalPanel(term);
        double[][] block = new double[panel.down.width][];
        for (int i = 0; i < block.length; i++) {
            block[i] = Arrays.copyOfRange(matrix, panel.at(level, i, 0), panel.at(level, i + 1, 0));
        }
        return block;
    }

    /** For each level of a term, the quadratic form of its block in a direction. */
    public double[] levelForms(double[] matrix, int term, double[] direction) {
        Panel panel = diagonalPanel(term);
        double[] forms = new double[panel.down.levelCount];
        for (int i = 0; i < direction.length; i++) {
            for (int j = 0; j < direction.length; j++) {
                for (int level = 0; level < forms.length; level++) {
                    forms[level] += direction[i] * direction[j] * matrix[panel.at(level, i, j)];
                }
            }
        }
        return forms;
    }

    /** Q. */
    public double[] precision() {
        double[] matrix = new double[rows.length];
        for (int t = 0; t < random.terms().size(); t++) {
            Panel panel = diagonalPanel(t);
            LevelPrecision precision = panel.down.precision;
            int below = panel.down.levelCount;
            for (int entry = 0;
                    entry < (precision == null ? panel.down.levelCount : precision.values.length);
                    entry++) {
                int block = entry;
                if (precision != null) {
                    int row = precision.rows[entry];
                    int column = precision.columns[entry];
                    block = row == column ? row : full ? panel.down.levelCount + row * (row - 1) / 2 + column : below++;
                }
                for (int c = 0; c < panel.down.width; c++) {
                    matrix[panel.at(block, c, c)] = precision == null ? 1 : precision.values[entry];
                }
            }
        }
        return matrix;
    }

    /** The effects in order of elimination: the largest term if its levels are independent, then by minimum degree. */
    public int[] eliminationOrder() {
        List<TermBlock> terms = random.terms();
        if (full || (terms.size() == 1 && hasSeparateLevels(0)) || terms.isEmpty()) {
            return IntStream.range(0, random.columnCount()).toArray();
        }
        // A level's node is numbered by its first effect's place among all levels.
        int[] firstNodes = new int[terms.size() + 1];
        for (int t = 0; t < terms.size(); t++) {
            firstNodes[t + 1] = firstNodes[t] + terms.get(t).levelCount;
        }
        IntStream.Builder from = IntStream.builder();
        IntStream.Builder to = IntStream.builder();
        for (Panel panel : panels) {
            for (int block = 0; block < panel.rowLevels.length; block++) {
                if (!panel.isDiagonal(block)) {
                    from.add(firstNodes[panel.rowTerm] + panel.rowLevels[block]);
                    to.add(firstNodes[panel.columnTerm] + panel.columnLevels[block]);
                }
            }
        }
        int largest = terms.indexOf(Collections.max(terms, Comparator.comparingInt(TermBlock::size)));
        IntPredicate first =
                node -> hasSeparateLevels(largest) && node >= firstNodes[largest] && node < firstNodes[largest + 1];
        int[] order = new int[random.columnCount()];
        int next = 0;
        for (int node : MinimumDegree.order(
                firstNodes[terms.size()], from.build().toArray(), to.build().toArray(), first)) {
            int found = Arrays.binarySearch(firstNodes, node);
            int t = found >= 0 ? found : -found - 2;
            TermBlock term = terms.get(t);
            for (int c = 0; c < term.width; c++) {
                order[next++] = term.offset + (node - firstNodes[t]) * term.width + c;
            }
        }
        return order;
    }

    private Panel diagonalPanel(int term) {
        return panels.get(term * (term + 3) / 2);
    }

    private Panel.Pairs within(TermBlock term) {
        IntStream.Builder rowLevels = IntStream.builder();
        IntStream.Builder columnLevels = IntStream.builder();
        IntStream.range(0, term.levelCount).forEach(rowLevels.andThen(columnLevels));
        if (full) {
            for (int row = 0; row < term.levelCount; row++) {
                for (int column = 0; column < row; column++) {
                    rowLevels.add(row);
                    columnLevels.add(column);
                }
            }
        } else if (term.precision != null) {
            for (int entry = 0; entry < term.precision.rows.length; entry++) {
                if (term.precision.rows[entry] != term.precision.columns[entry]) {
                    rowLevels.add(term.precision.rows[entry]);
                    columnLevels.add(term.precision.columns[entry]);
                }
            }
        }
        return new Panel.Pairs(rowLevels.build().toArray(), columnLevels.build().toArray(), term.levelOfRows);
    }

    private Panel.Pairs between(TermBlock down, TermBlock across) {
        int[] blockOfRows = new int[down.levelOfRows.length];
        if (full) {
            int width = across.levelCount;
            Arrays.setAll(blockOfRows, row -> down.levelOfRows[row] * width + across.levelOfRows[row]);
            return new Panel.Pairs(
                    IntStream.range(0, down.levelCount * width)
                            .map(block -> block / width)
                            .toArray(),
                    IntStream.range(0, down.levelCount * width)
                            .map(block -> block % width)
                            .toArray(),
                    blockOfRows);
        }
        int[] rowLevels = new int[blockOfRows.length];
        int[] columnLevels = new int[blockOfRows.length];
        int[] latest = new int[across.levelCount];
        Arrays.fill(latest, -1);
        int count = 0;
        for (int row : Buckets.of(down.levelOfRows, down.levelCount).members()) {
            int level = across.levelOfRows[row];
            if (latest[level] < 0 || rowLevels[latest[level]] != down.levelOfRows[row]) {
                rowLevels[count] = down.levelOfRows[row];
                columnLevels[count] = level;
                latest[level] = count++;
            }
            blockOfRows[row] = latest[level];
        }
        return new Panel.Pairs(Arrays.copyOf(rowLevels, count), Arrays.copyOf(columnLevels, count), blockOfRows);
    }
}
