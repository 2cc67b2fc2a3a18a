/** What Dusky's estimators share. Only the package {@code dev.dusky.engine} is part of the API. */
@SuppressWarnings("module") // The modules named in qualified exports are built after this one.
module dev.dusky.numerics {
    requires transitive dev.dusky;
    requires commons.math3;
    requires ejml.core;
    requires ejml.ddense;
    requires org.slf4j;

    exports dev.dusky.engine;
    exports dev.dusky.numerics.effects to
            dev.dusky.ep,
            dev.dusky.gibbs,
            dev.dusky.hierarchical,
            dev.dusky.inference,
            dev.dusky.laplace,
            dev.dusky.mcml,
            dev.dusky.pql,
            dev.dusky.qmc,
            dev.dusky.reml;
    exports dev.dusky.numerics.laplace to
            dev.dusky.ep,
            dev.dusky.gibbs,
            dev.dusky.inference,
            dev.dusky.laplace,
            dev.dusky.mcml,
            dev.dusky.pql,
            dev.dusky.qmc,
            dev.dusky.reml;
    exports dev.dusky.numerics.linear to
            dev.dusky.gibbs,
            dev.dusky.hierarchical,
            dev.dusky.inference,
            dev.dusky.laplace,
            dev.dusky.mcml,
            dev.dusky.pql,
            dev.dusky.qmc,
            dev.dusky.reml;
    exports dev.dusky.numerics.marginal to
            dev.dusky.hierarchical,
            dev.dusky.inference,
            dev.dusky.reml;
    exports dev.dusky.numerics.mode to
            dev.dusky.ep,
            dev.dusky.gibbs,
            dev.dusky.hierarchical,
            dev.dusky.inference,
            dev.dusky.laplace,
            dev.dusky.mcml,
            dev.dusky.pql,
            dev.dusky.qmc,
            dev.dusky.reml;
    exports dev.dusky.numerics.normal to
            dev.dusky.pql,
            dev.dusky.reml;
    exports dev.dusky.numerics.optimise to
            dev.dusky.ep,
            dev.dusky.gibbs,
            dev.dusky.hierarchical,
            dev.dusky.inference,
            dev.dusky.laplace,
            dev.dusky.mcml,
            dev.dusky.pql,
            dev.dusky.qmc,
            dev.dusky.reml;
    exports dev.dusky.numerics.profile to
            dev.dusky.inference,
            dev.dusky.qmc,
            dev.dusky.reml;
    exports dev.dusky.numerics.propagation to
            dev.dusky.ep,
            dev.dusky.mcml;
    exports dev.dusky.numerics.quadrature to
            dev.dusky.inference,
            dev.dusky.laplace,
            dev.dusky.mcml,
            dev.dusky.qmc,
            dev.dusky.reml;
    exports dev.dusky.numerics.residual to
            dev.dusky.inference,
            dev.dusky.laplace,
            dev.dusky.reml;
    exports dev.dusky.numerics.results to
            dev.dusky.gibbs,
            dev.dusky.inference,
            dev.dusky.mcml,
            dev.dusky.qmc;
    exports dev.dusky.numerics.screen to
            dev.dusky.pql;
    exports dev.dusky.numerics.search to
            dev.dusky.ep,
            dev.dusky.laplace,
            dev.dusky.mcml,
            dev.dusky.pql,
            dev.dusky.qmc,
            dev.dusky.reml;
    exports dev.dusky.numerics.structured to
            dev.dusky.laplace,
            dev.dusky.reml;
}
