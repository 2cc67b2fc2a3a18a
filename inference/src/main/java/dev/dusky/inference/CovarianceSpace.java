package dev.dusky.inference;

import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.spi.CovarianceStructure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.ConvergenceException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.slf4j.LoggerFactory;

/**
 * The covariances V = sum of Z (A x L L') Z' that some random terms can give the rows, seen through the products s'Vr
 * of random vectors. Two covariances that differ do so in almost every product, so a few dozen products settle whether
 * one model can match another, with no n-by-n matrix and whatever its structures are.
 */
final class CovarianceSpace {
    /** The misfit, as a share of the products' size, that is no more than the search's own error. */
    private static final double MATCHED = 1e-7;

    /** The misfit at which the search stops. A variance that must be zero is then of this order. */
    private static final double EXACT = 1e-13;

    /** In whitened units, in which the covariances to be matched are near 1. */
    private static final double NO_VARIANCE = 1e-8;

    /** The least squares can end in a local minimum, so a miss counts only after several starts. */
    private static final int STARTS = 12;

    private static final int MOST_STEPS = 150;

    private final CovarianceParameters covariances;

    /** By product and term, the M for which that term's part of s'Vr is the sum of the entries of M times L L'. */
    private final List<List<double[][]>> products = new ArrayList<>();

    /**
     * The entries above the diagonal of the unrestricted terms' factors, which follow theta in a point. A triangular
     * factor reaches a singular covariance only along a curved valley, where a search stalls; a full one has none.
     */
    private final List<Entry> upper = new ArrayList<>();

    private record Entry(int term, int row, int column) {}

    /** A point that gives the wanted products, and its misfit as a share of their size. */
    private record Match(double[] point, double misfit) {
        /** A variance that should be zero is left as large as the misfit, times a modest factor. */
        double none() {
            return Math.max(NO_VARIANCE, 100 * misfit);
        }
    }

    private CovarianceSpace(List<RandomTerm> terms, int rowCount, int vectors) {
        for (int t = 0; t < terms.size(); t++) {
            int width = terms.get(t).columnNames().size();
            boolean unrestricted = terms.get(t).structure().equals(CovarianceStructure.DEFAULT);
            for (int entry = 0; unrestricted && entry < width * width; entry++) {
                if (entry % width > entry / width) {
                    upper.add(new Entry(t, entry / width, entry % width));
                }
            }
        }
        RandomDesign random = new RandomDesign(terms, rowCount, Workers.SERIAL);
        covariances = new CovarianceParameters(random, 1);
        SplittableRandom source = new SplittableRandom(1);
        List<double[]> earlier = new ArrayList<>();
        while (earlier.size() < vectors) {
            double[] sums =
                    random.transposeTimes(source.doubles(rowCount, -1, 1).toArray());
            double[] related = random.relationshipTimes(sums);
            earlier.forEach(other -> products.add(random.terms().stream()
                    .map(term -> term.outer(other, related))
                    .toList()));
            earlier.add(sums);
        }
    }

    /** Where the covariances of the smaller terms lie among those of the larger. */
    static Containment compare(List<RandomTerm> smaller, List<RandomTerm> larger, int rowCount) {
        if (smaller.isEmpty() || larger.isEmpty()) {
            return !smaller.isEmpty()
                    ? Containment.OUTSIDE
                    : larger.isEmpty()
                            ? Containment.INSIDE
                            : larger.stream().anyMatch(term -> term.covariance().deficiency() > 0)
                                    ? Containment.BELOW_RANK
                                    : Containment.ON_BOUNDARY;
        }
        // With twice as many products as parameters and 20 more, no match is a coincidence.
        int count = larger.stream()
                .mapToInt(term -> term.covariance().parameters().size())
                .sum();
        int vectors = 2 + (int) Math.sqrt(4.0 * count + 40);
        CovarianceSpace inner = new CovarianceSpace(smaller, rowCount, vectors);
        CovarianceSpace outer = new CovarianceSpace(larger, rowCount, vectors);
        SplittableRandom random = new SplittableRandom(2);
        boolean boundary = true;
        boolean belowRank = true;
        // On each side of the start, since a structure may reach only the positive correlations of another.
        for (int side : new int[] {1, -1}) {
            Optional<Match> match =
                    outer.match(inner.values(inner.typical(() -> side * random.nextDouble(0.15, 0.35))), random);
            if (match.isEmpty()) {
                return Containment.OUTSIDE;
            }
            int[] lost = outer.lostDimensions(match.get(), larger);
            boundary &= Arrays.stream(lost).anyMatch(dimensions -> dimensions > 0) || outer.isAtBound(match.get());
            belowRank &= IntStream.range(0, lost.length)
                    .anyMatch(t -> lost[t] > 0 && larger.get(t).covariance().deficiency() > 0);
        }
        return belowRank ? Containment.BELOW_RANK : boundary ? Containment.ON_BOUNDARY : Containment.INSIDE;
    }

