package dev.dusky.numerics.effects;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.TermMatrices;
import java.util.List;

/**
 * The part of a symmetric matrix over the effects that links two terms: a small dense block for each pair of levels
 * that meet. Within one term, the diagonal blocks come first and the rest lie below the diagonal. The blocks' entries
 * lie by rows in an array shared by all panels.
 */
final class Panel {
    final int rowTerm;
    final int columnTerm;
    final TermBlock down;
    final TermBlock across;
    final int start;
    final int[] rowLevels;
    final int[] columnLevels;
    private final int[] blockOfRows;
    private final int diagonalCount;
    private final int area;

    /** The pairs of levels that have a block, and the block into which each row of the data falls. */
    record Pairs(int[] rowLevels, int[] columnLevels, int[] blockOfRows) {}

    Panel(List<TermBlock> terms, int rowTerm, int columnTerm, int start, Pairs pairs) {
        this.rowTerm = rowTerm;
        this.columnTerm = columnTerm;
        this.start = start;
        down = terms.get(rowTerm);
        across = terms.get(columnTerm);
        rowLevels = pairs.rowLevels();
        columnLevels = pairs.columnLevels();
        blockOfRows = pairs.blockOfRows();
        diagonalCount = rowTerm == columnTerm ? down.levelCount : 0;
        area = down.width * across.width;
    }

    int end() {
        long end = start + (long) rowLevels.length * area;
        if (end > Integer.MAX_VALUE - 8) {
            throw new InputException(
                    Code.TOO_LARGE,
                    "The random effects are linked by " + end
                            + " entries or more, which no array holds. Use fewer coefficients.");
        }
        return (int) end;
    }

    boolean isDiagonal(int block) {
        return block < diagonalCount;
    }

    int at(int block, int i, int j) {
        return start + block * area + i * across.width + j;
    }

    /** Where a row's block has an entry. */
    int atRow(int row, int i, int j) {
        return at(blockOfRows[row], i, j);
    }

    void locate(int[] rows, int[] columns) {
        for (int block = 0; block < rowLevels.length; block++) {
            for (int i = 0; i < down.width; i++) {
                for (int j = 0; j < across.width; j++) {
                    rows[at(block, i, j)] = down.offset + rowLevels[block] * down.width + i;
                    columns[at(block, i, j)] = across.offset + columnLevels[block] * across.width + j;
                }
            }
        }
    }

    /** Adds this panel's part of Z'WZ. */
    void addCrossProducts(double[] weights, double[] matrix) {
        if (down.isIntercept && across.isIntercept) {
            for (int row = 0; row < weights.length; row++) {
                matrix[start + blockOfRows[row]] += weights[row];
            }
            return;
        }
        for (int i = 0; i < down.width; i++) {
            double[] left = down.columns[i];
            for (int row = 0; row < weights.length; row++) {
                if (left[row] != 0) {
                    double weighted = weights[row] * left[row];
                    int first = at(blockOfRows[row], i, 0);
                    for (int j = 0; j < across.width; j++) {
                        matrix[first + j] += weighted * across.columns[j][row];
                    }
                }
            }
        }
    }

    /** Adds this panel's part of the diagonal of Z M Z'. */
    void addQuadraticForms(double[] matrix, double[] forms, int from, int to) {
        double count = rowTerm == columnTerm ? 1 : 2;
        if (down.isIntercept && across.isIntercept) {
            for (int row = from; row < to; row++) {
                forms[row] += count * matrix[start + blockOfRows[row]];
            }
            return;
        }
        for (int i = 0; i < down.width; i++) {
            double[] left = down.columns[i];
            for (int row = from; row < to; row++) {
                if (left[row] != 0) {
                    int first = at(blockOfRows[row], i, 0);
                    double sum = 0;
                    for (int j = 0; j < across.width; j++) {
                        sum += matrix[first + j] * across.columns[j][row];
                    }
                    forms[row] += count * left[row] * sum;
                }
            }
        }
    }

    /** Adds this panel's part of M v, and its mirror image's. */
    void addTimes(double[] matrix, double[] vector, double[] product) {
        if (isTwoByTwo() && diagonalCount == rowLevels.length) {
            for (int block = 0, at = start; block < rowLevels.length; block++, at += 4) {
                int row = down.offset + 2 * rowLevels[block];
                product[row] += matrix[at] * vector[row] + matrix[at + 1] * vector[row + 1];
                product[row + 1] += matrix[at + 2] * vector[row] + matrix[at + 3] * vector[row + 1];
            }
            return;
        }
        if (across.width > 2) {
            addTimesByBlock(matrix, vector, product);
            return;
        }
        for (int i = 0; i < down.width; i++) {
            for (int j = 0; j < across.width; j++) {
                int at = at(0, i, j);
                for (int block = 0; block < rowLevels.length; block++, at += area) {
                    int row = down.offset + rowLevels[block] * down.width + i;
                    int column = across.offset + columnLevels[block] * across.width + j;
                    product[row] += matrix[at] * vector[column];
                    if (block >= diagonalCount) {
                        product[column] += matrix[at] * vector[row];
                    }
                }
            }
        }
    }

