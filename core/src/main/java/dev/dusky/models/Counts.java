package dev.dusky.models;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Response;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;

/**
 * Observed counts with their link, and what the count models would otherwise compute on every pass.
 *
 * @param logValues zero where the count is
 * @param saturated the Poisson log-probability of each count at a mean equal to it
 */
record Counts(PositiveLink link, double[] values, double[] weights, double[] logValues, double[] saturated) {
    static Counts of(Response response, String family, String link) {
        double[] values = Responses.counts(response, Responses.single(response, family), "a " + family + " response");
        if (Arrays.stream(values).allMatch(count -> count == 0)) {
            throw new InputException(
                    Code.DATA,
                    "The response '" + response.label() + "' is zero in every row, so there is nothing to estimate.");
        }
        return new Counts(
                PositiveLink.named(link),
                values,
                response.weights(),
                Arrays.stream(values)
                        .map(count -> count == 0 ? 0 : Math.log(count))
                        .toArray(),
                Arrays.stream(values).map(Special::saturatedPoisson).toArray());
    }

    double startingPredictor(int row) {
        return link.apply(values[row] + 0.5);
    }

    double predictorScale() {
        return link.predictorScale(Vectors.mean(values));
    }

    /** The expected curvature of a Poisson count. */
    double poissonCurvature(int row, double predictor) {
        double slope = link.logMeanSlope(predictor);
        return weights[row] * link.mean(predictor) * slope * slope;
    }
}
