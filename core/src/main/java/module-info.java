/** Tables, formulas, designs and fits, and the services that fit them. */
@SuppressWarnings("module") // The modules named in qualified exports are built after this one.
module dev.dusky {
    requires transitive org.jspecify;
    requires commons.math3;
    requires org.apache.commons.rng.api;
    requires org.apache.commons.rng.sampling;
    requires org.slf4j;

    exports dev.dusky;
    exports dev.dusky.data;
    exports dev.dusky.design;
    exports dev.dusky.fit;
    exports dev.dusky.spi;
    exports dev.dusky.formula to
            dev.dusky.cli,
            dev.dusky.inference,
            dev.dusky.io,
            dev.dusky.numerics,
            dev.dusky.reml,
            dev.dusky.report;
    exports dev.dusky.internal.arrays to
            dev.dusky.covariance,
            dev.dusky.gibbs,
            dev.dusky.hierarchical,
            dev.dusky.inference,
            dev.dusky.io,
            dev.dusky.laplace,
            dev.dusky.mcml,
            dev.dusky.numerics,
            dev.dusky.pql,
            dev.dusky.qmc,
            dev.dusky.reml,
            dev.dusky.report;
    exports dev.dusky.internal.designs to
            dev.dusky.cli,
            dev.dusky.ep,
            dev.dusky.hierarchical,
            dev.dusky.inference,
            dev.dusky.laplace,
            dev.dusky.mcml,
            dev.dusky.numerics,
            dev.dusky.pql,
            dev.dusky.qmc,
            dev.dusky.reml,
            dev.dusky.report;
    exports dev.dusky.internal.fits to
            dev.dusky.gibbs,
            dev.dusky.hierarchical,
            dev.dusky.inference,
            dev.dusky.io,
            dev.dusky.mcml,
            dev.dusky.numerics,
            dev.dusky.qmc,
            dev.dusky.reml,
            dev.dusky.report;
    exports dev.dusky.internal.predictors to
            dev.dusky.ep,
            dev.dusky.gibbs,
            dev.dusky.inference,
            dev.dusky.io,
            dev.dusky.laplace,
            dev.dusky.mcml,
            dev.dusky.numerics,
            dev.dusky.qmc,
            dev.dusky.reml,
            dev.dusky.report;
    exports dev.dusky.internal.providers to
            dev.dusky.cli,
            dev.dusky.inference,
            dev.dusky.io,
            dev.dusky.mcml,
            dev.dusky.report;
    exports dev.dusky.internal.residual to
            dev.dusky.inference,
            dev.dusky.io,
            dev.dusky.numerics,
            dev.dusky.report;
    exports dev.dusky.internal.resources to
            dev.dusky.cli,
            dev.dusky.covariance,
            dev.dusky.formats,
            dev.dusky.inference,
            dev.dusky.io,
            dev.dusky.mcml,
            dev.dusky.numerics;
    exports dev.dusky.internal.survival to
            dev.dusky.inference,
            dev.dusky.numerics;
    exports dev.dusky.internal.tables to
            dev.dusky.cli,
            dev.dusky.formats,
            dev.dusky.gibbs,
            dev.dusky.hierarchical,
            dev.dusky.inference,
            dev.dusky.io,
            dev.dusky.numerics,
            dev.dusky.reml,
            dev.dusky.report;
    exports dev.dusky.internal.text to
            dev.dusky.cli,
            dev.dusky.covariance,
            dev.dusky.formats,
            dev.dusky.gibbs,
            dev.dusky.hierarchical,
            dev.dusky.inference,
            dev.dusky.io,
            dev.dusky.laplace,
            dev.dusky.numerics,
            dev.dusky.qmc,
            dev.dusky.reml,
            dev.dusky.report;
    exports dev.dusky.internal.tidy to
            dev.dusky.cli,
            dev.dusky.inference,
            dev.dusky.report;
    exports dev.dusky.request to
            dev.dusky.cli;

    uses dev.dusky.spi.Model;
    uses dev.dusky.spi.CovarianceStructure;
    uses dev.dusky.spi.Estimator;

    provides dev.dusky.spi.Model with
            dev.dusky.models.GaussianModel,
            dev.dusky.models.BinomialModel,
            dev.dusky.models.PoissonModel,
            dev.dusky.models.NegativeBinomialModel,
            dev.dusky.models.GammaModel,
            dev.dusky.models.BetaModel,
            dev.dusky.models.OrdinalModel,
            dev.dusky.models.CoxModel,
            dev.dusky.models.NegativeBinomial1Model,
            dev.dusky.models.GeneralizedPoissonModel,
            dev.dusky.models.ConwayMaxwellPoissonModel,
            dev.dusky.models.TruncatedPoissonModel,
            dev.dusky.models.TruncatedNegativeBinomialModel,
            dev.dusky.models.TruncatedNegativeBinomial1Model,
            dev.dusky.models.TruncatedGeneralizedPoissonModel,
            dev.dusky.models.TruncatedConwayMaxwellPoissonModel,
            dev.dusky.models.BetaBinomialModel,
            dev.dusky.models.TweedieModel,
            dev.dusky.models.StudentTModel,
            dev.dusky.models.LogNormalModel,
            dev.dusky.models.InverseGaussianModel,
            dev.dusky.models.OrderedBetaModel;
}
