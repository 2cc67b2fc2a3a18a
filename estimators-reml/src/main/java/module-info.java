/** Restricted maximum likelihood. Its methods are chosen by name, so nothing is exported. */
module dev.dusky.reml {
    requires dev.dusky.numerics;
    requires commons.math3;

    provides dev.dusky.spi.Estimator with
            dev.dusky.reml.RemlEstimator,
            dev.dusky.reml.ExactRemlEstimator,
            dev.dusky.reml.TaylorRemlEstimator,
            dev.dusky.reml.OneStepEstimator,
            dev.dusky.reml.MomentEstimator;
}
