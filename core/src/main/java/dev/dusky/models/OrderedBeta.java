package dev.dusky.models;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import java.util.random.RandomGenerator;

/**
 * The ordered beta distribution (Kubinec 2022). With the odds exp(predictor) = e, a response is 0 with the probability
 * r0 / (r0 + e) and 1 with r1 e / (1 + r1 e); otherwise it is beta with the mean e / (1 + e). The cut points of the
 * paper are log r0 and -log r1, so r0 r1 must be below 1.
 */
record OrderedBeta(double[] values, Jet precision, Jet zeroOdds, Jet oneOdds) implements Law {
    /** The mean is at its limit long before this predictor, and the odds are still finite. */
    private static final double FAR = 200;

    @Override
    public Jet logDensity(int row, double predictor) {
        if (!areOrdered()) {
            return Jet.IMPOSSIBLE;
        }
        double y = values[row];
        Jet eta = Jet.predictor(predictor);
        if (y == 0 || y == 1) {
            Jet logOdds = y == 0 ? zeroOdds.log().minus(eta) : oneOdds.log().plus(eta);
            return logLogistic(logOdds);
        }
        return zeroOdds.times(oneOdds)
                .times(-1)
                .log1p()
                .minus(zeroOdds.times(eta.times(-1).exp()).log1p())
                .minus(oneOdds.times(eta.exp()).log1p())
                .plus(gammaPart(logLogistic(eta), Math.log(y)))
                .plus(gammaPart(logLogistic(eta.times(-1)), Math.log1p(-y)))
                .plus(Series.stirlingRemainder(precision.inverse()))
                .plus(precision.log().times(0.5))
                .plus(-Special.LOG_ROOT_TWO_PI);
    }

    @Override
    public Jet mean(double predictor) {
        Parts at = parts(predictor);
        return at.one.plus(at.between.times(at.centre));
    }

    @Override
    public double variance(int row, double mean) {
        return variance(parts(Roots.ofIncreasing(this::mean, mean, -FAR, FAR)));
    }

    @Override
    public double information(int row, double predictor) {
        Parts at = parts(predictor);
        double zero = at.zero.value();
        double one = at.one.value();
        double first = precision.value() * at.centre.value();
        double second = precision.value() * at.complement;
        double ofBeta = Math.pow(first * at.complement, 2)
                * (Polygamma.at(first).trigamma() + Polygamma.at(second).trigamma());
        return zero * (1 - zero) * (1 - zero)
                + one * (1 - one) * (1 - one)
                + at.between.value() * ((zero - one) * (zero - one) + ofBeta);
    }

    @Override
    public double draw(int row, double predictor, RandomGenerator random) {
        if (!areOrdered()) {
            throw new InputException(Code.SETTING, "The product of 'zero-odds' and 'one-odds' must be below 1.");
        }
        Parts at = parts(predictor);
        double uniform = random.nextDouble();
        if (uniform < at.zero.value() + at.one.value()) {
            return uniform < at.zero.value() ? 0 : 1;
        }
        return Sampling.beta(precision.value() * at.centre.value(), precision.value() * at.complement, random);
    }

    /** The probabilities of 0, of 1 and of neither, and the beta distribution's mean with 1 less that. */
    private record Parts(Jet zero, Jet one, Jet between, Jet centre, double complement) {}

    private Parts parts(double predictor) {
        Jet odds = Jet.predictor(Math.max(-FAR, Math.min(FAR, predictor))).exp();
        Jet low = zeroOdds.over(odds);
        Jet high = oneOdds.times(odds);
        return new Parts(
                low.over(low.plus(1)),
                high.over(high.plus(1)),
                low.times(high).times(-1).plus(1).over(low.plus(1).times(high.plus(1))),
                odds.over(odds.plus(1)),
                1 / (1 + odds.value()));
    }

    private double variance(Parts at) {
        double centre = at.centre.value();
        double between = at.between.value();
        double mean = at.one.value() + between * centre;
        return at.zero.value() * mean * mean
                + at.one.value() * (1 - mean) * (1 - mean)
                + between * ((centre - mean) * (centre - mean) + centre * at.complement / (1 + precision.value()));
    }

    private boolean areOrdered() {
        return zeroOdds.value() * oneOdds.value() < 1;
    }

    /** One shape's part of the beta log-density by Stirling's formula, in which a large precision does not cancel. */
    private Jet gammaPart(Jet logShare, double logValue) {
        Jet shape = precision.times(logShare.exp());
        Jet logRatio = logShare.times(-1).plus(logValue);
        return shape.times(logRatio.minus(logRatio.expm1()))
                .minus(Series.stirlingRemainder(shape.inverse()))
                .plus(logShare.times(0.5))
                .plus(-logValue);
    }

    private static Jet logLogistic(Jet x) {
        return x.value() > 0
                ? x.times(-1).exp().log1p().times(-1)
                : x.minus(x.exp().log1p());
    }
}
