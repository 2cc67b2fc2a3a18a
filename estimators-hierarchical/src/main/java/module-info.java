/** Marginal models with a hierarchical covariance. Its methods are chosen by name, so nothing is exported. */
module dev.dusky.hierarchical {
    requires dev.dusky.numerics;

    provides dev.dusky.spi.Estimator with
            dev.dusky.hierarchical.HierarchicalEstimator,
            dev.dusky.hierarchical.AdditiveEstimator,
            dev.dusky.hierarchical.LinearisedEstimator;
}
