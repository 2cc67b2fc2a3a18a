package dev.dusky.models;

import dev.dusky.internal.arrays.Vectors;
import java.util.List;

/** The likelihood of continuous responses that cannot be negative, under a {@link PositiveLink}. */
abstract class AmountLikelihood extends LawLikelihood {
    private final PositiveLink link;
    private final double mean;

    AmountLikelihood(PositiveLink link, double[] values, double[] weights, List<OwnParameter> own, double... starts) {
        super(values, weights, own, starts);
        this.link = link;
        mean = Vectors.mean(values);
    }

    @Override
    public double startingPredictor(int row) {
        // Drawn towards the mean, since a response may be zero or next to it.
        return link.apply(0.9 * observed(row) + 0.1 * mean);
    }

    @Override
    public final double predictorScale() {
        return link.predictorScale(mean);
    }
}
