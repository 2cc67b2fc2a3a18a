package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Refuses or flags designs whose variances the data cannot tell apart. */
final class Identifiability {
    private static final String CODE = "not-identifiable";

    /** Fewer repeated responses than this are common by chance among counts and categories. */
    private static final int FEWEST_REPEATS = 5;

    private Identifiability() {}

    /** Warns if the rows of each level of some group only repeat one response. */
    static Optional<Warning> repeatedResponses(Response response, List<RandomTerm> terms, int rowCount) {
        List<double[]> values =
                response.columns().stream().map(PackedColumns::numbersOrCodes).toList();
        return terms.stream()
                .filter(term -> term.hasIntercept() && rowCount >= term.levels().size() + FEWEST_REPEATS)
                .filter(term -> values.stream().allMatch(column -> isConstantWithin(column, term)))
                .findFirst()
                .map(term -> new Warning(
                        "constant-within-groups",
                        "The response is the same in all rows of each level of '" + term.group()
                                + "'. The variance can then run to infinity, or the residual spread to"
                                + " zero, and the estimates mean nothing. If the rows repeat one"
                                + " observation, fit one row for each level."));
    }

    private static boolean isConstantWithin(double[] values, RandomTerm term) {
        int[] levels = term.levelOfRows();
        int[] seenAfter = new int[term.levels().size()];
        for (int row = 0; row < levels.length; row++) {
            if (seenAfter[levels[row]] > 0 && values[seenAfter[levels[row]] - 1] != values[row]) {
                return false;
            }
            seenAfter[levels[row]] = row + 1;
        }
        return true;
    }

    /** A residual that has a structure, or is absent, is no rival of a term with a level for each row. */
    static List<Warning> check(
            Likelihood likelihood, boolean plainResidual, FixedPart fixed, List<RandomTerm> allTerms, int rowCount) {
        // A known correlation among the levels tells a term apart from the rest.
        List<RandomTerm> terms = allTerms.stream()
                .filter(term -> term.relationship().isEmpty()
                        && KernelCovariance.of(term).isEmpty())
                .toList();
        boolean hasResidual = likelihood instanceof IndependentLikelihood rows && rows.isLinearNormal();
        if (hasResidual && fixed.names.size() >= rowCount) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    "There are " + rowCount + " usable rows for " + fixed.names.size()
                            + " fixed effects, which leaves none to estimate the residual variance.");
        }
        List<Warning> warnings = new ArrayList<>();
        for (int t = 0; t < terms.size(); t++) {
            RandomTerm term = terms.get(t);
            int width = term.columnNames().size();
            if (hasResidual && plainResidual && term.levels().size() == rowCount && term.hasIntercept()) {
                throw new InputException(
                        Code.NOT_ESTIMABLE,
                        "Each level of '" + term.group()
                                + "' has one row, so its variance cannot be told from the residual variance.");
            }
            boolean unrestricted = width > 1 && term.covariance().parameters().size() >= width * (width + 1) / 2;
            long effects = (long) term.levels().size() * width;
            if (unrestricted && plainResidual && (hasResidual ? effects >= rowCount : effects > rowCount)) {
                warnings.add(new Warning(
                        CODE,
                        "'" + term.group() + "' has " + effects + " random effects for " + rowCount
                                + " rows, so its covariance may not be identifiable."));
            }
            if (hasResidual && plainResidual && width > 1 && isLikeResidual(term, rowCount)) {
                warnings.add(new Warning(
                        CODE,
                        "Each row has an independent effect of '" + term.group()
                                + "' to itself, so only the sum of its variance and the residual's is identified."));
            }
            if (hasOwnMeans(term, fixed) && term.hasIntercept()) {
                warnings.add(new Warning(
                        CODE,
                        "The fixed effects already give each level of '" + term.group()
                                + "' its own mean, so the variance of its intercept is not identified."));
            }
            for (RandomTerm earlier : terms.subList(0, t)) {
                if (!Collections.disjoint(earlier.columnNames(), term.columnNames())
                        && earlier.structure().equals(term.structure())
                        && sameGroups(earlier, term)) {
                    warnings.add(new Warning(
                            CODE,
                            "'" + earlier.group() + "' and '" + term.group()
                                    + "' group the rows alike and share a coefficient, so only "
                                    + "the sum of their variances is identified."));
                }
            }
        }
        return warnings;
    }

    /** Whether a term has one variance and no other parameter, and gives each row one effect that no other row has. */
    private static boolean isLikeResidual(RandomTerm term, int rowCount) {
        if (term.covariance().parameters().size() != 1) {
            return false;
        }
        double[][] factor = term.covariance().factor(new double[] {1});
        int[] levels = term.levelOfRows();
        double[][] columns = term.columns();
        BitSet rows = new BitSet();
        for (int c = 0; c < columns.length; c++) {
            BitSet seen = new BitSet();
            for (int row = 0; row < rowCount; row++) {
                if (columns[c][row] != 0) {
                    if (columns[c][row] != 1 || rows.get(row) || seen.get(levels[row])) {
                        return false;
                    }
                    rows.set(row);
                    seen.set(levels[row]);
                }
            }
        }
        return rows.cardinality() == rowCount
                && IntStream.range(0, factor.length)
                        .allMatch(c -> Vectors.dot(factor[c], factor[c]) == factor[c][c] * factor[c][c]);
    }

    /** The fixed columns are independent, so if as many as there are levels are constant in each, they span them. */
    private static boolean hasOwnMeans(RandomTerm term, FixedPart fixed) {
        int count = term.levels().size();
        if (fixed.columns.size() < count) {
            return false;
        }
        int[] levels = term.levelOfRows();
        int[] example = new int[count];
        IntStream.range(0, levels.length).forEach(row -> example[levels[row]] = row);
        return fixed.columns.stream()
                        .map(MatrixColumn::view)
                        .filter(column -> IntStream.range(0, levels.length)
                                .allMatch(row -> column[row] == column[example[levels[row]]]))
                        .count()
                >= count;
    }

    private static boolean sameGroups(RandomTerm first, RandomTerm second) {
        return first.levels().size() == second.levels().size() && Levels.isNested(first, second);
    }
}
