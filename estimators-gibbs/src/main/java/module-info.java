/** Bayesian fits by Gibbs sampling. Its method is chosen by name, so nothing is exported. */
module dev.dusky.gibbs {
    requires dev.dusky.numerics;
    requires commons.math3;

    provides dev.dusky.spi.Estimator with
            dev.dusky.gibbs.GibbsEstimator;
}
