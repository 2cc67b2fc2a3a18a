package dev.dusky.numerics.normal;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.normal.LinearMixedModel.State;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Schall's (1991) update of a variance: the predicted effects' sum of squares over their degrees of freedom. */
public final class SchallUpdate {
    private SchallUpdate() {}

    /**
     * Applies the update to each term's overall size until none changes much. It is slow near the answer but sure
     * from far away, where Newton's method is neither.
     */
    public static State approach(LinearMixedModel model, State start) {
        State state = start;
        for (int round = 0; round < 10; round++) {
            double[] multiples = multiples(model, state);
            if (Arrays.stream(multiples).allMatch(multiple -> multiple > 0.6 && multiple < 1.5)) {
                break;
            }
            State next = model.evaluate(model.covariances().scaled(state.point(), t -> multiples[t]), true);
            if (next == null || next.value() < state.value()) {
                break;
            }
            boolean slow = next.value() < state.value() + 1;
            state = next;
            if (slow) {
                break;
            }
        }
        return state;
    }

    /** The multiple of each term's factor that the update asks for, within safe limits. */
    public static double[] multiples(LinearMixedModel model, State state) {
        TermMatrices factors = model.covariances().factors(state.point());
        return IntStream.range(0, factors.termCount())
                .mapToDouble(t -> Math.sqrt(
                        Matrices.dot(state.responseGradient().get(t), factors.get(t)) / model.effectiveCount(state, t)))
                .map(multiple -> Double.isNaN(multiple) ? 1 : Math.max(0.2, Math.min(20, multiple)))
                .toArray();
    }
}
