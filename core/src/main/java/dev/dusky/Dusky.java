package dev.dusky;

import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Model;
import java.util.List;

/**
 * The entry point.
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
