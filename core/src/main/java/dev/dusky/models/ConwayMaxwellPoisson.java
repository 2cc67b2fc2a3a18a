package dev.dusky.models;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Counts with p(y) proportional to lambda^y / (y!)^nu, where lambda is such that the mean is m (Huang 2017). For fixed
 * nu this is an exponential family, so every derivative is a moment: the score in log m is (y - m) m / V, and that in
 * nu is the residual of -log y! from its regression on y.
 */
final class ConwayMaxwellPoisson implements CountDistribution {
    /** Below this the plain form of a Poisson log-probability is good to 1e-13, and much quicker. */
    private static final double LARGE_MEAN = 150;

    private final Jet logMean;
    private final Jet nu;
    private final double mean;

    /** The terms are measured from Poisson probabilities with this mean, so that they stay small at huge counts. */
    private final double anchor;

    private final double logAnchor;
    private final double reference;
    private final CountNodes nodes;
    private final double[] statistics;
    private final double[] probabilities;

    /** log lambda - nu log anchor. */
    private double tilt;

    private double logTotal;
    private double variance;
    private double thirdMoment;
    private double fourthCumulant;
    private double meanStatistic;
    private double regression;
    private double varianceSlope;
    private double thirdMomentSlope;

    ConwayMaxwellPoisson(double logMean, Jet nu) {
        this.logMean = Jet.predictor(logMean);
        this.nu = nu;
        mean = Math.exp(logMean);
        anchor = Math.max(1, mean);
        logAnchor = Math.log(anchor);
        reference = logPoisson(Math.floor(mean));
        nodes = CountNodes.covering(mean, nu.value());
        statistics = new double[nodes.counts().length];
        Arrays.setAll(statistics, i -> statistic(nodes.counts()[i]));
        probabilities = new double[statistics.length];
        solve();
        takeMoments();
    }

    @Override
    public Jet logProbability(double count) {
        double gap = count - mean;
        double statistic = statistic(count);
        // With q = m / V and u = m kappa3 / V^2, the derivative of q in log m is q (1 - u).
        double q = mean / variance;
        double u = q * thirdMoment / variance;
        double uSlope = u + q * q * fourthCumulant / variance - 2 * u * u;
        double qShift = -q * varianceSlope / variance;
        double uShift = (q * thirdMomentSlope - 2 * u * varianceSlope) / variance;
        return new Jet(
                logTerm(count, statistic) - logTotal,
                gap * q,
                q * (gap * (1 - u) - mean),
                q * (gap * ((1 - u) * (1 - u) - uSlope) - mean * (3 - 2 * u)),
                nu.valueShift() * (statistic - meanStatistic - regression * gap),
                nu.valueShift() * gap * qShift,
                nu.valueShift() * (gap * (qShift * (1 - u) - q * uShift) - mean * qShift));
    }

    @Override
    public Jet mean() {
        return logMean.exp();
    }

    @Override
    public double variance() {
        return variance;
    }

    @Override
    public double draw(RandomGenerator random) {
        return Sampling.logConcave(count -> logTerm(count, statistic(count)), 0, mean, Math.sqrt(variance), random);
    }

    /** Finds lambda by Newton's method on the logarithm of the mean, between m / (1 + m) and (1 + m)^nu. */
    private void solve() {
        double power = nu.value();
        double low = -Math.log1p(1 / mean) - power * logAnchor;
        double high = power * Math.log1p((1 + (mean - anchor)) / anchor);
        // For large means lambda^(1 / nu) is near m + (nu - 1) / (2 nu).
        double guess = mean < 1
                ? low + Math.min(1, power) * Math.log1p(mean)
                : power * Math.log1p((power - 1) / (2 * power * mean));
        tilt = guess >= low ? Math.min(guess, high) : low;
        for (int iteration = 0; iteration < 300; iteration++) {
            double gap = normalise();
            double step = -Math.log1p(gap / mean) * (mean + gap) / variance;
            if (Math.abs(step) * Math.max(1, Math.sqrt(variance)) < 1e-8 || gap == 0) {
                tilt += gap == 0 ? 0 : step;
                normalise();
                return;
            }
            if (gap < 0) {
                low = tilt;
            } else {
                high = tilt;
            }
            tilt = tilt + step > low && tilt + step < high ? tilt + step : (low + high) / 2;
        }
        logTotal = Double.NaN;
    }

    /** Sets the probabilities and their variance at the present lambda, and returns how far their mean is above m. */
    private double normalise() {
        double[] counts = nodes.counts();
        int mode = 0;
        for (int i = 0; i < counts.length; i++) {
            probabilities[i] = logTerm(counts[i], statistics[i]) + nodes.logWeights()[i];
            mode = probabilities[i] > probabilities[mode] ? i : mode;
        }
        double largest = counts.length == 0 ? Double.NaN : probabilities[mode];
        double others = 0;
        for (int i = 0; i < counts.length; i++) {
            probabilities[i] = Math.exp(probabilities[i] - largest);
            others += i == mode ? 0 : probabilities[i];
        }
        logTotal = largest + Math.log1p(others);
        double gap = 0;
        double square = 0;
        for (int i = 0; i < counts.length; i++) {
            probabilities[i] /= 1 + others;
            gap += probabilities[i] * (counts[i] - mean);
            square += probabilities[i] * (counts[i] - mean) * (counts[i] - mean);
        }
        variance = square - gap * gap;
        return gap;
    }

    private void takeMoments() {
        double[] counts = nodes.counts();
        for (int i = 0; i < counts.length; i++) {
            meanStatistic += probabilities[i] * statistics[i];
        }
        for (int i = 0; i < counts.length; i++) {
            regression += probabilities[i] * (statistics[i] - meanStatistic) * (counts[i] - mean) / variance;
        }
        fourthCumulant = -3 * variance * variance;
        for (int i = 0; i < counts.length; i++) {
            double gap = counts[i] - mean;
            double square = probabilities[i] * gap * gap;
            double residual = statistics[i] - meanStatistic - regression * gap;
            thirdMoment += square * gap;
            fourthCumulant += square * gap * gap;
            varianceSlope += square * residual;
            thirdMomentSlope += square * gap * residual;
        }
    }

    private double logTerm(double count, double statistic) {
        return tilt * (count - Math.floor(mean)) + nu.value() * statistic;
    }

    /** -log y!, but for a linear function of y. */
    private double statistic(double count) {
        return logPoisson(count) - reference;
    }

    private double logPoisson(double count) {
        if (anchor < LARGE_MEAN) {
            return count * logAnchor - Special.logFactorial(count);
        }
        return Special.saturatedPoisson(count) - Series.halfDeviance(count, anchor);
    }
}
