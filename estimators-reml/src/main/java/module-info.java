/** Restricted maximum likelihood. Its methods are chosen by name, so nothing is exported. */
module dev.dusky.reml {
    requires dev.dusky.numerics;

    provides dev.dusky.spi.Estimator with
            dev.dusky.reml.RemlEstimator;
}
