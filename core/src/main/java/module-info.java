/** Tables, formulas, designs and fits, and the services that fit them. */
@SuppressWarnings("module") // The modules named in qualified exports are built after this one.
module dev.dusky {
    requires transitive org.jspecify;
    requires commons.math3;
    requires org.slf4j;

    exports dev.dusky;
    exports dev.dusky.data;
    exports dev.dusky.design;
    exports dev.dusky.fit;
    exports dev.dusky.spi;
    exports dev.dusky.request to
            dev.dusky.cli;
    exports dev.dusky.formula to
            dev.dusky.inference,
            dev.dusky.io,
            dev.dusky.report,
            dev.dusky.cli;
    exports dev.dusky.internal to
            dev.dusky.numerics,
            dev.dusky.covariance,
            dev.dusky.laplace,
            dev.dusky.pql,
            dev.dusky.gibbs,
            dev.dusky.qmc,
            dev.dusky.inference,
            dev.dusky.hierarchical,
            dev.dusky.reml,
            dev.dusky.io,
            dev.dusky.report,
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
            dev.dusky.models.CoxModel;
}
