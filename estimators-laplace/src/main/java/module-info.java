/** Maximum likelihood by the Laplace approximation. Its methods are chosen by name, so nothing is exported. */
module dev.dusky.laplace {
    requires dev.dusky.numerics;

    provides dev.dusky.spi.Estimator with
            dev.dusky.laplace.LaplaceEstimator,
            dev.dusky.laplace.QuadratureEstimator;
}
