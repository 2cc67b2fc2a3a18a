package dev.dusky.inference;

import dev.dusky.design.RandomTerm;
import dev.dusky.internal.designs.KernelCovariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Where one model's random terms lie within another's, if either has kernels. */
final class KernelContainment {
    private KernelContainment() {}

    /** Each kernel of the smaller model needs one of the larger over the same places that can match it. */
    static Containment of(List<RandomTerm> smaller, List<RandomTerm> larger, int rowCount) {
        List<RandomTerm> left = new ArrayList<>(select(larger, true));
        for (RandomTerm term : select(smaller, true)) {
            Optional<RandomTerm> match = left.stream()
                    .filter(other -> contains(other, term))
                    .min(Comparator.comparingInt(
                            other -> other.covariance().parameters().size()));
            if (match.isEmpty()) {
                return Containment.OUTSIDE;
            }
            left.remove(match.get());
        }
        return CovarianceSpace.compare(select(smaller, false), select(larger, false), rowCount)
                .and(left.isEmpty() ? Containment.INSIDE : Containment.ON_BOUNDARY);
    }

    private static boolean contains(RandomTerm larger, RandomTerm smaller) {
        KernelCovariance outer = KernelCovariance.of(larger).orElseThrow();
        KernelCovariance inner = KernelCovariance.of(smaller).orElseThrow();
        return Arrays.equals(larger.levelOfRows(), smaller.levelOfRows())
                && outer.places().liesLike(inner.places())
                && (larger.structure().equals(smaller.structure()) || KernelShapes.contains(outer, inner));
    }

    private static List<RandomTerm> select(List<RandomTerm> terms, boolean withKernel) {
        return terms.stream()
                .filter(term -> KernelCovariance.of(term).isPresent() == withKernel)
                .toList();
    }
}