    /** The starting parameters, each moved by its own amount. */
    private double[] typical(DoubleSupplier shift) {
        return bounded(Arrays.stream(Arrays.copyOf(
                        covariances.start(), covariances.parameters().size() + upper.size()))
                .map(start -> start + shift.getAsDouble())
                .toArray());
    }

    private double[] bounded(double[] theta) {
        return IntStream.range(0, theta.length)
                .mapToDouble(j -> {
                    double bound = lowerBound(j);
                    return theta[j] < bound ? 2 * bound - theta[j] : theta[j];
                })
                .toArray();
    }

    private double lowerBound(int j) {
        return j < covariances.parameters().size()
                ? covariances.parameters().get(j).lowerBound()
                : Double.NEGATIVE_INFINITY;
    }

    private TermMatrices factors(double[] point) {
        TermMatrices factors = covariances.factors(point);
        for (int k = 0; k < upper.size(); k++) {
            Entry entry = upper.get(k);
            factors.get(entry.term)[entry.row][entry.column] +=
                    point[covariances.parameters().size() + k];
        }
        return factors;
    }

    private double[] values(double[] theta) {
        List<double[][]> matrices = matrices(theta);
        return products.stream()
                .mapToDouble(product -> IntStream.range(0, matrices.size())
                        .mapToDouble(t -> Matrices.dot(product.get(t), matrices.get(t)))
                        .sum())
                .toArray();
    }

    private List<double[][]> matrices(double[] theta) {
        return factors(theta).list().stream()
                .map(factor -> Matrices.outer(factor, factor))
                .toList();
    }

    /** By product and then parameter. */
    private double[][] jacobian(double[] theta) {
        TermMatrices factors = factors(theta);
        int own = covariances.parameters().size();
        return Matrices.transpose(IntStream.range(0, theta.length)
                .mapToObj(j -> {
                    int term = j < own ? covariances.termOf(j) : upper.get(j - own).term;
                    int width = factors.get(term).length;
                    double[][] ofFactor = j < own ? covariances.derivative(theta, j) : new double[width][width];
                    if (j >= own) {
                        ofFactor[upper.get(j - own).row][upper.get(j - own).column] = 1;
                    }
                    double[][] derivative =
                            Matrices.scale(Matrices.symmetrised(Matrices.outer(ofFactor, factors.get(term))), 2);
                    return products.stream()
                            .mapToDouble(product -> Matrices.dot(product.get(term), derivative))
                            .toArray();
                })
                .toArray(double[][]::new));
    }

    /** Parameters that give these products, by least squares from scattered starts. */
    private Optional<Match> match(double[] wanted, SplittableRandom random) {
        double size = Math.sqrt(Vectors.dot(wanted, wanted));
        for (int attempt = 0; attempt < STARTS; attempt++) {
            double reach = 0.1 + 0.1 * attempt;
            LeastSquaresProblem problem = new LeastSquaresBuilder()
                    .start(typical(() -> random.nextDouble(-reach, reach)))
                    .model(this::values, this::jacobian)
                    .target(wanted)
                    .parameterValidator(theta -> new ArrayRealVector(bounded(theta.toArray())))
                    .checker((step, before, now) -> step >= MOST_STEPS || now.getCost() < EXACT * size)
                    .maxEvaluations(Integer.MAX_VALUE)
                    .maxIterations(Integer.MAX_VALUE)
                    .build();
            try {
                LeastSquaresOptimizer.Optimum best = new LevenbergMarquardtOptimizer()
                        .withInitialStepBoundFactor(1)
                        .optimize(problem);
                if (best.getCost() < MATCHED * size) {
                    return Optional.of(new Match(best.getPoint().toArray(), best.getCost() / size));
                }
            } catch (ConvergenceException stuck) {
                LoggerFactory.getLogger(CovarianceSpace.class)
                        .debug("A search for a matching covariance stopped.", stuck);
            }
        }
        return Optional.empty();
    }

    /** By term, the directions of no variance beyond those that it lacks by design. */
    private int[] lostDimensions(Match match, List<RandomTerm> terms) {
        List<double[][]> matrices = matrices(match.point);
        return IntStream.range(0, terms.size())
                .map(t -> (int) Arrays.stream(Matrices.eigen(matrices.get(t)).values())
                                .filter(variance -> variance < match.none())
                                .count()
                        - terms.get(t).covariance().deficiency())
                .toArray();
    }

    private boolean isAtBound(Match match) {
        return IntStream.range(0, match.point.length).anyMatch(j -> match.point[j] - lowerBound(j) < match.none());
    }
}
