package dev.dusky.internal.residual;

import dev.dusky.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.List;

/** The space that some gradients span, grown one at a time. Their entries are of order 1 or else rounding error. */
final class Span {
    private static final double NEGLIGIBLE = 1e-8;

    private final List<double[]> basis = new ArrayList<>();

    int rank() {
        return basis.size();
    }

    /** Returns whether the vector lay outside. */
    boolean add(double[] vector) {
        if (basis.size() == vector.length) {
            return false;
        }
        double[] left = vector.clone();
        // The second sweep removes what cancellation left of the first.
        for (int sweep = 0; sweep < 2; sweep++) {
            basis.forEach(direction -> Vectors.add(left, -Vectors.dot(direction, left), direction));
        }
        double length = Math.sqrt(Vectors.dot(left, left));
        if (length > NEGLIGIBLE) {
            Vectors.scale(left, 1 / length);
            basis.add(left);
        }
        return length > NEGLIGIBLE;
    }
}
