package org.example.plugin;

import dev.dusky.design.RandomTerm;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The cluster-robust covariance, with no small-sample factor. Rows may be correlated if they share any group. */
final class Sandwich {
    private Sandwich() {}

    static double[][] covariance(RealMatrix bread, RealMatrix scores, List<RandomTerm> terms) {
        List<int[]> groups = terms.stream().map(RandomTerm::levelOfRows).toList();
        RealMatrix meat = MatrixUtils.createRealMatrix(bread.getRowDimension(), bread.getRowDimension());
        // Inclusion and exclusion count a pair of rows once, however many groups they share.
        for (int subset = 1; subset < 1 << groups.size(); subset++) {
            int sign = Integer.bitCount(subset) % 2 == 1 ? 1 : -1;
            for (RealVector sum : clusterSums(scores, groups, subset)) {
                meat = meat.add(sum.outerProduct(sum).scalarMultiply(sign));
            }
        }
        return bread.multiply(meat).multiply(bread).getData();
    }

    /** Sums the scores of the rows that agree in every group whose bit is set. */
    private static Collection<RealVector> clusterSums(RealMatrix scores, List<int[]> groups, int subset) {
        Map<List<Integer>, RealVector> sums = new LinkedHashMap<>();
        IntStream.range(0, scores.getRowDimension())
                .forEach(row -> sums.merge(
                        IntStream.range(0, groups.size())
                                .filter(j -> (subset & (1 << j)) != 0)
                                .mapToObj(j -> groups.get(j)[row])
                                .toList(),
                        scores.getRowVector(row),
                        RealVector::add));
        return sums.values();
    }
}
