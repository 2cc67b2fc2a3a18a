/** Covariance structures for random effects. They are chosen by name, so nothing is exported. */
module dev.dusky.covariance {
    requires dev.dusky;

    provides dev.dusky.spi.CovarianceStructure with
            dev.dusky.covariance.Unstructured,
            dev.dusky.covariance.Diagonal,
            dev.dusky.covariance.Autoregressive,
            dev.dusky.covariance.OrnsteinUhlenbeck,
            dev.dusky.covariance.Exponential,
            dev.dusky.covariance.SquaredExponential,
            dev.dusky.covariance.Matern,
            dev.dusky.covariance.CompoundSymmetry,
            dev.dusky.covariance.HomogeneousSymmetry,
            dev.dusky.covariance.HomogeneousDiagonal,
            dev.dusky.covariance.HeterogeneousAutoregressive,
            dev.dusky.covariance.Toeplitz,
            dev.dusky.covariance.HomogeneousToeplitz,
            dev.dusky.covariance.Antedependence,
            dev.dusky.covariance.ReducedRank,
            dev.dusky.covariance.ModifiedCholesky;
}