    private void addTimesByBlock(double[] matrix, double[] vector, double[] product) {
        for (int block = 0, at = start; block < rowLevels.length; block++) {
            int row = down.offset + rowLevels[block] * down.width;
            int column = across.offset + columnLevels[block] * across.width;
            for (int i = 0; i < down.width; i++, at += across.width) {
                product[row + i] += rowTimes(matrix, at, vector, column);
                double mirrored = block < diagonalCount ? 0 : vector[row + i];
                for (int j = 0; mirrored != 0 && j < across.width; j++) {
                    product[column + j] += matrix[at + j] * mirrored;
                }
            }
        }
    }

    private double rowTimes(double[] matrix, int at, double[] vector, int column) {
        double sum = 0;
        int j = 0;
        for (; j < across.width - 3; j += 4) {
            sum += (matrix[at + j] * vector[column + j] + matrix[at + j + 1] * vector[column + j + 1])
                    + (matrix[at + j + 2] * vector[column + j + 2] + matrix[at + j + 3] * vector[column + j + 3]);
        }
        for (; j < across.width; j++) {
            sum += matrix[at + j] * vector[column + j];
        }
        return sum;
    }

    /** Sets each block of the target to left' block right. */
    void transform(double[] matrix, double[][] left, double[][] right, double[] target) {
        int end = end();
        if (area == 1) {
            double multiple = left[0][0] * right[0][0];
            for (int at = start; at < end; at++) {
                target[at] = multiple * matrix[at];
            }
            return;
        }
        if (isTwoByTwo()) {
            for (int at = start; at < end; at += 4) {
                for (int j = 0; j < 2; j++) {
                    double upper = matrix[at] * right[0][j] + matrix[at + 1] * right[1][j];
                    double lower = matrix[at + 2] * right[0][j] + matrix[at + 3] * right[1][j];
                    target[at + j] += left[0][0] * upper + left[1][0] * lower;
                    target[at + 2 + j] += left[0][1] * upper + left[1][1] * lower;
                }
            }
            return;
        }
        for (int first = 0; first < rowLevels.length; first += BlockStack.DEPTH) {
            stack(matrix, first, rowLevels.length)
                    .times(right)
                    .transposed()
                    .times(left)
                    .transposed()
                    .copyTo(target, at(first, 0, 0));
        }
    }

    /** Adds this panel's part of the derivative of trace(S L'ML) in each term's L. */
    void addTraceGradient(double[] matrix, double[] weights, TermMatrices factors, TermMatrices gradients) {
        if (area == 1) {
            double sum = 0;
            for (int block = 0; block < rowLevels.length; block++) {
                sum += (block < diagonalCount ? 1 : 2) * matrix[start + block] * weights[start + block];
            }
            gradients.get(rowTerm)[0][0] += sum * factors.get(columnTerm)[0][0];
            gradients.get(columnTerm)[0][0] += sum * factors.get(rowTerm)[0][0];
            return;
        }
        if (isTwoByTwo()) {
            addTwoByTwo(matrix, weights, factors, gradients);
            return;
        }
        for (int first = 0; first < rowLevels.length; ) {
            int end = Math.min(first + BlockStack.DEPTH, first < diagonalCount ? diagonalCount : rowLevels.length);
            BlockStack blocks = stack(matrix, first, end);
            BlockStack weighing = stack(weights, first, end);
            blocks.times(factors.get(columnTerm)).addOuter(2, weighing, gradients.get(rowTerm));
            if (first >= diagonalCount) {
                blocks.transposed()
                        .times(factors.get(rowTerm))
                        .addOuter(2, weighing.transposed(), gradients.get(columnTerm));
            }
            first = end;
        }
    }

    private void addTwoByTwo(double[] matrix, double[] weights, TermMatrices factors, TermMatrices gradients) {
        for (int block = 0, at = start; block < rowLevels.length; block++, at += 4) {
            addTwoByTwo(matrix, weights, at, 1, factors.get(columnTerm), gradients.get(rowTerm));
            if (block >= diagonalCount) {
                addTwoByTwo(matrix, weights, at, 2, factors.get(rowTerm), gradients.get(columnTerm));
            }
        }
    }

    /** Adds 2 M L S' for one block of each, whose rows have their entries so far apart: 2 transposes them. */
    private static void addTwoByTwo(
            double[] matrix, double[] weights, int at, int along, double[][] factor, double[][] sums) {
        int down = 3 - along;
        for (int i = 0; i < 2; i++) {
            double first = matrix[at + i * down] * factor[0][0] + matrix[at + i * down + along] * factor[1][0];
            double second = matrix[at + i * down] * factor[0][1] + matrix[at + i * down + along] * factor[1][1];
            sums[i][0] += 2 * (first * weights[at] + second * weights[at + along]);
            sums[i][1] += 2 * (first * weights[at + down] + second * weights[at + 3]);
        }
    }

    /** As many blocks as a stack holds, from a first and short of an end. */
    private BlockStack stack(double[] matrix, int first, int end) {
        return BlockStack.of(
                matrix, at(first, 0, 0), down.width, across.width, Math.min(BlockStack.DEPTH, end - first));
    }

    /** An intercept and one slope on each side: common enough, and small enough, to be worth writing out. */
    private boolean isTwoByTwo() {
        return down.width == 2 && across.width == 2;
    }
}
