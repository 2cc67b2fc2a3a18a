package dev.dusky;

import dev.dusky.internal.providers.Registry;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Model;
import dev.dusky.spi.Provider;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The providers that an analysis chooses among. */
record Services(
        ClassLoader loader, Registry<Model> models, Registry<CovarianceStructure> structures, Methods estimators) {
    private static final Logger LOG = LoggerFactory.getLogger(Services.class);

    /** A service loader need not get past a provider that fails, so the retries are bounded. */
    private static final int MOST_FAILURES = 100;

    private static @Nullable Services latest;

    /** Those of the thread's context class loader, if that sees this Dusky. The search costs more than a small fit. */
    static synchronized Services installed() {
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        if (latest == null || !latest.loader.equals(context)) {
            ClassLoader loader = seesDusky(context) ? context : Services.class.getClassLoader();
            latest = latest != null && latest.loader.equals(loader)
                    ? latest
                    : new Services(
                            loader,
                            load("family", Model.class, loader),
                            load("covariance structure", CovarianceStructure.class, loader),
                            new Methods(load("method", Estimator.class, loader)));
        }
        return latest;
    }

    private static boolean seesDusky(@Nullable ClassLoader loader) {
        try {
            return loader != null && Class.forName(Model.class.getName(), false, loader) == Model.class;
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }

    /** A provider that fails to load is named in a warning, and the rest still work. */
    private static <T extends Provider> Registry<T> load(String kind, Class<T> service, ClassLoader loader) {
        List<T> providers = new ArrayList<>();
        Iterator<T> found = ServiceLoader.load(service, loader).iterator();
        for (int failures = 0; failures < MOST_FAILURES; ) {
            try {
                if (!found.hasNext()) {
                    break;
                }
                providers.add(found.next());
            } catch (ServiceConfigurationError | LinkageError failure) {
                failures++;
                LOG.warn(
                        "A {} could not be loaded, and is left out: {}{}",
                        kind,
                        failure,
                        failure.getCause() == null ? "" : " (" + failure.getCause() + ")");
            }
        }
        return new Registry<>(kind, providers);
    }
}
