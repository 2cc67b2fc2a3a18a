package dev.dusky.numerics.effects;

import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.spi.JointLikelihood;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The whole of Z, and the precision Q of the spherical effects. A "factors" argument holds each term's L and the shape
 * of any kernel. Q is that of the factors that were last {@linkplain #moveTo moved to}.
 */
public final class RandomDesign implements JointLikelihood.SparseRows {
    private final List<TermBlock> terms = new ArrayList<>();
    private final int size;
    private final int rowCount;
    /** The mean's predictor, and the others that have random terms. */
    public final List<Predictor> layers;
    /** For light passes over the rows. */
    public final Workers workers;

    /** Those of the terms that have one. */
    public final List<KernelLevels> kernels;

    private TermMatrices latest;
    private final TermBlock[] termOfEntry;
    private final int[] columnOfEntry;

    public RandomDesign(List<RandomTerm> randomTerms, int rowCount, Workers workers) {
        this.workers = workers.forRows(rowCount);
        this.rowCount = rowCount;
        layers = Stream.concat(Stream.of(Predictor.MEAN), randomTerms.stream().map(RandomTerm::predictor))
                .distinct()
                .toList();
        int offset = 0;
        for (RandomTerm term : randomTerms) {
            TermBlock block = new TermBlock(term, offset, layers.indexOf(term.predictor()), workers);
            terms.add(block);
            offset += block.size();
        }
        size = offset;
        kernels =
                terms.stream().map(term -> term.kernel).filter(Objects::nonNull).toList();
        latest = zeros();
        termOfEntry = terms.stream()
                .flatMap(term -> Collections.nCopies(term.width, term).stream())
                .toArray(TermBlock[]::new);
        columnOfEntry = terms.stream()
                .flatMapToInt(term -> IntStream.range(0, term.width))
                .toArray();
    }

    public List<TermBlock> terms() {
        return terms;
    }

    @Override
    public int columnCount() {
        return size;
    }

    @Override
    public int entriesPerRow() {
        return termOfEntry.length;
    }

    @Override
    public int column(int row, int entry) {
        TermBlock term = termOfEntry[entry];
        return term.offset + term.levelOfRows[row] * term.width + columnOfEntry[entry];
    }

    @Override
    public double value(int row, int entry) {
        return termOfEntry[entry].columns[columnOfEntry[entry]][row];
    }

    /** Adds Z b to a vector over the rows. */
    public void addTimes(double[] effects, double[] target) {
        workers.split(rowCount, (from, to) -> addTimes(effects, target, from, to));
    }

    public void addTimes(double[] effects, double[] target, int from, int to) {
        for (TermBlock term : terms) {
            term.addTimes(effects, target, from, to);
        }
    }

    /** Z'v. */
    public double[] transposeTimes(double[] vector) {
        double[] product = new double[size];
        workers.run(terms.size(), t -> terms.get(t).addTransposeTimes(vector, product));
        return product;
    }

    /** The same for a column in the mean's layer, at a cost that grows only with its entries. */
    public double[] transposeTimes(MatrixColumn vector) {
        if (!vector.isSparse()) {
            return transposeTimes(vector.view());
        }
        double[] product = new double[size];
        for (int entry = 0; entry < termOfEntry.length; entry++) {
            for (int at = 0; termOfEntry[entry].layer == 0 && at < vector.entryCount(); at++) {
                product[column(vector.row(at), entry)] += value(vector.row(at), entry) * vector.value(at);
            }
        }
        return product;
    }

    /** L u. */
    public double[] factorTimes(TermMatrices factors, double[] spherical) {
        double[] product = new double[size];
        for (int t = 0; t < factors.termCount(); t++) {
            terms.get(t).addTransformed(factors.get(t), spherical, product);
        }
        return product;
    }

    /** L'v. */
    public double[] factorTransposeTimes(TermMatrices factors, double[] vector) {
        return factorTimes(transposed(factors), vector);
    }

    /** Whitened effects in the user's units. */
    public double[] toUser(double[] effects) {
        return factorTimes(TermMatrices.of(terms.size(), t -> terms.get(t).toUser), effects);
    }

    /** Gives each kernel its shape in these factors, if they have one. False if that is the shape of no correlation. */
    public boolean moveTo(TermMatrices factors) {
        latest = factors;
        for (int t = 0; t < terms.size(); t++) {
            KernelLevels kernel = terms.get(t).kernel;
            if (kernel != null && factors.shape(t).length > 0 && !kernel.moveTo(factors.shape(t))) {
                return false;
            }
        }
        return true;
    }

    /** Q u. */
    public double[] precisionTimes(double[] spherical) {
        double[] product = spherical.clone();
        for (TermBlock term : terms) {
            if (term.kernel != null) {
                term.mapLevels(product, term.kernel.correlation()::precisionTimes);
            } else if (term.precision != null) {
                term.mapLevels(product, term.precision::times);
            }
        }
        return product;
    }

    /** Gives independent standard normal effects, in place, the inverse of Q as their covariance. */
    public void relate(double[] standard) {
        for (TermBlock term : terms) {
            if (term.kernel != null) {
                term.mapLevels(standard, term.kernel.correlation()::correlate);
            } else if (term.precision != null) {
                term.mapLevels(standard, term.precision::correlate);
            }
        }
    }

    /** The inverse of Q times a vector. */
    public double[] relationshipTimes(double[] vector) {
        double[] product = vector.clone();
        for (TermBlock term : terms) {
            if (term.kernel != null) {
                term.mapLevels(product, term.kernel.correlation()::times);
            } else if (term.precision != null) {
                term.mapLevels(product, term.precision::relationshipTimes);
            }
        }
        return product;
    }

    double precisionLogDeterminant() {
        return terms.stream()
                .mapToDouble(term -> term.precision == null ? 0 : term.width * term.precision.logDeterminant)
                .sum();
    }

    /** Adds a multiple of the derivative of left' L right: in each term's L, and in the shape of each kernel. */
    public void addOuter(TermMatrices sums, double multiple, double[] left, double[] right) {
        for (int t = 0; t < sums.termCount(); t++) {
            sums.add(t, multiple, terms.get(t).outer(left, right));
            KernelLevels kernel = terms.get(t).kernel;
            if (kernel != null) {
                sums.addShape(t, multiple * latest.get(t)[0][0], kernel.outer(left, right));
            }
        }
    }

    /** A zero matrix for each term. */
    public TermMatrices zeros() {
        return TermMatrices.of(terms.size(), t -> new double[terms.get(t).width][terms.get(t).width]);
    }

    static TermMatrices transposed(TermMatrices factors) {
        return TermMatrices.of(factors.termCount(), t -> Matrices.transpose(factors.get(t)));
    }
}
