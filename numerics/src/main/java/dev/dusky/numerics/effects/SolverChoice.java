package dev.dusky.numerics.effects;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.numerics.linear.Factorisation;
import dev.dusky.numerics.linear.IterativeSolver;
import dev.dusky.numerics.linear.SparseCholesky;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses between factoring the random effects' equations and iterating on them. */
public final class SolverChoice {
    /** The option by which users choose. */
    public static final Option<String> OPTION = Option.choice(
            "solver",
            "'direct' factors; 'iterative' estimates determinants from random probes; 'auto' iterates "
                    + "only where factoring is too costly",
            "auto",
            "direct",
            "iterative");
    /** The multiply-adds of a dense factorisation of order 5,000. Up to here the exact answer is worth its time. */
    private static final double AFFORDABLE = 2e10;
    /** What iterating costs in the same units, for each entry of the matrix. */
    private static final double ITERATIVE_COST = 1e4;

    private SolverChoice() {}

    public static Factorisation choose(RandomDesign random, BlockPattern pattern, Settings settings, Workers workers) {
        String wanted = settings.get(OPTION);
        // Related levels and linked rows are beyond the preconditioner.
        boolean canIterate = !random.terms().isEmpty()
                && !pattern.isFull()
                && random.terms().stream().allMatch(term -> term.precision == null)
                && IntStream.range(0, random.terms().size()).allMatch(pattern::hasSeparateLevels);
        if (wanted.equals("iterative") && !canIterate) {
            throw cannotIterate();
        }
        if (random.kernels.stream().anyMatch(kernel -> !kernel.covariance.isChain())) {
            return KernelLevels.whitened(random.kernels, pattern.rows, pattern.columns, random.columnCount(), workers);
        }
        if (!wanted.equals("iterative")) {
            int[] order = pattern.eliminationOrder();
            int coupled = random.columnCount()
                    - random.terms().stream().mapToInt(TermBlock::size).max().orElse(0);
            double limit = Math.max(AFFORDABLE, ITERATIVE_COST * pattern.size());
            if (wanted.equals("direct")
                    || !canIterate
                    || Math.pow(coupled, 3) / 6 < limit
                    || SparseCholesky.predictedCost(pattern.rows, pattern.columns, order) < limit) {
                return new SparseCholesky(pattern.rows, pattern.columns, order, workers);
            }
        }
        List<int[]> byTerm = random.terms().stream()
                .map(term ->
                        IntStream.range(term.offset, term.offset + term.size()).toArray())
                .toList();
        return new IterativeSolver(pattern.rows, pattern.columns, byTerm, settings.seed(), workers);
    }

    static InputException cannotIterate() {
        return new InputException(
                Code.NOT_APPLICABLE,
                "The iterative solver needs random effects with unrelated levels, and independent rows.");
    }
}
