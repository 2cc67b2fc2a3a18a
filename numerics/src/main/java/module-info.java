/** What Dusky's estimators share. It is exported to them alone and is not part of the API. */
@SuppressWarnings("module") // The modules named in qualified exports are built after this one.
module dev.dusky.numerics {
    requires transitive dev.dusky;
    requires commons.math3;
    requires ejml.core;
    requires ejml.ddense;
    requires org.slf4j;

    exports dev.dusky.numerics.linear to
            dev.dusky.laplace,
            dev.dusky.pql,
            dev.dusky.gibbs,
            dev.dusky.qmc,
            dev.dusky.inference,
            dev.dusky.hierarchical,
            dev.dusky.reml;
    exports dev.dusky.numerics.optimise to
            dev.dusky.laplace,
            dev.dusky.pql,
            dev.dusky.gibbs,
            dev.dusky.qmc,
            dev.dusky.inference,
            dev.dusky.hierarchical,
            dev.dusky.reml;
    exports dev.dusky.numerics.quadrature to
            dev.dusky.laplace,
            dev.dusky.pql,
            dev.dusky.gibbs,
            dev.dusky.qmc,
            dev.dusky.inference,
            dev.dusky.reml;
    exports dev.dusky.numerics.search to
            dev.dusky.inference,
            dev.dusky.laplace,
            dev.dusky.pql,
            dev.dusky.qmc,
            dev.dusky.gibbs;
    exports dev.dusky.numerics.laplace to
            dev.dusky.inference,
            dev.dusky.laplace,
            dev.dusky.qmc,
            dev.dusky.gibbs;
    exports dev.dusky.numerics.mixed to
            dev.dusky.laplace,
            dev.dusky.pql,
            dev.dusky.gibbs,
            dev.dusky.qmc,
            dev.dusky.inference,
            dev.dusky.hierarchical,
            dev.dusky.reml;
}
