package dev.dusky;

import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Model;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/**
 * The entry point. Providers are found through the calling thread's context class loader.
 *
 * <pre>{@code
 * Fit fit = Dusky.formula("mate ~ 0 + cross + (1|female) + (1|male)").family("binomial").fit(data);
 * }</pre>
 */
public final class Dusky {
    private Dusky() {}

    /**
     * Starts an analysis with a formula in lme4's language.
     *
     * @throws InputException if the formula is malformed
     */
    public static Analysis formula(String formula) {
        return new Analysis(formula, Services.installed());
    }

    /** The version of this library. */
    public static String version() {
        try (InputStream text = Dusky.class.getResourceAsStream("version.txt")) {
            return new String(Objects.requireNonNull(text).readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The installed families, sorted by name. */
    public static List<Model> models() {
        return Services.installed().models().all();
    }

    /** The installed covariance structures, sorted by name. */
    public static List<CovarianceStructure> structures() {
        return Services.installed().structures().all();
    }

    /** The installed methods, sorted by name. */
    public static List<Estimator> estimators() {
        return Services.installed().estimators().all();
    }
}
