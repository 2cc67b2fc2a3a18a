package dev.dusky;

import dev.dusky.internal.Registry;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Model;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** The providers that an analysis chooses among. */
record Services(Registry<Model> models, Registry<CovarianceStructure> structures, Registry<Estimator> estimators) {
    private static @Nullable Services installed;

    /** Those visible to Dusky's own class loader. Looked up once, because the search costs more than a small fit. */
    static synchronized Services installed() {
        if (installed == null) {
            ClassLoader loader = Services.class.getClassLoader();
            installed = new Services(
                    new Registry<>("family", ServiceLoader.load(Model.class, loader)),
                    new Registry<>("covariance structure", ServiceLoader.load(CovarianceStructure.class, loader)),
                    new Registry<>("method", ServiceLoader.load(Estimator.class, loader)));
        }
        return installed;
    }
}
